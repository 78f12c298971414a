; Sectors to and from the drive, as a control block describes them.

        .segment "FMS"

; Asks the drive of block X for its density, and sets the block's capacity.
sense_density:
        lda     file_drive,x
        jsr     ask_status
        bmi     drive_failed
        sta     file_capacity,x
        rts

; Reads the status of drive A into DVSTAT. Out: Y and N as drive_command, A = data bytes in a sector.
ask_status:
        sta     DUNIT
        lday    DVSTAT
        jsr     set_buffer
        lday    4
        stay    DBYTLO
        sty     DAUX1
        sty     DAUX2
        lda     #DRIVE_STATUS
        ldy     #FROM_DRIVE
        jsr     drive_command
        lda     DVSTAT
        and     #STATUS_DOUBLE
        cmp     #STATUS_DOUBLE
        lda     #SINGLE_DATA
        bcc     :+
        lda     #DOUBLE_DATA
:       cpy     #0
        rts

; Fills the DCB with the drive, sector and buffer of block X.
describe_sector:
        lda     file_drive,x
        sta     DUNIT
        lda     file_sector,x
        ldy     file_sector+1,x
        jsr     set_sector
        lda     buffer_start
        ldy     file_page,x
        jsr     set_buffer
        lda     file_capacity,x
        jmp     set_sector_length

; Put the address, or the sector number, in A and Y into the DCB.
set_buffer:
        stay    DBUFLO
        rts
set_sector:
        stay    DAUX1
        rts

; Reads the sector of block X. The second entry takes the DCB as it is.
read_sector:
        jsr     describe_sector
read_described:
        lda     #DRIVE_READ
        ldy     #FROM_DRIVE
        bne     command_or_fail         ; always

; Writes the sector of block X. The second entry takes the DCB as it is.
write_sector:
        jsr     describe_sector
write_described:
        lda     write_command
        ldy     #TO_DRIVE
command_or_fail:
        jsr     drive_command
        bmi     drive_failed
        rts

drive_failed:
        jmp     fail
