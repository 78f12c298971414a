; The format command: writes the tracks inward, and verifies them outward.

TRACK_PAUSE_US  = 23620         ; makes each track start 60.1 ms later in the turn than the one before
LEAD_IN_BYTES   = 256           ; the end of the track overwrites some of them
GAP_BYTES       = 7             ; for sectors 171 bytes apart; see docs/drives.md
VERIFY_TRIES    = 2
MAX_LIST_BYTES  = SECTOR_SIZE - 2

; Hands the controller `count` (up to 256) copies of `value`, in true polarity.
.macro write_run count, value
        lda #<~(value)
        ldy #<(count)
        jsr write_bytes
.endmacro

        .rodata

; Complemented, for the controller.
sector_order:
        .byte <~SD_SECTORS
    .repeat SD_SECTORS / 2, i
        .byte <~(1 + 2 * i)
    .endrepeat
    .repeat SD_SECTORS / 2 - 1, i
        .byte <~(2 + 2 * i)
    .endrepeat

        .code

format_command:
        lda #STATUS_MOTOR
        sta drive_status
        lda #0
        sta track
        sta list_end
        lda PORTA
        and #PA_MOTOR
        bne @turning
        jsr start_motor
        jsr restore
        jsr await_timer
        jmp @write
@turning:
        jsr restore
@write: jsr seek
        jsr write_track
        bcs @refused
        wait_us TRACK_PAUSE_US
        inc track
        lda track
        cmp #TRACKS
        bne @write

@verify:
        dec track
        jsr seek
        jsr verify_track
        lda track
        bne @verify
        lda list_end
        cmp #1
        jmp send_list
@refused:
        jsr note_protection
        sec

; Ends the list of bad sectors, and sends it with the result that the carry gives.
send_list:
        ldx list_end
        lda #$FF
        sta buffer,x
        sta buffer + 1,x
        jmp send_buffer_at_once

; Sets the carry where the controller refuses.
write_track:
        lda track
        eor #$FF
        sta FDC_TRACK           ; kept there for the ID fields, as it is quick to fetch
        lda #<~FDC_WRITE_TRACK
        sta FDC_COMMAND
@poll:  bit PORTA
        bmi @start
        bvc @poll
        jmp finish
@start: ldx #<~$00
        stx FDC_DATA
        inx
        stx INDEX_TIMER_1       ; this pulse starts the writing, and no other follows
        write_run LEAD_IN_BYTES - 1, $00
        write_run 1, INDEX_MARK
        write_run 11, $00
@sector:
        write_run 6, $00
        write_run 1, ID_MARK
        lda FDC_TRACK
        iny
        jsr write_bytes
        write_run 1, 0          ; the side
        lda sector_order,x
        iny
        jsr write_bytes
        write_run 1, 0          ; the size code
        write_run 1, WRITE_CRC
        write_run 17, $00
        write_run 1, DATA_MARK
        write_run SECTOR_SIZE, BLANK
        write_run 1, WRITE_CRC
        write_run GAP_BYTES, $00
        write_run 3, $FF
        inx
        cpx #SD_SECTORS
        bne @sector
        jsr stop_controller
        clc
        rts

; Hands the controller Y copies of A. Returns with Y at 0. One byte takes 29 cycles with its call.
write_bytes:
        bit PORTA
        bpl write_bytes
        sta FDC_DATA
        dey
        bne write_bytes
        rts

; Reads every other sector, so in two turns.
verify_track:
        lda #0
@slot:  sta slot
        tax
        lda sector_order,x
        eor #$FF
        sta sector
        lda #VERIFY_TRIES
        sta tries
@try:   jsr compare_sector
        bcc @next
        dec tries
        bne @try
        jsr list_sector
@next:  lda slot
        clc
        adc #2
        cmp #SD_SECTORS
        bcc @slot
        bne @done
        lda #1
        bne @slot               ; always
@done:  rts

; Adds the bus number of `sector` to the list, while there is room.
list_sector:
        ldx list_end
        cpx #MAX_LIST_BYTES
        bcs @done
        lda #0
        sta buffer + 1,x
        lda sector
        ldy track
        beq @store
@track: clc
        adc #SD_SECTORS
        bcc @same
        inc buffer + 1,x
@same:  dey
        bne @track
@store: sta buffer,x
        inx
        inx
        stx list_end
@done:  rts
