; The file DOS.SYS, and the boot record that points to it.

        .import __VARIABLES_RUN__

        .segment "FMS"

system_name:
        .byte   "DOS     SYS"

; Out: Z set if the current entry is DOS.SYS.
is_system_file:
        ldy     #ENTRY_NAME + NAME_LENGTH
:       dey
        lda     (entry),y
        cmp     system_name-ENTRY_NAME,y
        bne     :+
        cpy     #ENTRY_NAME
        bne     :-
:       rts

; Writes the DOS in memory to block X, and makes the disk boot it. As in DOS 2, opening DOS.SYS
; for output is all that a program has to do.
write_system:
        lday    handler_table
        stay    pointer
@byte:  jsr     make_room
        ldy     #0
        lda     (pointer),y
        jsr     store_byte
        incw    pointer
        lda     pointer
        cmp     #<__VARIABLES_RUN__
        lda     pointer+1
        sbc     #>__VARIABLES_RUN__
        bcc     @byte
        lda     file_first,x
        ldy     file_first+1,x
        stay    dos_first_sector
        lda     #1
        sta     has_dos
        ; falls through

; Writes the boot record in memory, with the user's settings, to the disk of block X.
write_boot_record:
        lda     file_capacity,x
        sta     boot_data_bytes
        jsr     describe_boot_sector
        lday    boot_record
        jsr     set_buffer
@sector:
        jsr     write_described
        lda     DBUFLO
        eor     #128
        sta     DBUFLO
        bne     :+
        inc     DBUFHI
:       inc     DAUX1
        lda     DAUX1
        cmp     #BOOT_SECTORS + 1
        bne     @sector
        jmp     succeed

; Fills the DCB for sector 1, which has 128 bytes in any density, and the buffer of block X.
describe_boot_sector:
        jsr     describe_sector
        lday    1
        jsr     set_sector
        lda     #SINGLE_DATA
        jmp     set_sector_length

; If the current entry is DOS.SYS, these tell the disk's boot record that it is gone, or where it is.
; A boot record that is not of the DOS 2 kind is left alone.
disown_system_file:
        lda     #0
        beq     update_boot_record      ; always
adopt_system_file:
        lda     #1
update_boot_record:
        sta     data_byte
        jsr     is_system_file
        bne     @end
        jsr     describe_boot_sector
        jsr     read_described
        ldy     #BOOT_SIGNATURE_LENGTH - 1
:       lda     (buffer),y
        cmp     boot_record,y
        bne     @end
        dey
        bpl     :-
        ldy     #ENTRY_FIRST + 1
        lda     (entry),y
        pha
        dey
        lda     (entry),y
        ldy     #<dos_first_sector
        sta     (buffer),y
        iny
        pla
        sta     (buffer),y
        ldy     #<has_dos
        lda     data_byte
        sta     (buffer),y
        jmp     write_described
@end:   rts
