; Plays a list of CIO calls and logs what each returns, so that one list can be tried on any DOS.
; The test loads the list at CALLS, waits for FINISHED and reads RESULTS.
;
; A call: IOCB x 16, command (0 ends the list), AUX1, flags, buffer, length.
; A result: status, length, a checksum of the bytes that were read, AUX3 to AUX5.
; A channel whose OPEN failed is closed at once, since DOS 2 does harm when it is used.
; POINT takes its place from the three bytes at `buffer`, which may lie in the result of a NOTE.

        .include "atari.inc"

FINISHED = $0600
CALLS   = $2800
RESULTS = $4000
RECORD  = 8

MUST_BE_OPEN = $80                      ; flags that spare the DOS a call
STOP_AT_END = $01

call    = $80
result  = $82
buffer  = $84
count   = $86
sum     = $88

        .macro  set pointer, value
        lda     #<value
        sta     pointer
        lda     #>value
        sta     pointer+1
        .endmacro

        .macro  advance pointer
        clc
        lda     pointer
        adc     #RECORD
        sta     pointer
        bcc     :+
        inc     pointer+1
:
        .endmacro

        .word   $FFFF, first, last - 1
        .org    $2600

first:  set     call, CALLS
        set     result, RESULTS
next:   ldy     #1
        lda     (call),y
        beq     finish
        jsr     prepare
        jsr     perform
        jsr     record
        advance call
        advance result
        jmp     next
finish: lda     #$A5
        sta     FINISHED
idle:   jmp     idle

; Fills the IOCB from the call, whose command is in A. Out: X = the IOCB.
prepare:
        pha
        ldy     #0
        lda     (call),y
        tax
        pla
        sta     ICCOM,x
        ldy     #2
        lda     ICHID,x
        bpl     :+                      ; CIO needs the AUX1 of an open channel
        lda     (call),y
        sta     ICAX1,x
:       ldy     #4
        lda     (call),y
        sta     ICBAL,x
        sta     buffer
        iny
        lda     (call),y
        sta     ICBAH,x
        sta     buffer+1
        iny
        lda     (call),y
        sta     ICBLL,x
        iny
        lda     (call),y
        sta     ICBLH,x
        lda     ICCOM,x
        cmp     #POINT
        bne     done
        .repeat 3, i
        ldy     #i
        lda     (buffer),y
        sta     ICAX3+i,x
        .endrepeat
done:   rts

; Gives the command. Out: Y = status.
perform:
        ldy     #3
        lda     (call),y
        and     #MUST_BE_OPEN
        and     ICHID,x
        beq     :+
        ldy     #NOTOPN
        rts
:       lda     (call),y
        and     #STOP_AT_END
        beq     :+
        ldy     ICSTA,x
        cpy     #EOFERR
        bne     :+
        lda     #0
        sta     ICBLL,x
        sta     ICBLH,x
        rts
:       jsr     CIOV
        bpl     done
        lda     ICCOM,x
        cmp     #OPEN
        bne     done
        tya
        pha
        lda     #CLOSE
        sta     ICCOM,x
        jsr     CIOV
        pla
        tay
        rts

; Logs the status in Y and the IOCB at X.
record: tya
        ldy     #0
        sty     sum
        sty     sum+1
        sta     (result),y
        iny
        lda     ICBLL,x
        sta     (result),y
        sta     count
        iny
        lda     ICBLH,x
        sta     (result),y
        sta     count+1
        .repeat 3, i
        ldy     #5+i
        lda     ICAX3+i,x
        sta     (result),y
        .endrepeat
        lda     ICCOM,x
        and     #$FC
        cmp     #GETREC & $FC
        bne     :+
        jsr     add_up
:       ldy     #3
        lda     sum
        sta     (result),y
        iny
        lda     sum+1
        sta     (result),y
        rts

; Two running sums, modulo 256, of `count` bytes at `buffer`.
add_up: ldy     #0
@byte:  lda     count
        bne     :+
        lda     count+1
        beq     @end
        dec     count+1
:       dec     count
        clc
        lda     (buffer),y
        adc     sum
        sta     sum
        clc
        adc     sum+1
        sta     sum+1
        iny
        bne     @byte
        inc     buffer+1
        bne     @byte                   ; always
@end:   rts
last:
