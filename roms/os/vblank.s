; Non-maskable interrupts, and the work of each vertical blank.

ATTRACT_ON      = $FE
FULL_BRIGHTNESS = $FE           ; values of DRKMSK
DIMMED          = $F6
LAST_VCOUNT     = 123           ; the two scan lines before the vertical blank

        FIXED_ON $C018, $E791

; A display-list interrupt reaches its handler after 11 cycles. Programs count on that.
nmi:    bit NMIST
        bpl @not_dli
        jmp (VDSLST)
@not_dli:
.if XL
        cld
        pha
.else
        pha
        lda NMIST
        and #NMI_RESET
        beq @vblank
        jmp WARMSV
.endif
@vblank:
        txa
        pha
        tya
        pha
        sta NMIRES
        jmp (VVBLKI)

        .segment "VBLANK"

; SYSVBV. Stage 1 always runs: the clock, attract mode and timer 1. Stage 2 is left out while CRITIC is
; set or the interrupted code had IRQs off. In: A, X and Y are on the stack.
system_vblank:
        inc RTCLOK+2
        bne @attract
        inc ATRACT
        inc RTCLOK+1
        bne @attract
        inc RTCLOK
@attract:
        lda #FULL_BRIGHTNESS
        ldx #0
        bit ATRACT
        bpl @bright
        .assert ATTRACT_ON = FULL_BRIGHTNESS, error
        sta ATRACT
        lda #DIMMED
        ldx RTCLOK+1
@bright:
        sta DRKMSK
        stx COLRSH
.if XL
        txa                     ; undoes the fine-scrolling interrupt's change
        eor COLOR1
        and DRKMSK
        sta COLPF1
.endif
        ldx #0
        jsr count_down
        bne @running
        jsr call_timer1
@running:
        lda CRITIC
        bne exit_vblank
        tsx
        lda $0104,x
        and #FLAG_NO_IRQ
        beq vblank_stage2

; XITVBV.
exit_vblank:
        pla
        tay
        pla
        tax
        pla
        rti

vblank_stage2:
.if XL
        lda TRIG3
        cmp GINTLK
@pulled:
        bne @pulled             ; a cartridge came or went: the machine stops until RESET
.endif
        lda PENV
        sta LPENV
        lda PENH
        sta LPENH
        COPY_WORD DLISTL, SDLSTL
        lda SDMCTL
        sta DMACTL
        lda GPRIOR
        sta PRIOR
.if XL
        lda VSFLAG
        beq @scrolled
        dec VSFLAG
        lda #8
        sec
        sbc VSFLAG
        and #7
        sta VSCROL
@scrolled:
.endif
        ldx #CONSOLE_SPEAKER
        stx CONSOL
        .assert COLOR4-PCOLR0 = CONSOLE_SPEAKER, error
        cli
@colour:
        lda PCOLR0,x
        eor COLRSH
        and DRKMSK
        sta COLPM0,x
        dex
        bpl @colour
        lda CHBAS
        sta CHBASE
        lda CHACT
        sta CHACTL

        ldx #CDTMV2-CDTMV1
        jsr count_down
        bne @flags
        jsr call_timer2
@flags: ldx #CDTMV5-CDTMV1
@flag:  lda CDTMV1,x
        ora CDTMV1+1,x
        beq @stopped
        jsr count_down
        sta CDTMF3-(CDTMV3-CDTMV1),x
@stopped:
        dex
        dex
        cpx #CDTMV2-CDTMV1
        bne @flag

        jsr keyboard_tick
        jsr read_controllers
        jmp (VVBLKD)

call_timer1:
        jmp (CDTMA1)
call_timer2:
        jmp (CDTMA2)

; In: X = the timer's offset from CDTMV1. Out: A = 0 and Z set where it has just run out, else A = $FF.
count_down:
        lda CDTMV1,x
        bne @low
        lda CDTMV1+1,x
        beq @no
        dec CDTMV1+1,x
@low:   dec CDTMV1,x
        bne @no
        lda CDTMV1+1,x
        beq @done
@no:    lda #$FF
@done:  rts

        .segment "CONTROLLERS"

; Copies joysticks, triggers and paddles to their shadows. The XL's two ports also stand for ports 3 and 4.
read_controllers:
.if XL
        lda PORTA
        and #$0F
        sta STICK0
        sta STICK2
        lda PORTA
        .repeat 4
        lsr a
        .endrepeat
        sta STICK1
        sta STICK3
        lda TRIG0
        sta STRIG0
        sta STRIG2
        lda TRIG1
        sta STRIG1
        sta STRIG3
        ldx #3
@paddle:
        lda POT0,x
        sta PADDL0,x
        sta PADDL4,x
.else
        ldx #1
        ldy #2
@port:  lda PORTA,x
        and #$0F
        sta STICK0,y
        lda PORTA,x
        .repeat 4
        lsr a
        .endrepeat
        sta STICK1,y
        ldy #0
        dex
        bpl @port
        ldx #3
@paddle:
        lda TRIG0,x
        sta STRIG0,x
        lda POT0,x
        sta PADDL0,x
        lda POT4,x
        sta PADDL4,x
.endif
        dex
        bpl @paddle
        sta POTGO

        ldx #3                  ; a paddle's button is the joystick's left or right
        ldy #6
@buttons:
        lda STICK0,x
        lsr a
        lsr a
        lsr a
        sta PTRIG1,y
        lda #0
        rol a
        sta PTRIG0,y
        dey
        dey
        dex
        bpl @buttons
        rts

; SETVBV. Changes both bytes between two vertical blanks.
; In: A = 1 to 5 for a timer, 6 for VVBLKI, 7 for VVBLKD; X:Y = the value.
set_vblank:
        php
        sei
        asl a
        sta INTEMP
        lda #LAST_VCOUNT
@wait:  cmp VCOUNT
        beq @wait
        txa                     ; an NMI that is due as VCOUNT changes comes before the first store
        pha
        pla
        ldx INTEMP
        sta CDTMV1-1,x
        tya
        sta CDTMV1-2,x
        plp
        rts
