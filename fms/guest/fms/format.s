; Formatting: the drive lays down the sectors, then the DOS writes an empty file system.

PERCOM_LENGTH   = 12
PERCOM_ENCODING = 5
PERCOM_MFM      = 4

        .segment "FMS"

; XIO 254: double density on a drive that is in it; otherwise enhanced, or single if the drive lacks that.
format_best:
        jsr     sense_density
        cmp     #DOUBLE_DATA
        beq     format_double
        lda     #DRIVE_FORMAT_ENHANCED
        jsr     send_format
        cpy     #E_NAK
        bne     finish_enhanced
        beq     format_single           ; always

; XIO 253: the density that AUX1 asks for.
format_as:
        jsr     sense_density
        lda     ICAX1Z
        cmp     #AS_DOUBLE
        beq     format_double
        cmp     #AS_ENHANCED
        bne     format_single
        lda     #SINGLE_DATA
        sta     file_capacity,x
        lda     #DRIVE_FORMAT_ENHANCED
        jsr     send_format
finish_enhanced:
        jsr     check_format
        jsr     make_empty_vtoc
        jsr     add_upper_half
        jmp     write_file_system

format_double:
        lda     #DOUBLE_DATA
        jsr     configure_drive
        jmi     fail
        bpl     format_configured       ; always
format_single:
        lda     #SINGLE_DATA
        jsr     configure_drive         ; a drive without a PERCOM block has no other density for $21
format_configured:
        lda     #DRIVE_FORMAT
        jsr     send_format
        jsr     check_format
        jsr     make_empty_vtoc
        ; falls through

; Writes the map, an empty directory, and boot sectors that say that there is no DOS.
write_file_system:
        lda     file_drive,x
        sta     vtoc_drive
        lda     #STATE_CHANGED
        sta     vtoc_state
        jsr     flush_vtoc
        lda     #0
        sta     has_dos
        tay
:       sta     (buffer),y
        iny
        bne     :-
        lda     #>DIRECTORY_SECTOR
        sta     file_sector+1,x
        lda     #<DIRECTORY_SECTOR
        sta     file_sector,x
:       jsr     write_sector
        inc     file_sector,x
        lda     file_sector,x
        cmp     #<(DIRECTORY_SECTOR + DIRECTORY_SECTORS)
        bne     :-
        jmp     write_boot_record

; Tells the drive of block X to format 40 tracks of 18 sectors with A data bytes. Out: as drive_command.
configure_drive:
        sta     file_capacity,x
        jsr     describe_percom
        lda     #DRIVE_GET_PERCOM       ; first, because an 810 takes $4F for a write
        ldy     #FROM_DRIVE
        jsr     drive_command
        bmi     @end
        ldy     #PERCOM_CHANGES - 1
:       lda     single_percom,y
        bmi     :+
        sta     (buffer),y
:       dey
        bpl     :--
        ldy     #PERCOM_ENCODING + 2
        lda     file_capacity,x
        clc
        adc     #LINK_BYTES
        sta     (buffer),y
        bcc     :+
        dey
        lda     #>256
        sta     (buffer),y
        dey
        lda     #PERCOM_MFM
        sta     (buffer),y
:       jsr     describe_percom
        lda     #DRIVE_SET_PERCOM
        ldy     #TO_DRIVE
        jmp     drive_command
@end:   rts

single_percom:
        .byte   40, $FF, 0, 18, 0, 0, 0 ; $FF: the drive keeps its step rate
PERCOM_CHANGES = * - single_percom

; Fills the DCB for a PERCOM block in the buffer of block X.
describe_percom:
        jsr     describe_sector
        lday    PERCOM_LENGTH
        stay    DBYTLO
        rts

; Sends format command A. The list of bad sectors comes into the buffer. Out: as drive_command.
send_format:
        pha
        jsr     describe_sector
        pla
        ldy     #FROM_DRIVE
        jmp     drive_command

; Fails unless the format's status in Y is good.
check_format:
        tya
        bmi     :+
        rts
:       cpy     #E_DRIVE_FAILED
        bne     @fail
        jsr     sense_density
        ldy     #E_DRIVE_FAILED
        lda     DVSTAT
        and     #STATUS_PROTECTED
        bne     @fail
        ldy     #E_BAD_SECTORS
@fail:  jmp     fail

; Fills the VTOC's buffer with the map of an empty disk of 720 sectors.
make_empty_vtoc:
        jsr     claim_vtoc
        ldy     #0
@byte:  lda     #0
        cpy     #LOWER_MAP
        bcc     :+
        cpy     #LOWER_MAP_END
        bcs     :+
        lda     #$FF
:       sta     VTOC_BUFFER,y
        iny
        bne     @byte
        sty     VTOC_BUFFER+LOWER_MAP+VTOC_SECTOR/8
        lda     #$7F                    ; 368 is the directory's last
        sta     VTOC_BUFFER+LOWER_MAP+VTOC_SECTOR/8+1
        lda     #$FF >> (BOOT_SECTORS + 1)
        sta     VTOC_BUFFER+LOWER_MAP
        lda     #2
        sta     VTOC_KIND
        lday    SINGLE_TOTAL
        stay    VTOC_TOTAL
        stay    VTOC_FREE
        rts

; Adds sectors 721 to 1023 to that map. As in DOS 2.5, 720 stays unused.
add_upper_half:
        ldy     #UPPER_MAP
        lda     #$7F
:       sta     VTOC_BUFFER,y
        lda     #$FF
        iny
        cpy     #UPPER_MAP_END
        bne     :-
        lday    ENHANCED_TOTAL
        stay    VTOC_TOTAL
        lday    ENHANCED_TOTAL - SINGLE_TOTAL
        stay    UPPER_FREE
        rts
