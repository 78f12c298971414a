; How the menu reports a failure: the status code, and what it means.

        .segment "MENU"

; Returns if the status in Y is good. Keeps X.
check:  tya
        bmi     abort
        rts

; Reports status Y and goes back to the prompt.
abort:  cpy     #E_BREAK
        beq     @end
        tya
        pha
        pha
        print   "ERROR 1"
        pla
        sec
        sbc     #100
        ldx     #'0' - 1
:       inx
        sbc     #10
        bcs     :-
        adc     #'0' + 10
        pha
        txa
        jsr     print_character
        pla
        jsr     print_character
        pla
        jsr     explain
        jsr     print_eol
@end:   jmp     prompt

; Prints the meaning of status A, if the table has it.
explain:
        ldy     #0
:       ldx     meanings,y
        beq     @end
        iny
        cmp     meanings-1,y
        bne     :-
        lda     #' '
@next:  sty     cursor
        jsr     print_character
        ldy     cursor
        iny
        lda     meanings-1,y
        beq     @end
        bpl     @next
@end:   rts

print_eol:
        lda     #EOL
        jmp     print_character

meanings:
        .byte   E_NO_DEVICE, "no such device"
        .byte   E_TIMEOUT, "no answer"
        .byte   E_NAK, "drive cannot do that"
        .byte   E_DRIVE_FAILED, "protected or bad disk"
        .byte   E_DRIVE_NUMBER, "no such drive"
        .byte   E_DISK_FULL, "disk full"
        .byte   E_FOREIGN_DISK, "not a DOS 2 disk"
        .byte   E_FILE_NUMBER, "damaged file"
        .byte   E_NAME, "bad name"
        .byte   E_LOCKED, "file locked"
        .byte   E_DIRECTORY_FULL, "directory full"
        .byte   E_NOT_FOUND, "no such file"
        .byte   E_BAD_SECTORS, "bad disk"
        .byte   E_NOT_BINARY, "not a program"
        .byte   0
        .assert * - meanings <= 256, error
