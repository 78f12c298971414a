; Power-up, and the wait for a command. Meanwhile it watches the door and counts the time until the motor
; stops; a command that does not use the disk only interrupts that count.

IDLE_TICKS      = 32            ; 6.8 s
IDLE_TICK_COUNTS = 208          ; of 1024 cycles
ADDRESS_TRIES   = 2
ADDRESS_COUNTS  = 128           ; of 1024 cycles, for each try
ADDRESS_SIZE_CODE = 3           ; its place in an ID field

        .code

reset:  cld
        ldx #STACK_TOP
        lda #0
@clear: sta 0,x
        dex
        bpl @clear
        ldx #STACK_TOP
        txs
        lda #PA_FM | PA_MOTOR_OFF
        sta PORTA
        lda #PA_FM | PA_PRECOMPENSATE | PA_MOTOR_OFF
        sta DDRA
        jsr stop_motor
        lda #PB_STEPPER | PB_DATA_IN
        sta DDRB
        jsr reset_model
        jsr stop_controller
        lda #FDC_LOAD_HEAD      ; as revision K's self-test does, which shows in the status
        jsr start_controller
        jsr detect_density
        jsr save_type_1_status
        and #FDC_NOT_READY
        sta door
        beq idle
        jsr stop_motor

idle:   lda idle_count
        sta TIMER_1024
@poll:  lda PORTB
        and #PB_COMMAND | PB_NOT_READY
        cmp #PB_COMMAND
        beq @command
        lda FDC_STATUS
        eor door
        bmi @door
        lda idle_ticks
        beq @poll
        bit TIMER_FLAG
        bpl @poll
        lda #IDLE_TICK_COUNTS
        sta idle_count
        dec idle_ticks
        bne idle
        jsr stop_motor
        jmp idle

@command:
        lda #0
        bit TIMER_FLAG
        bmi @ran_out
        lda TIMER
@ran_out:
        sta idle_count
        jsr serve_command
        jmp idle

@door:  lda door
        eor #FDC_NOT_READY
        sta door
        bpl @closed
        jsr stop_motor
        jmp @moved
@closed:
        jsr detect_density
@moved: lda FDC_STATUS
        sta fdc_status
        jmp idle

; A disk with an MFM ID field on track 0 is of enhanced density, or of double where the size code says so.
detect_density:
        jsr spin_up
        lda #STATUS_ENHANCED
        jsr set_density
        jsr restore
        lda #ADDRESS_TRIES
        sta tries
@try:   lda #ADDRESS_COUNTS
        jsr read_address
        bcc @found
        dec tries
        bne @try
        jsr stop_controller
        lda #0
        beq set_density         ; always
@found:
    .if US_DOUBLER
        lda id_field + ADDRESS_SIZE_CODE
        lsr a
        lda #STATUS_DOUBLE
        bcs set_density
    .endif
        rts

; A is 0, STATUS_ENHANCED or STATUS_DOUBLE.
set_density:
        sta density
        ldx #SD_SECTORS
        ldy #SECTOR_SIZE
        cmp #STATUS_DOUBLE
        bcc @store
        beq @double
        ldx #ED_SECTORS
        bne @store              ; always
@double:
        ldy #<256
@store: stx track_sectors
        sty sector_size
        lda PORTA
        and #<~PA_FM
        ldx density
        bne @set
        ora #PA_FM
@set:   sta PORTA
        rts
