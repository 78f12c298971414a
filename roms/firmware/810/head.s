; The stepper and the spindle. These routines change all registers, and leave the timer alone where they
; do not start the motor.

STEP_US         = 5280
SETTLE_US       = 10240         ; in place of the last step's time
RESTORE_STEPS   = 44            ; there is no sensor, so the head is driven against the stop
RESTORE_SETTLE_US = 49200       ; after the last step's time
SPIN_UP_US      = 480000
SPIN_UP_SEEK_US = 206000        ; the seek starts this far into the spin-up
PARKING_TRACK   = TRACKS - 1

        .assert RESTORE_STEPS .mod 4 = 0, error, "a restore must end on the phase of track 0"

stepper_position = head_track

        .rodata

phases: .byte $24, $0C, $18, $30

        .code

spin_up_and_seek:
        lda PORTA
        and #PA_MOTOR
        bne seek
        jsr start_motor
        jsr seek
        jmp await_timer

; Returns when the head may move, with the timer running to the end of the spin-up.
start_motor:
        lda #PA_SPARE | PA_MOTOR
        sta PORTA
        jsr energise
        start_timer SPIN_UP_US
        wait_us SPIN_UP_SEEK_US
        rts

; Moves the head to `track`.
seek:   lda track
        cmp head_track
        beq @done
        jsr step_to
        wait_us SETTLE_US - STEP_US
@done:  rts

restore:
        lda #RESTORE_STEPS
restore_from:
        sta head_track
        lda #0
        jsr step_to
        wait_us RESTORE_SETTLE_US
        rts

park:   lda #PARKING_TRACK
        jsr step_to
        lda #PA_SPARE
        sta PORTA
        lda #0
        beq set_coils           ; always

; Steps to the track in A, and waits out the last step.
step_to:
        cmp head_track
        beq @done
        bcs @in
        dec head_track
        bcc @step               ; always
@in:    inc head_track
@step:  pha
        jsr energise
        pla
        wait_us STEP_US - 140
        jmp step_to
@done:  rts

        .include "common/coils.s"
