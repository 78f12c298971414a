; Sector transfers through the FD1771. A byte passes every 32 cycles.
; Each routine works on `sector` of `track`, leaves `fdc_status`, and sets the carry for a failure.

SEARCH_COUNTS   = 255           ; of 1024 cycles, between the index pulses that end a search

; Gives the command and waits for the first byte, with X at 0. Leaves for `finish` where none comes.
.macro search fdc_command
        .local @poll, @found
        lda #<~fdc_command
        jsr start_controller
@poll:  bit PORTA
        bmi @found
        bvs finish
        bit TIMER_FLAG
        bpl @poll
        lda INDEX_TIMER         ; ends the pulse; the timer runs on to the next
        jmp @poll
@found:
.endmacro

.macro await_request
        .local @poll
@poll:  bit PORTA
        bpl @poll
.endmacro

        .code

read_sector:
        search FDC_READ_SECTOR
        jmp @take
@byte:  await_request
@take:  lda FDC_DATA
        sta buffer,x
        inx
        bpl @byte

; A longer sector is not read to its end: the status is taken at byte 129, while the controller is busy.
await_end:
        bit PORTA
        bvs finish
        bpl await_end
        lda FDC_DATA
finish: lda FDC_STATUS
        sta fdc_status
        jsr stop_controller
        lda #$FE
        cmp fdc_status          ; the carry is clear for $FF alone
        rts

; Reads without storing. Counts in Y the bytes that differ from the buffer's.
compare_sector:
        ldy #0
        search FDC_READ_SECTOR
        jmp @take
@byte:  await_request
@take:  lda FDC_DATA
        cmp buffer,x
        beq @same
        iny
@same:  inx
        bpl @byte
        bmi await_end           ; always

write_sector:
        search FDC_WRITE_SECTOR
@byte:  await_request
        lda buffer,x
        sta FDC_DATA
        inx
        bpl @byte
@end:   bit PORTA
        bvc @end
        bvs finish              ; always

verify_sector:
        jsr compare_sector
        bcs @done
        cpy #1
@done:  rts

; A is the complemented command. Returns with X at 0, and keeps Y.
start_controller:
        tax
        lda track
        eor #$FF
        sta FDC_TRACK
        lda sector
        eor #$FF
        sta FDC_SECTOR
        lda #SEARCH_COUNTS
        sta INDEX_TIMER_1024
        stx FDC_COMMAND
        ldx #0
        rts

; Ends any command, and the index pulses. Keeps X and Y.
stop_controller:
        lda #<~FDC_FORCE_INTERRUPT
        sta FDC_COMMAND
        lda TIMER
        rts
