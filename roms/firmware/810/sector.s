; The commands that read and write a sector.

SET_UP_US       = 3220          ; from the end of an ACK to the controller's command, without a seek
READ_RESULT_US  = 5136          ; from the end of the sector to COMPLETE
PUT_RESULT_US   = 3500
WRITE_RESULT_US = 2800          ; after the verify
DATA_ACK_US     = 3090          ; from the end of the computer's frame
DATA_NAK_US     = 3180
TRIES           = 4

        .code

read_command:
        jsr go_to_sector
@try:   jsr read_sector
        bcc send_buffer
        jsr prepare_retry
        bcc @try

; Sends the result, given by the carry, and the buffer.
send_buffer:
        wait_us READ_RESULT_US - 3080
send_buffer_at_once:
        jsr note_result
        pha
        jsr sum_buffer
        sta buffer_sum
        pla
        ldx #0
        ldy #SECTOR_SIZE + 1
        jmp send_with_frame

sum_buffer:
        ldx #0
        ldy #SECTOR_SIZE
        jmp sum_frame

write_command:
        ldx #0
        ldy #SECTOR_SIZE + 1
        jsr receive_frame
        jsr sum_buffer
        wait_us DATA_ACK_US - 2930
        cmp buffer_sum
        beq @accept
        wait_us DATA_NAK_US - DATA_ACK_US
        lda #NAK
        jsr send_byte
        lda #STATUS_BAD_DATA
        jmp note_refusal

@accept:
        lda #ACK
        jsr send_byte
        jsr go_to_sector
        jsr note_protection
        sec
        bne @result
@try:   jsr write_sector
        bcs @failed
        lda command
        eor #CMD_PUT
        bne @verify
        wait_us PUT_RESULT_US - WRITE_RESULT_US
        jmp @done
@verify:
        jsr verify_sector
        bcc @done
@failed:
        jsr prepare_retry
        bcc @try
@done:  wait_us WRITE_RESULT_US - 300
@result:
        wait_us 170
        jsr note_result
        jmp send_byte

; Splits `aux` into `track` and `sector`, and brings the head there with the disk at speed.
go_to_sector:
        start_timer SET_UP_US - 200
        lda #STATUS_MOTOR
        sta drive_status
        lda #TRIES
        sta tries
        lda aux
        ldy aux + 1
        ldx #0
@track: cpy #0
        bne @more
        cmp #SD_SECTORS + 1
        bcc @split
@more:  inx
        sbc #SD_SECTORS         ; either comparison has set the carry
        bcs @track
        dey
        bpl @track              ; always
@split: sta sector
        stx track
        jsr await_timer
        jmp spin_up_and_seek

; Sets the carry where no try is left. Before the last, a sector that was not found earns a restore.
prepare_retry:
        sec
        dec tries
        beq @done
        lda tries
        cmp #1
        bne @again
        lda fdc_status
        and #FDC_NOT_FOUND
        bne @again
        jsr restore
        jsr seek
@again: clc
@done:  rts
