; Firmware for a 1050 board: device $32, which takes a 128-byte frame for any command and keeps nothing.
; T2, T4 and T5, in microseconds, are given to ca65 with -D. One cycle is one microsecond, and a bit 52.
; With FROM_FRAME, T2 runs from the end of the command frame, whatever COMMAND does. SECONDS, up to 256,
; are added to T5.

PORTB   = $0282                 ; bit 0 DATA IN; bit 6 DATA OUT and bit 7 COMMAND, both inverted
DDRB    = $0283
byte    = $00
left    = $01

; Uses X and Y.
.macro wait us
        ldx #<(((us) - 24) / 5)
        ldy #>(((us) - 24) / 5)
        jsr delay
.endmacro

        .org $F000
delay:  inx
        iny
@turn:  dex
        bne @turn
        dey
        bne @turn
        rts

; Returns in the middle of the stop bit, with the byte in A.
receive:
        bit PORTB
        bvc receive
        ldx #13
        ldy #8
@bit:   dex
        bne @bit
        lda PORTB
        eor #$FF
        asl
        asl
        ror byte
        ldx #6
        dey
        bne @bit
        ldx #9
:       dex
        bne :-
        lda byte
        rts

; Sends A, and returns as its stop bit begins.
send:   sta byte
        ldy #10
        clc
@bit:   lda #$1E
        rol
        sta PORTB
        dey
        beq @done
        ldx #6
:       dex
        bne :-
        sec
        ror byte
        jmp @bit
@done:  rts

reset:  ldx #$FF
        txs
        lda #$3D
        sta PORTB
        sta DDRB
idle:   bit PORTB
        bmi idle
:       bit PORTB
        bpl :-
        jsr receive
        cmp #$32
        bne idle
.ifdef FROM_FRAME
    .repeat 4
        jsr receive
    .endrepeat
.else
:       bit PORTB
        bmi :-
.endif
        wait T2 - 30
        lda #'A'
        jsr send
        lda #129
        sta left
:       jsr receive
        dec left
        bne :-
        wait T4
        lda #'A'
        jsr send
        wait T5 + 20
.ifdef SECONDS
    .repeat 4
        lda #<SECONDS
        sta left
:       wait 249200             ; and 4 cycles for each count in Y
        dec left
        bne :-
    .endrepeat
.endif
        lda #'C'
        jsr send
        jmp idle

        .res $FFFA - *
        .word reset, reset, reset
