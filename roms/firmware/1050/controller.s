; Transfers through the WD2793. In MFM a byte passes every 32 cycles.
; The sector routines work on `sector` of `track`, leave `fdc_status`, and set the carry for a failure.

SEARCH_COUNTS   = 230           ; of 1024 cycles, between the index pulses that end a search
VERIFY_TRIES    = 2

; Waits for the controller to ask for a byte, and answers each index pulse by restarting the timer.
; Leaves for `finish` where the command ends instead.
.macro await_request
        .local @poll, @pulse, @done
@poll:  bit PORTA
        bmi @done
        bvc @pulse
        lda FDC_STATUS
        lsr a
        bcs @poll
        jmp finish
@pulse: lda #SEARCH_COUNTS
        sta INDEX_TIMER_1024
        bne @poll               ; always
@done:
.endmacro

        .segment "TIMED"
        .align $100

read_sector:
        lda #FDC_READ_SECTOR
        jsr start_search
@byte:  await_request
        lda FDC_DATA
        eor #$FF
        sta buffer,x
        inx
        cpx sector_size
        bne @byte

; A longer sector passes unread, so it ends with lost data.
finish: lda FDC_STATUS
        lsr a
        bcs finish
        lda FDC_STATUS
        sta fdc_status
        cmp #1
        rts

; A write-protected disk ends the command at once, but revision K sees that only at the next index pulse.
write_sector:
        lda #FDC_WRITE_SECTOR
        jsr start_search
        bit FDC_STATUS
        bvc @byte
        jsr await_timer
@byte:  await_request
        lda buffer,x
        eor #$FF
        sta FDC_DATA
        inx
        cpx sector_size
        bne @byte
        beq finish              ; always

; Reads without storing. `differences` is 0 where the sector equals the buffer.
compare_sector:
        ldy #0
        sty differences
        iny
        lda #FDC_READ_SECTOR
        jsr start_search
@same:  await_request
        lda FDC_DATA
        eor buffer,x
        cmp #$FF
        bne @differs
        inx
        cpx sector_size
        bne @same
@end:   jmp finish
@differs:
        sty differences
@rest:  inx
        cpx sector_size
        beq @end
        await_request
        lda FDC_DATA
        jmp @rest
        assert_one_page read_sector

        .code

; The same, twice if need be.
verify_sector:
        lda #VERIFY_TRIES
        sta tries
@try:   jsr compare_sector
        bcc @done
        dec tries
        bne @try
@done:  rts

; Reads the next ID field into `id_field`, giving up after A counts of 1024 cycles.
read_address:
        sta INDEX_TIMER_1024
        lda #FDC_READ_ADDRESS
        jsr start_controller
@poll:  bit PORTA
        bmi @take
        bvs @poll
        jsr abort_controller
        sec
        rts
@take:  lda FDC_DATA
        sta id_field,x
        inx
        cpx #.sizeof(id_field)
        bne @poll
        jmp finish

; Gives the command in A. Returns with X at 0, and keeps Y.
start_search:
        ldx track
        stx FDC_TRACK
        ldx sector
        stx FDC_SECTOR
        ldx #SEARCH_COUNTS
        stx INDEX_TIMER_1024
start_controller:
        sta FDC_COMMAND
        pad 24                  ; until the status is valid
        ldx #0
        rts

; Ends any command, and switches the status to type I. Both change A and X.
stop_controller:
        jsr abort_controller
abort_controller:
        lda #FDC_FORCE_INTERRUPT
        bne start_controller    ; always

; Returns the status in A, too.
save_type_1_status:
        lda TIMER               ; no index pulse
        jsr stop_controller
        lda FDC_STATUS
        sta fdc_status
        rts
