; Functions H, I, P and Q: writing the DOS to a disk, and formatting.

        .segment "MENU"

; H.
menu_write_dos:
        print   "Write DOS to"
        jsr     ask_drive
        print   "Write DOS to "
        jsr     confirm_drive
        ldx     #dos_file - system_files
        jsr     create_system_file
        jsr     close_target
        ldx     #menu_file - system_files
        jsr     create_system_file
        lday    menu_header
        jsr     set_address
        lday    BINARY_HEADER
        jsr     write_bytes
        jsr     check
        jsr     address_menu
        lday    MENU_CODE_SIZE
        jsr     write_bytes
        jsr     check
        jmp     close_target

; Opens the file at X in system_files, on the chosen drive. Out: X = the channel.
create_system_file:
        ldy     #SOURCE_FILE + SPEC_NAME
:       lda     system_files,x
        sta     specs,y
        inx
        iny
        cmp     #EOL
        bne     :-
        ldy     #SOURCE_FILE
        jmp     open_target

system_files:
dos_file:
        .byte   "DOS.SYS", EOL
menu_file:
        .byte   "DUP.SYS", EOL

; I, P and Q.
menu_format:
        lda     #0
        beq     ask_and_format          ; always
menu_format_single:
        lda     #AS_SINGLE
        bne     ask_and_format          ; always
menu_format_double:
        lda     #AS_DOUBLE
ask_and_format:
        pha
        print   "Format"
        jsr     ask_drive
        print   "Erase all of "
        jsr     confirm_drive
        pla
        ; falls through

; Formats the chosen drive in density A, or for 0 in the best that it has.
format_drive:
        sta     ICAX1+CHANNEL_2
        tay
        lda     #FORMAT
        cpy     #0
        beq     :+
        lda     #FORMAT_AS
:       ldy     #SOURCE_FILE
        jmp     command_on_spec

; Ends a question, and chooses the drive that the user answers.
ask_drive:
        print   " which drive?", EOL
        jsr     read_answer
        jsr     parse_drive
        ; falls through

; Chooses the drive whose digit is in A: the source file becomes "Dn:".
name_drive:
        sta     specs+SOURCE_FILE+SPEC_UNIT
        lda     #'D'
        sta     specs+SOURCE_FILE
        lda     #':'
        sta     specs+SOURCE_FILE+SPEC_UNIT+1
        lda     #EOL
        sta     specs+SOURCE_FILE+SPEC_NAME
        rts

; Ends a question with the chosen drive, and goes back to the prompt unless the answer is Y.
confirm_drive:
        jsr     print_source
        jmp     confirm
