; The commands that read and write a sector. The times are revision K's.

SET_UP_US       = 870           ; from the start of an ACK to the controller's command, on track 0
TRACK_US        = 47            ; more for each further track
RESULT_US       = 303           ; from the end of the sector to COMPLETE
FRAME_US        = 684           ; from the start of COMPLETE to the start of the data
NOT_READY_US    = 1085          ; from the start of an ACK to ERROR, with the door open
TRIES           = 2
BOOT_SECTORS    = 3             ; these have 128 bytes on the bus in any density

        .code

read_command:
        jsr select_sector_frame
        jsr go_to_sector
        bcs @send
@try:   jsr read_sector
        bcc @done
        dec tries
        beq @done
        lda fdc_status
        and #FDC_NOT_FOUND
        bne @lost
        jsr nudge
        jmp @try
@lost:  jsr restore_and_seek
        jmp @try
@done:  wait_us RESULT_US - 110
@send:  jsr send_result
        wait_us FRAME_US - 502 - US_DOUBLER * 145
        jmp send_frame

write_command:
        jsr select_sector_frame
        jsr take_data_frame
        pad 14
        jsr go_to_sector
        bcs @send
@try:   jsr write_sector
        bcc @written
        dec tries
        beq @done
        jsr restore_and_seek
        jmp @try
@written:
        lda command
        eor #CMD_WRITE
        bne @done
        jsr verify_sector
        bcs @done
        lda differences
        cmp #1
@done:  wait_us RESULT_US - 110
@send:  jmp send_result

select_sector_frame:
        ldx sector_size
    .if US_DOUBLER
        lda aux + 1
        bne @select
        lda aux
        cmp #BOOT_SECTORS + 1
        bcs @select
        ldx #SECTOR_SIZE
    .endif
@select:
        jmp select_buffer

; Splits `aux` into `track` and `sector`, and brings the head there with the disk at speed.
; Sets the carry, and moves nothing, where the door is open.
go_to_sector:
        wait_us SET_UP_US - 675
        lda #TRIES
        sta tries
        lda aux
        ldy aux + 1
        ldx #0
@track: cpy #0
        bne @more
        cmp track_sectors
        bcc @split
        beq @split
@more:  inx
        pad TRACK_US - 16
        sbc track_sectors       ; either comparison has set the carry
        bcs @track
        dey
        bpl @track              ; always
@split: sta sector
        stx track
        lda FDC_STATUS
        bmi @open
        jsr spin_up
        jsr seek
        clc
        rts
@open:  sta fdc_status
        wait_us NOT_READY_US - SET_UP_US + 75
        sec
        rts
