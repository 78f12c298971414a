; The XL's parallel bus. Each of up to eight devices, when selected, shows its ROM in place of the
; floating-point package and is offered every SIO call, and the CIO calls of the handlers that use GPDVV.

DEVICE_ID1      = $80
DEVICE_ID2      = $91
PDINIT          = PDVV+HANDLER_INIT

        .segment "PARALLEL"

; Initializes each device that answers. It enters itself in PDVMSK.
parallel_init:
        STORE_WORD VPIRQ, parallel_irq
        lda #1
@slot:  jsr select_device
        lda PDID1
        cmp #DEVICE_ID1
        bne @next
        lda PDID2
        cmp #DEVICE_ID2
        bne @next
        jsr PDINIT
@next:  lda SHPDVS
        asl a
        bne @slot
; In: A = the device's bit, or 0 for none. Keeps the flags.
select_device:
        sta SHPDVS
        sta PDVS
        rts

; Selects the next device in PDVMSK, after the one in SHPDVS. Out: Z set where there is none.
next_device:
        lda SHPDVS
        bne @shift
        lda #1
@test:  bit PDVMSK
        bne select_device
@shift: asl a
        bne @test
        beq select_device

; SIOV. A device that takes the call returns with carry set; otherwise it goes to the serial bus.
parallel_sio:
        lda PDVMSK
        beq @serial
        lda #1
        sta CRITIC
        lda DUNIT
        pha
@offer: jsr next_device
        beq @declined
        jsr PDIDV
        bcc @offer
        pla
        sta DUNIT
        lda #0
        jsr select_device
        sta CRITIC
        sty DSTATS
        cpy #0
        rts
@declined:
        pla
        sta DUNIT
@serial:
        jmp sio_entry

; VPIRQ. In: A = the devices that ask; the one with the lowest bit is served.
parallel_irq:
        sta PPTMPA
        txa
        pha
        lda SHPDVS
        pha
        lda #1
@find:  bit PPTMPA
        bne @serve
        asl a
        bne @find
@serve: jsr select_device
        jsr PDIRQV
        pla
        jsr select_device
        pla
        tax
        pla
        rti

.macro GENERIC name, offset
name:   ldy #offset
        bpl parallel_handler
.endmacro

        GENERIC parallel_open, HANDLER_OPEN
        GENERIC parallel_close, HANDLER_CLOSE
        GENERIC parallel_get, HANDLER_GET
        GENERIC parallel_put, HANDLER_PUT
        GENERIC parallel_status, HANDLER_STATUS
        GENERIC parallel_special, HANDLER_SPECIAL

; Offers one handler call to each device in turn. In: Y = its offset; A and X as from CIO.
parallel_handler:
        sta PPTMPA
        stx PPTMPX
        lda CRITIC
        pha
        lda #1
        sta CRITIC
@offer: jsr next_device
        beq @nobody
        tya
        pha
        jsr @call
        bcs @taken
        pla
        tay
        jmp @offer
@nobody:
        ldy #NONDEV
        bne @done
@taken: sta PPTMPA
        pla
@done:  lda #0
        jsr select_device
        pla
        sta CRITIC
        lda PPTMPA
        cpy #0
        rts
@call:  lda PDVV+1,y
        pha
        lda PDVV,y
        pha
        lda PPTMPA
        ldx PPTMPX
        ldy #FNCNOT
        rts
