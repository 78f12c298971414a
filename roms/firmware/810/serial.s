; Bytes on the wire. A frame is given by X, its offset from `buffer`, and Y, its length.

BIT_CYCLES      = 26
STOP_CYCLES     = 31
FIRST_SAMPLE    = 36            ; from the poll that sees a start bit, on average 3.5 cycles after its edge

        .segment "TIMED"

; Sends the byte in A. Changes all registers.
send_byte:
        ldy #0
; Sends the byte in A, and the frame straight after it. The first start bit begins 16 cycles after the
; entry, and it returns 15 cycles into the last stop bit.
send_with_frame:
        iny
        sty remaining
        tay
@byte:  lda coils
        sta PORTB
        tya
        sec
        ror a                   ; the 1 that enters here marks the end of the byte
        sta shifter
        pad BIT_CYCLES - 20
@bit:   lda coils
        adc #0
        sta PORTB
        pad_y BIT_CYCLES - 19
        lsr shifter
        bne @bit
        jmp @stop               ; with the branch that was not taken, as long as a turn of the loop
@stop:  lda stop_bit
        sta PORTB
        dec remaining
        beq @done
        ldy a:buffer,x
        inx
        pad STOP_CYCLES - 25
        jmp @byte
@done:  rts
        assert_one_page send_with_frame

; Receives a frame, its checksum included, however long that takes to come. Returns at the end of the last
; stop bit. The bytes that follow another device's ID are only counted. Changes all registers.
receive_frame:
        sty remaining
@byte:  lda #$80                ; this 1 leaves A when the eighth bit enters
@start: bit PORTB
        bpl @start
        ldy device
        cpy own_id
        bne @pass
        pad FIRST_SAMPLE - BIT_CYCLES - 5
@bit:   pad BIT_CYCLES - 11
        ldy PORTB
        cpy #PB_DATA_OUT
        ror a
        bcc @bit
        eor #$FF
        sta a:buffer,x
        inx
@next:  dec remaining
        bne @byte
        rts
@pass:  pad_x FIRST_SAMPLE + 7 * BIT_CYCLES - 1     ; as long as it takes to read the byte
        jmp @next
        assert_one_page receive_frame

; Returns a frame's checksum in A, with X after the frame.
sum_frame:
        lda #0
        clc
@byte:  adc a:buffer,x
        inx
        dey
        bne @byte
        adc #0
        rts
        assert_one_page sum_frame

; The same for the buffer, in 9 cycles a byte.
sum_buffer:
        ldx #SECTOR_SIZE - 1
        lda #0
        clc
@byte:  adc buffer,x
        dex
        bpl @byte
        adc #0
        rts
        assert_one_page sum_buffer
