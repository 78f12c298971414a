; The stepper and the spindle, with revision K's times. These routines change all registers, and leave the
; timer alone.

HALF_STEP_US    = 10159
SETTLE_US       = 20000         ; after the last half-step's time
SPIN_UP_US      = 500500
RESTORE_LIMIT   = 120           ; half-steps
PRECOMPENSATED_TRACK = 20

stepper_position = half_track

        .rodata

phases: .byte $1C, $2C, $34, $38

        .code

; Starts the motor unless it runs, and starts the count until it stops afresh.
spin_up:
        lda idle_ticks
        bne keep_spinning
spin_up_anyway:
        jsr start_motor
        wait_us SPIN_UP_US / 2
        wait_us SPIN_UP_US / 2
keep_spinning:
        lda #IDLE_TICKS
        sta idle_ticks
        lda #IDLE_TICK_COUNTS
        sta idle_count
        rts

start_motor:
        lda PORTA
        and #<~PA_MOTOR_OFF
        sta PORTA
        .include "common/coils.s"       ; and on into `energise`

stop_motor:
        lda PORTA
        ora #PA_MOTOR_OFF
        sta PORTA
        lda #0
        sta idle_ticks
        lda #PB_STEPPER
        bne set_coils           ; always

restore_and_seek:
        jsr restore

; Moves the head to `track`. It always arrives from the inside, so inward it goes half a track too far.
seek:   lda PORTA
        and #<~PA_PRECOMPENSATE
        ldx track
        cpx #PRECOMPENSATED_TRACK
        bcc @set
        ora #PA_PRECOMPENSATE
@set:   sta PORTA
        txa
        asl a
        sta target
        cmp half_track
        beq seek_done
        bcc @out
@in:    jsr step_in
        lda target
        cmp half_track
        bcs @in
@out:   jsr step_out
        lda target
        cmp half_track
        bne @out
settle: wait_us SETTLE_US
seek_done:
        rts

; Half a track out and back, for another try at a sector.
nudge:  jsr step_out
        jsr step_in
        jmp settle

; Steps out until the sensor, which is wired backwards, and the first phase agree.
restore:
        lda #RESTORE_LIMIT
        sta target
        jsr stop_controller
@step:  lda FDC_STATUS
        and #FDC_TRACK_0
        bne @out
        lda half_track
        and #3
        beq @home
@out:   jsr step_out
        dec target
        bne @step
@home:  lda #0
        sta half_track
        beq settle              ; always

step_in:
        inc half_track
        jmp step
step_out:
        dec half_track
step:   jsr energise
        wait_us HALF_STEP_US - 61
        rts
