; The XL's services for handlers in RAM: entering them in HATABS, and a chain that RESET initializes again.
;
; A linkage table is a handler's table, followed by these fields.

LINK_CHECKSUM   = 15            ; makes the bytes before LINK_NEXT add up to $FF, with end-around carry
LINK_SIZE       = 16            ; the memory to add to MEMLO
LINK_NEXT       = 18

        .segment "HANDLERS"

; PHENTV. In: X = the device's letter; A:Y = its table, high byte in A.
; Out: carry clear where it was entered; N set where HATABS is full; otherwise the letter was there
; already, X is the offset of its address, and A and Y are kept.
enter_handler:
        pha
        txa
        ldx #0
@known: cmp HATABS,x
        beq @exists
        inx
        inx
        inx
        cpx #MAXDEV+1
        bcc @known
        pha
        ldx #0
@free:  lda HATABS,x
        beq @enter
        inx
        inx
        inx
        cpx #MAXDEV+1
        bcc @free
        pla
        pla
        ldy #$FF
        rts
@enter: pla
        sta HATABS,x
        tya
        sta HATABS+1,x
        pla
        sta HATABS+2,x
        clc
        rts
@exists:
        pla
        inx
        rts

; PHINIV. Adds a linkage table to the chain and initializes its handler.
; In: A:Y = the table, high byte in A. Out: carry set on failure.
link_handler:
        pha
        tya
        pha
        lda #0
        tay
        jsr find_link
        pla
        tax
        pla
        bcs @done
        ldy #LINK_NEXT+1
        sta (ZCHAIN),y
        pha
        dey
        txa
        sta (ZCHAIN),y
        stx ZCHAIN
        pla
        sta ZCHAIN+1
        lda #0
        sta (ZCHAIN),y
        iny
        sta (ZCHAIN),y
        jsr start_linked_handler
        bcc @done
        lda ZCHAIN+1
        ldy ZCHAIN
        jsr unlink_handler
        sec
@done:  rts

; PHUNLV. In: A:Y = a linkage table, high byte in A. Out: carry set where it is not in the chain.
unlink_handler:
        jsr find_link
        bcs @done
        ldy #LINK_NEXT
        lda (LTEMP),y
        sta (ZCHAIN),y
        iny
        lda (LTEMP),y
        sta (ZCHAIN),y
@done:  rts

; After RESET, initializes the chain's handlers, as far as their tables are whole.
restart_linked_handlers:
        lda WARMST
        beq @done
        jsr first_link
@next:  jsr follow_link
        bcs @done
        jsr start_linked_handler
        bcc @next
@done:  rts

; In: ZCHAIN = a linkage table. Out: carry set where its handler refused.
start_linked_handler:
        jsr @init
        bcs @done
        ldy #LINK_SIZE
        lda (ZCHAIN),y
        adc MEMLO
        sta MEMLO
        iny
        lda (ZCHAIN),y
        adc MEMLO+1
        sta MEMLO+1
        ldy #LINK_CHECKSUM
        lda #0
        sta (ZCHAIN),y
        jsr sum_link
        ldy #LINK_CHECKSUM
        sta (ZCHAIN),y
        clc
@done:  rts
@init:  clc
        lda ZCHAIN
        adc #HANDLER_INIT
        sta JVECK
        lda ZCHAIN+1
        adc #0
        sta JVECK+1
        jmp (JVECK)

; In: A:Y = a table, or 0 for the chain's end.
; Out: LTEMP = that; ZCHAIN = the table that leads to it, or carry set.
find_link:
        sty LTEMP
        sta LTEMP+1
        jsr first_link
@next:  ldy #LINK_NEXT
        lda (ZCHAIN),y
        cmp LTEMP
        bne @other
        iny
        lda (ZCHAIN),y
        cmp LTEMP+1
        clc
        beq @done
@other: jsr follow_link
        bcc @next
@done:  rts

; CHLINK stands for the link of a table before the first.
first_link:
        STORE_WORD ZCHAIN, CHLINK-LINK_NEXT
        rts

; Moves ZCHAIN on. Out: carry set at the end, or at a table whose checksum is wrong.
follow_link:
        ldy #LINK_NEXT
        lda (ZCHAIN),y
        tax
        iny
        lda (ZCHAIN),y
        stx ZCHAIN
        sta ZCHAIN+1
        ora ZCHAIN
        sec
        beq @done
        jsr sum_link
        cmp #1
@done:  rts

; Out: A = the complement of the table's sum.
sum_link:
        ldy #LINK_NEXT-1
        lda #0
        clc
@add:   adc (ZCHAIN),y
        dey
        bpl @add
        adc #0
        eor #$FF
        rts
