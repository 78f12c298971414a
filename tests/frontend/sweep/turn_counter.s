; A boot loader with a flaw that its author's desk hides. Like many a copy protection, it reads one sector
; again and again and counts the frames that this takes. It accepts only what an NTSC computer counts with
; a drive at 288 rpm: 24 turns are 5 s, or 299.6 frames. Prints LOADED or WRONG SPEED.

RTCLOK  = $12
DCOMND  = $0302
DBUFLO  = $0304
DAUX1   = $030A
ICCOM   = $0342
ICBAL   = $0344
ICBLL   = $0348
DSKINV  = $E453
CIOV    = $E456

PUT_RECORD = 9
EOL     = $9B
BUFFER  = $3000
TURNS   = 24
FEWEST  = 298
MOST    = 301

start:  .byte 0, <((end - start + 127) / 128)
        .word start, halt

        jsr read                ; the first read finds the sector
        lda #0
        sta RTCLOK + 2
        sta RTCLOK + 1
:       jsr read
        dec turns
        bne :-

        ldy #<wrong
        lda RTCLOK + 1
        cmp #>FEWEST
        bne print
        lda RTCLOK + 2
        cmp #<FEWEST
        bcc print
        cmp #<(MOST + 1)
        bcs print
        ldy #<loaded

; In: Y, the low byte of the text's address.
print:  sty ICBAL
        lda #>start
        sta ICBAL + 1
        lda #PUT_RECORD
        sta ICCOM
        ldx #0
        stx ICBLL + 1
        lda #40
        sta ICBLL
        jsr CIOV
halt:   jmp halt

; Reads sector 10.
read:   lda #'R'
        sta DCOMND
        lda #<BUFFER
        sta DBUFLO
        lda #>BUFFER
        sta DBUFLO + 1
        lda #10
        sta DAUX1
        lda #0
        sta DAUX1 + 1
        jmp DSKINV

turns:  .byte TURNS
loaded: .byte "LOADED", EOL
wrong:  .byte "WRONG SPEED", EOL
end:

.assert >start = >end, error, "the texts must lie in the first page"
.assert >FEWEST = >MOST, error, "only the low bytes are compared"
