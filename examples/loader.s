; A small boot loader that drives POKEY itself, with two mistakes that docs/timing-lab.md hunts down.
; Assembled with -D FIXED it has neither. It reads 90 sectors, "unpacks" each, and prints the outcome.

RTCLOK  = $14
SAVMSC  = $58
CRITIC  = $42
AUDF3   = $D204
AUDF4   = $D206
AUDCTL  = $D208
SKRES   = $D20A
SEROUT  = $D20D
SERIN   = $D20D
IRQEN   = $D20E
IRQST   = $D20E
SKCTL   = $D20F
PBCTL   = $D303

RECEIVED   = $20                ; bits of IRQEN and IRQST
WANTS_BYTE = $10
ALL_SENT   = $08

FIRST   = 10                    ; the payload's first sector
COUNT   = 90
BUFFER  = $4000

        .zeropage
sum:    .res 1
left:   .res 1

        .segment "HEADER"
        .word $0296, 720 * 128 / 16, 128
        .res 10

        .code
boot:   .byte 0, (end - boot + 127) / 128
        .word boot, load

load:   sei
        inc CRITIC
        lda #40                 ; 19,040 baud
        sta AUDF3
        lda #0
        sta AUDF4
        lda #$28
        sta AUDCTL
        lda #COUNT
        sta left
@next:  jsr send_command
        jsr receive_sector
        bcs @failed
        jsr unpack
        inc frame + 2
        dec left
        bne @next
        ldx #loaded - messages
        bpl print
@failed:
        ldx #failed - messages

; Shows the message at offset X, and stops.
print:  ldy #2
@next:  lda messages,x
        beq @stop
        sec
        sbc #' '                ; from ATASCII to the screen's code
        sta (SAVMSC),y
        inx
        iny
        bne @next
@stop:  jmp @stop

send_command:
        lda #$23
        sta SKCTL
        lda #$34
        sta PBCTL               ; COMMAND low
.ifdef FIXED
        ldx #255                ; 800 us, and up to 1500 with screen DMA
.else
        ldx #20                 ; the first mistake: far less than 750 us
.endif
        jsr delay
        ldy #0
        sty sum
@byte:  lda frame,y
        jsr send_byte
        iny
        cpy #4
        bne @byte
        lda sum
        jsr send_byte
        lda #ALL_SENT
@wait:  bit IRQST
        bne @wait

end_command:
.ifdef FIXED
        jsr start_receiver
        lda #$3C
        sta PBCTL               ; COMMAND high
        rts
.else
        lda #$3C
        sta PBCTL
        ldx #90                 ; the second mistake: the drive does not wait for this
        jsr delay
.endif

start_receiver:
        lda #$13
        sta SKCTL
        sta SKRES
        lda #RECEIVED
        sta IRQEN
        rts

; Sends A and adds it to `sum`. Keeps Y.
send_byte:
        ldx #0
        stx IRQEN
        ldx #WANTS_BYTE
        stx IRQEN
        sta SEROUT
        jsr add
        txa
@wait:  bit IRQST
        bne @wait
        rts

add:    clc
        adc sum
        adc #0
        sta sum
        rts

; Reads ACK, COMPLETE and a sector into BUFFER. Carry is set on any failure.
receive_sector:
        jsr receive_byte
        cmp #'A'
        bne @failed
        jsr receive_byte
        cmp #'C'
        bne @failed
        ldy #0
        sty sum
@byte:  jsr receive_byte
        bcs @failed
        sta BUFFER,y
        jsr add
        iny
        bpl @byte
        jsr receive_byte
        cmp sum
        bne @failed
        clc
        rts
@failed:
        sec
        rts

; Returns a byte in A, or 0 with carry set after 255 frames. Keeps Y.
receive_byte:
        ldx RTCLOK
        dex
        lda #RECEIVED
@wait:  bit IRQST
        beq @got
        cpx RTCLOK
        bne @wait
        lda #0
        rts
@got:   ldx #0
        stx IRQEN
        sta IRQEN
        lda SERIN
        clc
        rts

; Stands for real work: about 25 ms a sector.
unpack: ldy #24
@more:  ldx #0
        jsr delay
        dey
        bne @more
        rts

; Five cycles for each count in X, and whatever ANTIC takes meanwhile.
delay:  dex
        bne delay
        rts

frame:  .byte $31, 'R'
        .word FIRST

messages:
loaded: .byte "LOADED", 0
failed: .byte "LOAD ERROR", 0
end:
