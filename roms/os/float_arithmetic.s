; Floating point: the four operations, on FR0 and FR1. The result is in FR0, cut off and not rounded,
; and FR1 is lost. BASIC keeps values of its own from $EF up across these calls.

SMALLEST_EXPONENT = $0F         ; 1E-98
LARGEST_EXPONENT = $70          ; 9.999999999E+97
NORMALIZE       = $DC00         ; called by Atari BASIC

        FIXED FSUB
float_subtract:
        lda FR1
        eor #FLOAT_SIGN
        sta FR1

        AT FADD
float_add:
        lda FR1
        asl a
        sta FRX
        lda FR0
        asl a
        sec
        sbc FRX
        bcs @ordered
        ldx #FMPREC
@swap:  lda FR0,x
        ldy FR1,x
        sta FR1,x
        sty FR0,x
        dex
        bpl @swap
        bmi float_add
@ordered:
        lsr a
        cmp #FMPREC
        bcs @negligible
        jsr align_fr1
        lda FR0
        sta FRSIGN
        and #<~FLOAT_SIGN
        sta EEXP
        jsr strip_exponents
        bmi @difference
        jsr add_fr1
        lda FR0
        beq @result
        ldx #FMPREC-1
        jsr shift_right
        inc EEXP
        bne @result
@difference:
        ldx #FR1+FMPREC
        jsr subtract_from_fr0
        bcs @result
        jsr negate_digits
@result:
        lda #0
        sta FRE
        jmp finish_result
@negligible:
        jmp normalize

; Shifts FR1's digits right by A bytes.
align_fr1:
        tay
        beq @done
@byte:  ldx #FMPREC-2
@move:  lda FR1M,x
        sta FR1M+1,x
        dex
        bpl @move
        inx
        stx FR1M
        dey
        bne @byte
@done:  rts

; The multiplier waits in FRE and is used up from its low end as the product shifts in from FR0.
        FIXED FMUL
float_multiply:
        jsr split_exponents
        beq zero_result
        clc
        adc FRX
        sec
        sbc #FLOAT_BIAS-1
        bcc @too_small
        jsr prepare_operands
        ldx #FMPREC
@move:  lda FR0,x
        sta FRE,x
        dex
        bpl @move
        jsr zero_fr0
@pair:  lda FRE+FMPREC
        and #$0F
        ldx #FR1+FMPREC
        jsr add_repeatedly
        lda FRE+FMPREC
        .repeat 4
        lsr a
        .endrepeat
        ldx #FR2+FMPREC
        jsr add_repeatedly
        ldx #2*FPREC-2
        jsr shift_right
        dec FRX
        bne @pair
        jmp finish_result
@too_small:
        sec
        rts

zero_result:
        jsr zero_fr0
        clc
        rts

; The remainder is in FR0, and the quotient shifts into FRE, a pair of digits at a time.
        FIXED FDIV
float_divide:
        lda FR1M
        beq @failed
        jsr split_exponents
        beq @zero
        clc
        adc #FLOAT_BIAS
        sec
        sbc FRX
        bcc @failed
        jsr prepare_operands
        ldx #FRE
        jsr ZF1
@pair:  ldx #FR2+FMPREC
        lda #$10
        jsr subtract_repeatedly
        ldx #FR1+FMPREC
        lda #$01
        jsr subtract_repeatedly
        dec FRX
        bmi @quotient
        jsr shift_left
        bmi @pair
@quotient:
        ldx #0
@move:  lda FRE,x
        sta FR0M,x
        inx
        cpx #FPREC
        bne @move
        jmp finish_result
@zero:  jmp zero_result
@failed:
        sec
        rts

; Shifts FR0 and FRE, as one, a byte to the left. Out: N set.
shift_left:
        ldx #<-(2*FPREC-1)
@move:  lda z:<(FR0+2*FPREC),x
        sta z:<(FR0+2*FPREC-1),x
        inx
        bne @move
        stx FRE+FMPREC
        dex
        rts

; Brings FR0's first digits to the front, and checks its range.
        FIXED NORMALIZE
normalize:
        lda FR0
        and #<~FLOAT_SIGN
        tay
; In: Y = the exponent; the sign in FR0.
normalize_mantissa:
        lda #0
        sta FRE
        beq normalize_with_guard
; In: EEXP and FRSIGN; FRE = the pair of digits after FR0's.
finish_result:
        lda FRSIGN
        sta FR0
        ldy EEXP
normalize_with_guard:
        cld
        ldx #FPREC
@test:  cpy #SMALLEST_EXPONENT
        bcc @zero
        lda FR0M
        bne @leading
        .repeat FMPREC, n
        lda FR0M+1+n
        sta FR0M+n
        .endrepeat
        lda #0
        sta FRE
        dey
        dex
        bne @test
@zero:  jmp zero_result
@leading:
        tya
        asl a
        asl FR0
        ror a
        sta FR0
        cpy #LARGEST_EXPONENT+1
        rts

; Out: A and FRX = the exponents of FR0 and FR1; Z set where either is zero.
split_exponents:
        lda FR1
        and #<~FLOAT_SIGN
        sta FRX
        beq @done
        lda FR0
        and #<~FLOAT_SIGN
@done:  rts

; In: A = the result's exponent. Out: EEXP and FRSIGN; FR2 = ten times FR1's digits; FRX = 5.
prepare_operands:
        sta EEXP
        jsr strip_exponents
        sta FRSIGN
        ldx #FMPREC
        stx FRX
@copy:  lda FR1,x
        sta FR2,x
        dex
        bpl @copy
        ldx #4
@bit:   asl FR2+FMPREC
        .repeat FMPREC, n
        rol FR2+FMPREC-1-n
        .endrepeat
        dex
        bne @bit
        rts

; Makes FR0 and FR1 whole numbers of six bytes. Out: N and A's bit 7 set where their signs differed.
strip_exponents:
        lda FR0
        eor FR1
        ldx #0
        stx FR0
        stx FR1
        tax
        rts

; Moves FR0's first X + 1 bytes a byte to the right.
shift_right:
        lda FR0,x
        sta FR0+1,x
        dex
        bpl shift_right
        inx
        stx FR0
        rts

add_fr1:
        ldx #FR1+FMPREC
add_once:
        lda #1
; Adds the six bytes that end at X to FR0, A times.
add_repeatedly:
        tay
        beq @done
        sed
@again: clc
        .repeat FPREC, n
        lda FR0+FMPREC-n
        adc z:<-n,x
        sta FR0+FMPREC-n
        .endrepeat
        dey
        bne @again
        cld
@done:  rts

; Subtracts the six bytes that end at X from FR0. Out: carry clear where they were more.
subtract_from_fr0:
        sed
        sec
        .repeat FPREC, n
        lda FR0+FMPREC-n
        sbc z:<-n,x
        sta FR0+FMPREC-n
        .endrepeat
        cld
        rts

; Subtracts the six bytes that end at X as often as they go, and adds A to the quotient each time.
subtract_repeatedly:
        tay
@again: jsr subtract_from_fr0
        bcc add_once
        tya
        clc
        adc FRE+FMPREC
        sta FRE+FMPREC
        bcc @again

; After a difference that came out below zero.
negate_digits:
        lda FRSIGN
        eor #FLOAT_SIGN
        sta FRSIGN
        ldx #FMPREC
        sed
        sec
@byte:  lda #0
        sbc FR0,x
        sta FR0,x
        dex
        bne @byte
        cld
        rts
