; P: collects a line in PRNBUF and sends it as one frame.

FIRST_PRINTER_TIMEOUT = 30

        .segment "PRINTER"

printer_init:
        lda #FIRST_PRINTER_TIMEOUT
        sta printer_timeout
        rts

printer_open:
        lda #0
        sta printer_index
printer_status:
        jsr point_dcb_at_status
        lda #STATC
        sta DAUX1
        ldx #GETDAT
        jsr printer_command
        bmi @done
        lda DVSTAT+2
        sta printer_timeout
@done:  rts

; In: A = the character; X = the IOCB, since BASIC calls this without CIO.
printer_put:
        ldy ICDNO,x
        sty ICDNOZ
        pha
        lda ICAX2,x
        jsr choose_print_mode
        pla
        ldx printer_index
        sta PRNBUF,x
        inx
        stx printer_index
        cmp #EOL
        beq pad_with_spaces
        cpx printer_width
        bcs print_buffer
printer_success:
        ldy #SUCCES
        rts

printer_close:
        lda ICAX2Z
        jsr choose_print_mode
        ldx printer_index
        beq printer_success
        lda #EOL
        bne pad_line

; In: X = the length of the line.
pad_with_spaces:
        lda #' '
pad_line:
        cpx printer_width
        bcs print_buffer
        sta PRNBUF,x
        inx
        bne pad_line

print_buffer:
        STORE_WORD DBUFLO, PRNBUF
        lda printer_width
        sta DBYTLO
        lda #0
        sta DBYTHI
        sta printer_index
        lda #WRITE
        ldx #PUTDAT
; In: A = the command; X = the direction.
printer_command:
        sta DCOMND
        stx DSTATS
        lda #PDEVN
        sta DDEVIC
.if XL
        lda ICDNOZ
.else
        lda #1
.endif
        sta DUNIT
        lda printer_timeout
        sta DTIMLO
        jmp SIOV

; In: A = ICAX2, which asks for sideways or double-width print. Out: printer_width and DAUX1.
choose_print_mode:
        ldx #SBUFSZ
        cmp #SIDWAY
        beq @chosen
        ldx #DBUFSZ
        cmp #DOUBLE
        beq @chosen
        ldx #NBUFSZ
        lda #NORMAL
@chosen:
        stx printer_width
        sta DAUX1
        rts
