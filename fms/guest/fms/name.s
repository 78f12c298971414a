; File names, from a program's "D2:NAME.EXT" to the eleven characters of a directory entry.

        .segment "VARIABLES"

name:           .res NAME_LENGTH        ; padded with spaces; '?' matches any character

field_end = count

        .segment "FMS"

; Reads the name that follows the device in CIO's buffer. Out: as parse_next_name.
parse_name:
        ldy     #1
        lda     #':'
        cmp     (ICBALZ),y
        beq     parse_next_name
        iny
        cmp     (ICBALZ),y
        bne     bad_name
        ; falls through

; Reads into `name` from offset Y + 1. Characters beyond the eighth, or the third of the extension,
; are dropped. Out: Y = the offset of the character that ended the name.
parse_next_name:
        txa
        pha
        ldx     #NAME_LENGTH
        lda     #' '
:       sta     name-1,x
        dex
        bne     :-
        lda     #STEM_LENGTH
        jsr     parse_field
        cmp     #'.'
        bne     :+
        ldx     #STEM_LENGTH
        lda     #NAME_LENGTH
        jsr     parse_field
:       pla
        tax
        lda     name
        cmp     #' '
        beq     bad_name
        rts

; Fails if `name` starts with a digit. DOS 2.0 refuses such a name and DOS 2.5 makes it, so we only find it.
require_letter_first:
        lda     name
        cmp     #'?'
        bcc     bad_name
        rts

bad_name:
        raise   E_NAME

; Fills `name` from X up to A, reading from offset Y + 1. Out: A = the character that ended the field.
parse_field:
        sta     field_end
@next:  iny
        beq     bad_name
        lda     (ICBALZ),y
        cmp     #'*'
        beq     @rest
        cmp     #'?'
        beq     @keep
        cmp     #'0'
        bcc     @end
        cmp     #'9' + 1
        bcc     @keep
        cmp     #'A'
        bcc     @end
        cmp     #'Z' + 1
        bcs     @end
@keep:  cpx     field_end
        bcs     @next
        sta     name,x
        inx
        bne     @next                   ; always
@rest:  cpx     field_end
        bcs     @next
        lda     #'?'
        sta     name,x
        inx
        bne     @rest                   ; always
@end:   rts

; Out: Z set if the current entry fits `name`.
match_name:
        ldy     #ENTRY_NAME + NAME_LENGTH - 1
@next:  lda     name-ENTRY_NAME,y
        cmp     #'?'
        beq     :+
        cmp     (entry),y
        bne     @end
:       dey
        cpy     #ENTRY_NAME - 1
        bne     @next
@end:   rts
