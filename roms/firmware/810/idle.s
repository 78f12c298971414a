; Power-up, and the wait for a command.

IDLE_TICKS      = 12            ; 6.12 s until the motor stops
IDLE_TICK_US    = 510000
POWER_UP_STEPS  = 40

; Sets Z where COMMAND is low. It also is while the computer is off, which does not count.
.macro test_command
        lda PORTB
        and #PB_COMMAND | PB_NOT_READY
        cmp #PB_COMMAND
.endmacro

        .code

reset:  cld
        ldx #$FF
        txs
        stx fdc_status
        inx
        stx format_timeout + 1
        lda #FORMAT_TIMEOUT
        sta format_timeout
        txa
        jsr set_coils
        lda #PB_STEPPER | PB_DATA_IN
        sta DDRB
        lda #PA_SPARE | PA_MOTOR
        sta PORTA
        sta DDRA
        jsr read_switches
        jsr stop_controller
        lda #STATUS_MOTOR
        sta drive_status
        jsr note_protection
        lda #POWER_UP_STEPS
        jsr restore_from

; Where every command for this drive ends.
restart_idle:
        lda #IDLE_TICKS
        sta idle_ticks
next_tick:
        start_timer IDLE_TICK_US
idle:   lda PORTA
        and #PA_MOTOR
        beq @stopped
@running:
        test_command
        beq take_command
        bit TIMER_FLAG
        bpl @running
        dec idle_ticks
        bne next_tick
        jsr park
@stopped:
        test_command
        bne @stopped
take_command:
        jmp receive_command
