; Functions C and O: copying files, between devices or between two disks in one drive.

        .segment "MENU_BSS"

small_buffer:   .res 256
copy_start:     .res 2                  ; the buffer that a copy may use
copy_pages:     .res 1
source_channel: .res 1
target_channel: .res 1
swapping:       .res 1                  ; $80 if source and target take turns in one drive
source_status:  .res 1
target_is_open: .res 1

        .segment "MENU"

; C. The option /A appends.
menu_copy:
        print   "Copy: from, to?", EOL
        jsr     read_answer
        jsr     parse_source
        jsr     parse_target
        lda     #0
        sta     swapping
        lda     option
        pha
        jsr     choose_buffer
        pla
        sta     option
        lda     specs+SOURCE_PATTERN
        cmp     #'D'
        beq     copy_matches
        ldx     #2 * SPEC_SIZE - 1
:       lda     specs+SOURCE_PATTERN,x
        sta     specs+SOURCE_FILE,x
        dex
        bpl     :-
        jmp     copy_file

; O.
menu_duplicate_file:
        print   "Duplicate which files?", EOL
        jsr     read_answer
        jsr     parse_source
        lda     #0
        sta     cursor
        jsr     parse_target
        jsr     choose_buffer
        lda     #$80
        sta     swapping
        jsr     want_source_disk
        ; falls through

; Copies each file that fits the source pattern. As in DOS 2, wild cards pass over *.SYS.
copy_matches:
        jsr     collect_names
@file:  jsr     name_source
        jsr     name_target
        jsr     has_wild_card
        bcc     @copy
        ldy     #NAME_LENGTH - 1
:       lda     (current),y
        cmp     system_name,y
        bne     @announce
        dey
        cpy     #STEM_LENGTH
        bcs     :-
        bcc     @next                   ; always
@announce:
        jsr     print_source
        jsr     print_eol
@copy:  jsr     refuse_same_file
        jsr     copy_file
@next:  jsr     next_name
        bne     @file
        rts

; Opening the target would delete a source of the same name.
refuse_same_file:
        bit     swapping
        bmi     @end
        lda     option
        cmp     #'A'
        beq     @end
        ldx     #$FF
:       inx
        lda     specs+SOURCE_FILE,x
        cmp     specs+TARGET_FILE,x
        bne     @end
        cmp     #EOL
        bne     :-
        print   "That is the same file. Use O", EOL
        jmp     prompt
@end:   rts

; Copies the source file to the target file, which is not touched before the source has been read from.
copy_file:
        jsr     want_source_disk
        ldx     #0
        stx     target_is_open
        lda     specs+SOURCE_FILE
        cmp     #'E'
        beq     :+
        ldx     #CHANNEL_1
        lday    specs+SOURCE_FILE
        jsr     open_to_read
        jsr     check
:       stx     source_channel
@part:  jsr     want_source_disk
        ldx     source_channel
        jsr     address_copy_buffer
        lda     #0
        ldy     copy_pages
        jsr     read_bytes
        sty     source_status
        cpy     #E_END_OF_FILE
        beq     :+
        jsr     check
:       lda     ICBLH,x
        pha
        lda     ICBLL,x
        pha
        jsr     want_target_disk
        lda     target_is_open
        bne     :+
        inc     target_is_open
        ldy     #TARGET_FILE
        jsr     open_target
:       ldx     target_channel
        jsr     address_copy_buffer
        pla
        sta     count
        pla
        tay
        ora     count
        beq     :+
        lda     count
        jsr     write_bytes
        jsr     check
:       lda     source_status
        cmp     #OK
        beq     @part
        ldx     #CHANNEL_1
        jsr     close_channel
        ; falls through

; Closes what open_target has opened.
close_target:
        ldx     #CHANNEL_2
        jsr     close_channel
        jmp     check

; Opens the specification at Y for output, or with the option /A for appending. The screen is
; already open. Out: X = target_channel.
open_target:
        ldx     #0
        lda     specs,y
        cmp     #'E'
        beq     @end
        ldx     #CHANNEL_2
        jsr     address_spec
        lda     #MODE_WRITE
        ldy     option
        cpy     #'A'
        bne     :+
        lda     #MODE_APPEND
:       jsr     open_channel
        jsr     check
@end:   stx     target_channel
        rts

; Sets the buffer of channel X to the one that choose_buffer has found.
address_copy_buffer:
        lda     copy_start
        ldy     copy_start+1
        jmp     set_address

; Takes all memory above the menu for copying, but asks first if MEM.SAV is keeping a program alive.
choose_buffer:
        bit     memory_saved
        bpl     @large
        print   "Use all memory, and lose the program", EOL, "in it"
        jsr     ask_yes
        bne     @small
        asl     memory_saved
        jsr     spoil_memory
@large: lda     MEMTOP+1
        sec
        sbc     #>MENU_END
        bcc     @small
        beq     @small
        tax
        lday    MENU_END
        bne     :+                      ; always
@small: ldx     #1
        lday    small_buffer
:       stay    copy_start
        stx     copy_pages
        rts

; While swapping, these ask for a disk unless it is in the drive. Bit 6 of `swapping` is set for the source.
want_source_disk:
        bit     swapping
        bpl     no_swap
        bvs     no_swap
        print   "Insert the source disk"
        lda     #$C0
        bne     wait_for_disk           ; always
want_target_disk:
        bit     swapping
        bvc     no_swap
        print   "Insert the target disk"
        lda     #$80
wait_for_disk:
        sta     swapping
wait_for_return:
        print   ", press RETURN", EOL
        jmp     read_line
no_swap:
        rts
