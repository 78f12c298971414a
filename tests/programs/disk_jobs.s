; A boot disk that carries out a list of SIO commands. tests/support/job_disk.py appends the list.
;
; A job is eight bytes: unit, command, direction, length, sector (two bytes), fill value, and the frames to wait
; first. Unit 0 ends the list, and unit $FF starts it again with every fill value one higher.
; Job N leaves eight bytes at RESULTS + 8 N: the status of SIO, three unused, and the first four of the buffer.

RTCLOK  = $14
DDEVIC  = $0300
DUNIT   = $0301
DCOMND  = $0302
DSTATS  = $0303
DBUFLO  = $0304
DTIMLO  = $0306
DBYTLO  = $0308
DAUX1   = $030A
SIOV    = $E459

DONE    = $0600         ; jobs finished in this round
ROUND   = $0601
AT      = $0602
RESULTS = $3000
BUFFER  = $3100

JOB_SIZE = 8
SECTORS  = 3
TIMEOUT  = 60           ; long enough for a format

        .org $2000
start:  .byte 0, SECTORS
        .word start, idle

        lda #0
        sta ROUND
round:  lda #0
        sta DONE
next:   lda DONE
        asl a
        asl a
        asl a
        sta AT
        tax
        lda jobs,x
idle:   beq idle
        bpl job
        inc ROUND
        jmp round

job:    sta DUNIT
        lda jobs+7,x
        clc
        adc RTCLOK
pause:  cmp RTCLOK
        bne pause

        lda jobs+6,x
        clc
        adc ROUND
        ldy #0
fill:   sta BUFFER,y
        iny
        bne fill

        sty DBUFLO
        lda jobs+3,x
        sta DBYTLO
        bne :+
        iny             ; a length of 0 is 256
:       sty DBYTLO+1
        lda #>BUFFER
        sta DBUFLO+1
        lda #$31
        sta DDEVIC
        lda #TIMEOUT
        sta DTIMLO
        lda jobs+1,x
        sta DCOMND
        lda jobs+2,x
        sta DSTATS
        lda jobs+4,x
        sta DAUX1
        lda jobs+5,x
        sta DAUX1+1
        jsr SIOV

        ldx AT
        tya
        sta RESULTS,x
        .repeat 4, index
        lda BUFFER+index
        sta RESULTS+4+index,x
        .endrepeat
        inc DONE
        jmp next

jobs:
