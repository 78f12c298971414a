; A boot program that has the OS carry out COMMAND on sector 20 and then on 21, with TIMEOUT in DTIMLO and a
; pause between them that misses the second sector. It stores $A5 at $600 when it is done.

DDEVIC  = $0300
DAUX1   = $030A
SIOV    = $E459
DONE    = $0600

        .segment "HEADER"
        .word $0296, 720 * 128 / 16, 128
        .res 10

        .code
boot:   .byte 0, 1
        .word boot, start
start:  ldx #dcb_end - dcb - 1
:       lda dcb,x
        sta DDEVIC,x
        dex
        bpl :-
        jsr call
        ldy #40                 ; 51,000 cycles
        ldx #0
:       dex
        bne :-
        dey
        bne :-
        inc DAUX1
        lda #$40
        sta DDEVIC+3
        jsr call
        lda #$A5
        sta DONE
        jmp *

call:   jsr SIOV
        rts

dcb:    .byte $31, 1, COMMAND, $40
        .word $4000, TIMEOUT, 128, 20
dcb_end:
