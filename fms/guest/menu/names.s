; Wild cards in the menu: the files that fit the source pattern, and the names that each leads to.
; The list is made first, because the disk may change or be changed while the menu works through it.

MOST_NAMES      = 64

        .segment "MENU_BSS"

names:          .res MOST_NAMES * NAME_LENGTH
names_left:     .res 1
pattern_at:     .res 1
name_end:       .res 1

        .segment "MENU"

; Gives the source pattern the name *.* if it has none.
default_to_all:
        lda     specs+SOURCE_PATTERN+SPEC_NAME
        cmp     #EOL
        bne     @end
        ldx     #3
:       lda     all_files,x
        sta     specs+SOURCE_PATTERN+SPEC_NAME,x
        dex
        bpl     :-
@end:   rts

all_files:
        .byte   "*.*", EOL

; Opens the listing of the source pattern on channel 1.
open_source_listing:
        ldx     #CHANNEL_1
        lday    specs+SOURCE_PATTERN
        jsr     set_address
        lda     #MODE_LIST_MARKED
        jsr     open_channel
        jmp     check

; Reads the next line of that listing into `line`. Out: C set if it is the last, with the free sectors.
read_listing_line:
        ldx     #CHANNEL_1
        lday    line
        jsr     set_address
        lday    LINE_SIZE
        jsr     read_record
        jsr     check
        lda     line
        cmp     #'0'
        rts

; Lists the files that fit the source pattern, of which there must be one, and takes the first in hand.
collect_names:
        jsr     open_source_listing
        jsr     rewind_names
        lda     #0
        sta     names_left
@line:  jsr     read_listing_line
        bcs     @end
        ldy     #NAME_LENGTH - 1
:       lda     line+LINE_NAME,y
        sta     (current),y
        dey
        bpl     :-
        jsr     step_name
        inc     names_left
        bne     @line                   ; always
@end:   jsr     close_channel
        ldy     #E_NOT_FOUND
        lda     names_left
        jeq     abort
rewind_names:
        lday    names
        stay    current
        rts

; Takes the next name in hand. Out: Z set if there is none.
next_name:
        jsr     step_name
        dec     names_left
        rts

step_name:
        clc
        lda     current
        adc     #NAME_LENGTH
        sta     current
        bcc     :+
        inc     current+1
:       rts

; Out: C set if the source pattern has a wild card.
has_wild_card:
        ldx     #SPEC_NAME - 1
:       inx
        lda     specs+SOURCE_PATTERN,x
        cmp     #'*'
        beq     :+
        cmp     #'?'
        beq     :+
        cmp     #EOL
        bne     :-
        clc
:       rts

; Spells out the name in hand as the source file.
name_source:
        ldy     #SOURCE_PATTERN
        ldx     #SOURCE_FILE
        jsr     copy_device
        ; falls through

; Writes the name in hand at X in `specs`.
append_whole_name:
        ldy     #0
        lda     #STEM_LENGTH
        jsr     append_rest
        jsr     append_dot
        lda     #NAME_LENGTH
        jsr     append_rest
        jmp     end_spec

; Spells out the target file: its pattern, with the name in hand where that has wild cards or nothing.
name_target:
        ldy     #TARGET_PATTERN
        ldx     #TARGET_FILE
        jsr     copy_device
        sty     pattern_at
        lda     specs,y
        cmp     #EOL
        beq     append_whole_name
        ldy     #0
        lda     #STEM_LENGTH
        jsr     append_field
        cmp     #'.'
        bne     end_spec
        jsr     append_dot
        lda     #NAME_LENGTH
        jsr     append_field
        ; falls through

; Ends the specification at X, without a last dot.
end_spec:
        lda     specs-1,x
        cmp     #'.'
        bne     :+
        dex
:       lda     #EOL
        sta     specs,x
        rts

; Copies "D1:" from Y to X in `specs`, and advances both.
copy_device:
        lda     specs,y
        sta     specs,x
        inx
        iny
        cmp     #':'
        bne     copy_device
        rts

; Appends one field of the target pattern, with offsets Y up to A of the name in hand for its wild cards.
; Out: A = the character that ended it.
append_field:
        sta     name_end
@next:  sty     count
        ldy     pattern_at
        inc     pattern_at
        lda     specs,y
        ldy     count
        cmp     #'.'
        beq     @end
        cmp     #EOL
        beq     @end
        cpy     name_end
        bcs     @next
        cmp     #'*'
        bne     :+
        lda     name_end
        jsr     append_rest
        jmp     @next
:       cmp     #'?'
        bne     :+
        lda     (current),y
:       jsr     append_character
        jmp     @next
@end:   rts

; Appends offsets Y up to A of the name in hand.
append_rest:
        sta     name_end
:       lda     (current),y
        jsr     append_character
        cpy     name_end
        bcc     :-
        rts

; Appends the dot. Out: Y = the offset of the extension.
append_dot:
        ldy     #STEM_LENGTH - 1
        lda     #'.'
        ; falls through

; Appends A unless it is a space, and advances Y.
append_character:
        cmp     #' '
        beq     :+
        sta     specs,x
        inx
:       iny
        rts

; Prints the source file's specification, without ending the line.
print_source:
        ldy     #SOURCE_FILE
:       lda     specs,y
        cmp     #EOL
        beq     :+
        sty     pattern_at
        jsr     print_character
        ldy     pattern_at
        iny
        bne     :-                      ; always
:       rts
