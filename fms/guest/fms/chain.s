; A file's chain of sectors. Each ends with the file's number, the next sector and its count of data bytes.

        .segment "VARIABLES"

steps_left:     .res 2                  ; before a walk along a chain must be going in a circle

        .segment "FMS"

; Makes the current entry's first sector the next of block X.
rewind_chain:
        lday    -UPPER_VTOC_SECTOR
        stay    steps_left
        ldy     #ENTRY_FIRST
        lda     (entry),y
        sta     file_next,x
        iny
        lda     (entry),y
        sta     file_next+1,x
        rts

; Like load_next_sector, for a walk that began with rewind_chain and must end.
follow_chain:
        incw    steps_left
        beq     broken_chain
        ; falls through

; Reads the next sector of block X. After a failure the buffer is empty, and the same sector is next.
load_next_sector:
        jsr     step_to_next
        sta     file_limit,x
        jsr     read_sector
        ldy     file_capacity,x
        lda     (buffer),y
        eor     file_number,x
        cmp     #4
        bcs     broken_chain
        sta     file_next+1,x
        iny
        lda     (buffer),y
        sta     file_next,x
        iny
        lda     (buffer),y
        cpy     #128
        bcs     :+
        and     #$7F                    ; the top bit may mark a short sector
:       cmp     file_capacity,x
        bcc     :+
        lda     file_capacity,x
:       sta     file_limit,x
        rts

broken_chain:
        raise   E_FILE_NUMBER

; Makes the next sector the current one, at its start. Out: A = 0.
step_to_next:
        movw    file_next, file_sector, x
        lda     #0
        sta     file_position,x
        rts

; Starts to fill the sector that allocate_sector has found.
begin_new_sector:
        lda     file_capacity,x
        sta     file_limit,x
        jsr     step_to_next
        ; falls through

; Makes the current sector the last.
end_chain:
        lda     #0
        sta     file_next,x
        sta     file_next+1,x
        rts

; Writes a new sector, which holds the bytes before the position.
store_new_sector:
        lda     file_position,x
        jsr     store_with_link
        inc     file_count,x
        bne     :+
        inc     file_count+1,x
:       rts

; Writes the current sector, with A data bytes and a link to file_next.
store_with_link:
        pha
        ldy     file_capacity,x
        lda     file_next+1,x
        ora     file_number,x
        sta     (buffer),y
        iny
        lda     file_next,x
        sta     (buffer),y
        iny
        pla
        sta     (buffer),y
        jmp     write_sector

; Writes the current sector back if an update has changed it.
store_if_changed:
        lda     file_state,x
        bpl     :+
        jsr     write_sector
        lda     #0
        sta     file_state,x
:       rts

        .segment "BOOT"                 ; which has a few bytes to spare

; Out: Z clear if block X has a next sector.
has_next_sector:
        lda     file_next,x
        ora     file_next+1,x
        rts
