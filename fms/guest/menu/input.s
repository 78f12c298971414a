; The user's answers: lines, and the drives, addresses and file specifications in them.

LINE_SIZE       = 121                   ; the editor's longest
SPEC_SIZE       = 32
SPEC_UNIT       = 1                     ; a specification is always spelt out as "D1:NAME"
SPEC_NAME       = 3

; Offsets in `specs`.
SOURCE_PATTERN  = 0
TARGET_PATTERN  = SPEC_SIZE
SOURCE_FILE     = 2 * SPEC_SIZE
TARGET_FILE     = 3 * SPEC_SIZE

        .segment "MENU_BSS"

line:           .res LINE_SIZE
cursor:         .res 1
specs:          .res 4 * SPEC_SIZE
option:         .res 1                  ; the letter after a slash
address:        .res 2

        .segment "MENU"

; Reads a line from the screen editor. BREAK leads back to the prompt.
read_line:
        ldx     #0
        stx     cursor
        stx     option
        lday    line
        jsr     set_address
        lday    LINE_SIZE
        jsr     read_record
        tya
        jmi     prompt
        rts

; Like read_line, but an empty line also leads back to the prompt.
read_answer:
        jsr     read_line
        jsr     peek_character
        jeq     prompt
        rts

; Out: A = the line's next character that is no space, in capitals; Z set at the end. Keeps X.
peek_character:
        ldy     cursor
        lda     line,y
        cmp     #EOL
        beq     @end
        and     #$7F
        cmp     #' '
        bne     :+
        inc     cursor
        bne     peek_character          ; always
:       cmp     #'a'
        bcc     :+
        and     #$5F
:       cmp     #EOL
@end:   rts

; Like peek_character, and steps past it.
next_character:
        jsr     peek_character
        beq     :+
        inc     cursor
:       rts

; Like next_character, but Z is also set by a comma or a slash. The letter after a slash becomes `option`.
next_in_field:
        jsr     next_character
        beq     @end
        cmp     #','
        beq     @end
        cmp     #'/'
        bne     @end
        jsr     next_character
        sta     option
:       jsr     next_in_field
        bne     :-
@end:   rts

; Read the next field of the line as the source or the target pattern.
parse_source:
        ldx     #SOURCE_PATTERN
        beq     parse_spec              ; always
parse_target:
        ldx     #TARGET_PATTERN
        ; falls through

; Reads the next field into the specification at X. The device is D1: unless the field names one.
parse_spec:
        stx     address
        lda     #'D'
        sta     specs,x
        lda     #'1'
        sta     specs+SPEC_UNIT,x
        lda     #':'
        sta     specs+SPEC_UNIT+1,x
@next:  jsr     next_in_field
        beq     @end
        cmp     #':'
        beq     @device
        sta     specs+SPEC_NAME,x
        inx
        txa
        and     #SPEC_SIZE - 1
        cmp     #SPEC_SIZE - SPEC_NAME
        bcc     @next
@bad:   ldy     #E_NAME
        jmp     abort
@end:   lda     #EOL
        sta     specs+SPEC_NAME,x
        rts

@device:                                ; what was taken for the name is a letter, a digit or both
        ldy     address
        cpx     address
        beq     @next
        lda     specs+SPEC_NAME-1,x
        cmp     #'9' + 1
        bcs     @letter
        sta     specs+SPEC_UNIT,y
        dex
        cpx     address
        beq     @next
        lda     specs+SPEC_NAME-1,x
@letter:
        sta     specs,y
        dex
        cpx     address
        beq     @next
        bne     @bad                    ; always

; Reads a field such as "2", "D2" or "D2:". Out: A = the digit.
parse_drive:
        jsr     next_in_field
        cmp     #'D'
        bne     :+
        jsr     next_in_field
:       cmp     #'1'
        bcc     @bad
        cmp     #'8' + 1
        bcs     @bad
        pha
:       jsr     next_in_field
        beq     :+
        cmp     #':'
        beq     :-
@bad:   ldy     #E_DRIVE_NUMBER
        jmp     abort
:       pla
        rts

; Reads a field of hex digits. Out: A and Y = its value; C set if it was empty.
parse_optional_address:
        ldx     #0
        stx     address
        stx     address+1
@next:  jsr     next_in_field
        beq     @end
        cmp     #'$'
        beq     @next
        sec
        sbc     #'0'
        cmp     #10
        bcc     :+
        sbc     #'A' - '0'
        cmp     #6
        bcs     bad_address
        adc     #10
:       ldy     #4
:       asl     address
        rol     address+1
        bcs     bad_address
        dey
        bne     :-
        ora     address
        sta     address
        ldx     #$FF
        bne     @next                   ; always
@end:   lda     address
        ldy     address+1
        inx
        clc
        beq     :+
        sec
:       rts

; The same for a field that must be there.
parse_address:
        jsr     parse_optional_address
        bcs     bad_address
        rts

bad_address:
        print   "Give hex addresses, lowest first", EOL
        jmp     prompt

; Ends a question, and goes back to the prompt unless the answer is Y.
confirm:
        jsr     ask_yes
        jne     prompt
        rts

; Ends a question. Out: Z set if the answer is Y.
ask_yes:
        print   "? Y for yes", EOL
        jsr     read_line
        jsr     next_character
        cmp     #'Y'
        rts
