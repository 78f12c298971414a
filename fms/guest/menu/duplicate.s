; Function J: formats the target like the source, and copies every sector that the source's VTOC
; does not call free.

source_map      = names                 ; laid out like VTOC_BUFFER

        .segment "MENU_BSS"

source_drive:   .res 1
target_drive:   .res 1
density:        .res 1                  ; as XIO 253 takes it; 0 once the target is formatted
data_bytes:     .res 1
end_sector:     .res 2                  ; the one after the last
batch_sector:   .res 2                  ; the first of those that the buffer holds
sector:         .res 2
room:           .res 2                  ; bytes left in the buffer
batch_command:  .res 1
batch_direction: .res 1

        .segment "MENU"

menu_duplicate_disk:
        print   "Duplicate: from drive, to drive?", EOL
        jsr     read_answer
        jsr     parse_drive
        sta     source_drive
        jsr     parse_drive
        sta     target_drive
        jsr     name_drive
        lda     source_drive
        cmp     target_drive
        beq     @one_drive
        print   "Insert both disks"
        lda     #0
        jsr     wait_for_disk
        jmp     :+
@one_drive:
        lda     #$80
        sta     swapping
        jsr     want_source_disk
:       jsr     choose_buffer
        bit     memory_saved
        jmi     prompt                  ; the user said no, and a page is too little for a disk
        jsr     survey_source
        lday    1
        stay    sector
@batch: movw    sector, batch_sector
        jsr     want_source_disk
        lda     source_drive
        ldx     #DRIVE_READ
        ldy     #FROM_DRIVE
        jsr     transfer_batch
        jsr     want_target_disk
        lda     density
        beq     :+
        jsr     format_drive
        lda     #0
        sta     density
:       lda     target_drive
        ldx     write_command
        ldy     #TO_DRIVE
        jsr     transfer_batch
        bcc     @batch
        rts

; Finds the source's density and reads its map. A disk of another kind gets a map with nothing free.
survey_source:
        lda     source_drive
        and     #$0F
        jsr     ask_status
        sta     data_bytes
        jsr     set_sector_length
        jsr     check
        lday    FIRST_UPPER + 1
        stay    end_sector
        ldx     #AS_DOUBLE
        lda     DBYTHI
        bne     @known
        ldx     #AS_SINGLE
        bit     DVSTAT
        bpl     @known
        lday    1040 + 1
        stay    end_sector
        lday    source_map+UPPER_HALF
        stay    DBUFLO
        lday    UPPER_VTOC_SECTOR
        jsr     read_map
        ldx     #AS_ENHANCED
@known: stx     density
        lday    source_map
        stay    DBUFLO
        lday    VTOC_SECTOR
        jsr     read_map
        lda     source_map
        cmp     #2
        beq     @end
        lda     #0
        tay
:       sta     source_map,y
        iny
        bne     :-
@end:   rts

        .assert STATUS_ENHANCED = $80, error

; Reads the sector in A and Y, as the rest of the DCB describes.
read_map:
        stay    DAUX1
        lda     #DRIVE_READ
        ldy     #FROM_DRIVE
        jsr     drive_command
        jmp     check

; Moves the sectors from batch_sector on that fit the buffer: drive digit A, command X, direction Y.
; Out: `sector` follows them; C set if the disk is finished.
transfer_batch:
        and     #$0F
        sta     DUNIT
        stx     batch_command
        sty     batch_direction
        movw    batch_sector, sector
        movw    copy_start, DBUFLO
        lda     #0
        ldy     copy_pages
        stay    room
@next:  lda     sector
        cmp     end_sector
        lda     sector+1
        sbc     end_sector+1
        bcs     @end
        jsr     is_free
        bne     @skip
        jsr     describe_batch_sector
        sec
        lda     room
        sbc     DBYTLO
        sta     room
        lda     room+1
        sbc     DBYTHI
        sta     room+1
        bcc     @end
        lda     batch_command
        ldy     batch_direction
        jsr     drive_command
        jsr     check
        clc
        lda     DBUFLO
        adc     DBYTLO
        sta     DBUFLO
        lda     DBUFHI
        adc     DBYTHI
        sta     DBUFHI
@skip:  incw    sector
        jmp     @next
@end:   rts

; Puts `sector` and its length in the DCB.
describe_batch_sector:
        movw    sector, DAUX1
        ldx     data_bytes
        tay
        bne     :+
        lda     sector
        cmp     #BOOT_SECTORS + 1
        bcs     :+
        ldx     #SINGLE_DATA
:       txa
        jmp     set_sector_length

; Out: Z clear if the source's map calls `sector` free.
is_free:
        lda     sector+1
        cmp     #>UPPER_VTOC_SECTOR
        bcs     @unmapped
        sta     count
        lda     sector
        jsr     locate_map_bit
        bcc     :+
        lda     end_sector+1
        cmp     #>UPPER_VTOC_SECTOR
        bne     @unmapped
:       lda     source_map,y
        and     count
        rts
@unmapped:
        lda     #0
        rts
