; GET and PUT, with burst I/O.
;
; A byte costs some 200 cycles through CIO, so a sector would take longer than the gap that the interleave
; leaves. In a block transfer, one call therefore moves all that the buffer allows and advances CIO's own
; address and count. The last byte goes the usual way, which keeps CIO's loop and the statuses right.

        .segment "VARIABLES"

data_byte:      .res 1

        .segment "FMS"

; CIO's GET. Out: A = the byte, Y = 3 if it is the file's last.
get_byte:
        jsr     enter
        lda     file_mode,x
        and     #MODE_READ
        bne     :+
        raise   E_WRITE_ONLY
:       jsr     make_room
        lda     #GETCHR
        jsr     plan_burst
        beq     @single
:       lda     (pointer),y
        sta     (ICBALZ),y
        iny
        cpy     count
        bne     :-
        jsr     finish_burst
@single:
        ldy     file_position,x
        inc     file_position,x
        lda     (buffer),y
        pha
        iny
        tya
        ldy     #OK
        cmp     file_limit,x
        bne     :+
        jsr     has_next_sector
        bne     :+
        ldy     #OK_LAST_BYTE
:       pla
        cpy     #0
        rts

; CIO's PUT, of the byte in A. BASIC also calls it directly.
put_byte:
        sta     data_byte
        jsr     enter
        lda     file_mode,x
        cmp     #MODE_WRITE
        bcs     :+
        raise   E_READ_ONLY
:       jsr     make_room
        lda     #PUTCHR
        jsr     plan_burst
        beq     @single
        tay                             ; counting down is faster, and an 810 leaves a write only 4 ms
:       lda     (ICBALZ),y
        sta     (pointer),y
        dey
        bne     :-
        lda     data_byte
        sta     (pointer),y
        ldy     count
        lda     (ICBALZ),y
        sta     data_byte
        jsr     finish_burst
@single:
        lda     data_byte
        ; falls through

; Puts A at the position, for which there is room. Out: Y = 1.
store_byte:
        ldy     file_position,x
        sta     (buffer),y
        inc     file_position,x
        lda     file_state,x
        ora     #STATE_CHANGED
        sta     file_state,x
        jmp     succeed

; Moves on through the file until the position is before the limit.
make_room:
        lda     file_position,x
        cmp     file_limit,x
        bcs     :+
        rts
:       jsr     advance
        jmp     make_room

; Leaves a buffer that is used up for the next one.
advance:
        lda     file_mode,x
        and     #MODE_UPDATE | MODE_LIST_BIT
        cmp     #MODE_LIST
        jeq     next_listing_line
        cmp     #MODE_WRITE
        beq     @extend
        jsr     has_next_sector
        beq     end_of_file
        jsr     store_if_changed
        jmp     load_next_sector
@extend:
        jsr     has_next_sector         ; it has one if the last try to write this sector failed
        bne     :+
        jsr     allocate_sector
:       jsr     store_new_sector
        jmp     begin_new_sector

end_of_file:
        raise   E_END_OF_FILE

; Finds how many bytes can bypass CIO, if it is CIO that calls, with command A.
; Out: A = `count`, Z set if none; otherwise Y = 0 and `pointer` at the position.
plan_burst:
        cmp     ICCOMZ
        bne     @none
        cpx     ICIDNO
        bne     @none
        ldy     caller_stack
        lda     $0102,y                 ; a direct call finds CIO's variables as the last transfer left them
        cmp     #>$C000
        bcc     @none
        lda     file_position,x
        clc
        adc     buffer
        sta     pointer
        lda     buffer+1
        adc     #0
        sta     pointer+1
        lda     file_limit,x
        sbc     file_position,x         ; C is clear, which leaves one byte out
        sta     count
        lda     ICBLHZ
        bne     @planned
        ldy     ICBLLZ
        beq     @none
        dey
        cpy     count
        bcs     @planned
        sty     count
@planned:
        ldy     #0
        lda     count
        rts
@none:  lda     #0
        rts

; Accounts for `count` bytes, here and in CIO.
finish_burst:
        clc
        lda     file_position,x
        adc     count
        sta     file_position,x
        lda     ICBALZ
        adc     count                   ; C is clear
        sta     ICBALZ
        bcc     :+
        inc     ICBAHZ
:       sec
        lda     ICBLLZ
        sbc     count
        sta     ICBLLZ
        bcs     :+
        dec     ICBLHZ
:       rts
