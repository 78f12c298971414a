; A whole ATR file: a boot program that waits for a test to poke a number into `order`, carries that out and
; puts 0 back. Sectors 4 to 8 are filled with their own numbers.

SDLSTL  = $0230
DDEVIC  = $0300
DUNIT   = $0301
DCOMND  = $0302
DBUFLO  = $0304
DAUX1   = $030A
ICCOM   = $0342
ICBAL   = $0344
ICBLL   = $0348
KBCODE  = $D209
SKSTAT  = $D20F
KEYBDV  = $E420
DSKINV  = $E453
CIOV    = $E456

SECTORS = 8

        .word $0296, SECTORS * 128 / 16, 128
        .res 10

boot:   .byte 0, 3
        .word boot, done
entry:  ldx #$42
        jsr outer
after:  lda #11                 ; put characters
        sta ICCOM
        lda #<greeting
        sta ICBAL
        lda #>greeting
        sta ICBAL+1
        lda #greeting_end - greeting
        sta ICBLL
        ldx #0
        stx ICBLL+1
        jsr CIOV
idle:   lda order
        beq idle
        jsr obey
        lda #0
        sta order
        beq idle

outer:  inx
        jsr inner
        rts
inner:  inx
store:  stx stored
done:   rts

obey:   asl
        tax
        lda orders-1,x
        pha
        lda orders-2,x
        pha
        rts

orders: .word read-1, write-1, jam-1, keys_while_loading-1, keys_while_computing-1, keys_from_pokey-1
        .word pulse-1, own_screen-1

read:   lda #'R'
        bne transfer
write:  lda #'P'
transfer:
        sta DCOMND
        lda unit
        sta DUNIT
        lda sector
        sta DAUX1
        lda #0
        sta DAUX1+1
        lda #<buffer
        sta DBUFLO
        lda #>buffer
        sta DBUFLO+1
        jsr DSKINV
        sty result
        rts

jam:    lda #$77
crash:  .byte $02

; These three collect keys up to RETURN, each in a way that would lose some to a fixed pace.
keys_while_loading:
        jsr read
        jsr read
        jsr take_key
        bne keys_while_loading
        rts

keys_while_computing:
        lda #8                  ; about four seconds
        sta turns
:       dex
        bne :-
        dey
        bne :-
        dec turns
        bne :-
        jsr take_key
        bne keys_while_computing
        rts

keys_from_pokey:
        lda #4
:       bit SKSTAT
        bne :-
        ldy KBCODE
:       bit SKSTAT
        beq :-
        tya
        jsr keep
        cmp #$0C
        bne keys_from_pokey
        rts

take_key:
        jsr get_key
        jsr keep
        cmp #$9B
        rts

get_key:
        lda KEYBDV+5
        pha
        lda KEYBDV+4
        pha
        rts

keep:   ldx key_count
        sta keys,x
        inc key_count
        rts

pulse:  inc stored              ; from $44, and back at once
        dec stored
        rts

own_screen:
        lda #<display_list
        sta SDLSTL
        lda #>display_list
        sta SDLSTL+1
        rts

; Large letters, a row of pixels, a jump, and a row in inverse video from elsewhere.
display_list:
        .byte $70, $46
        .word large
        .byte $4D
        .word boot
        .byte $01
        .word :+
        .byte $FF
:       .byte $42
        .word inverse
        .byte $41
        .word display_list

large:  .byte 'B' - 32, 'I' + 32, 'G' + 96
        .res 17
inverse:
        .byte $80, 'L' + 96, 'O' + 96, 'W' + 96, $40
        .res 35

greeting:
        .byte "Servant ", 'r' + 128, "eady", $9B, "Row two", $9B
greeting_end:

order:  .byte 0
unit:   .byte 1
sector: .byte 4
result: .byte 0
stored: .byte 0
turns:  .byte 0
key_count:
        .byte 0

keys    = $2000
buffer  = $2100
        .export keys, buffer

        .res 3 * 128 - (* - boot)
        .repeat SECTORS - 3, i
        .res 128, i + 4
        .endrepeat
