; The map of free sectors. One disk's map is in memory at a time, and stays there while a file is being
; written to that disk. In enhanced density, sector 1024 fills the second half of the buffer.

VTOC_KIND       = VTOC_BUFFER           ; 2; MyDOS counts on from there for its larger maps
VTOC_TOTAL      = VTOC_BUFFER + 1
VTOC_FREE       = VTOC_BUFFER + 3
LOWER_MAP       = 10                    ; offsets in the buffer; a set bit is a free sector
LOWER_MAP_END   = LOWER_MAP + FIRST_UPPER / 8
UPPER_HALF      = 128
MIRROR_LENGTH   = 84                    ; sector 1024 starts with a copy of the end of the lower map
UPPER_MAP       = UPPER_HALF + MIRROR_LENGTH
UPPER_MAP_END   = UPPER_MAP + (UPPER_VTOC_SECTOR - FIRST_UPPER) / 8
UPPER_FREE      = VTOC_BUFFER + UPPER_MAP_END
SINGLE_TOTAL    = 707
ENHANCED_TOTAL  = 1010

vtoc_drive      = file_drive + VTOC_BLOCK       ; 0 while the buffer is empty
vtoc_state      = file_state + VTOC_BLOCK
first_candidate = file_page + VTOC_BLOCK        ; the map has nothing free before this offset

        .segment "FMS"

; Empties the buffer unless a file is being written to its disk. Keeps Y.
forget_idle_vtoc:
        tya
        pha
        ldy     #CHANNEL_END - 16
@block: lda     file_mode,y
        and     #MODE_UPDATE
        cmp     #MODE_WRITE
        bne     :+
        lda     file_drive,y
        cmp     vtoc_drive
        beq     @end
:       jsr     previous_block
        bpl     @block
        lda     #0
        sta     vtoc_drive
        sta     vtoc_state
@end:   pla
        tay
        rts

; Brings the map of block X's disk into the buffer.
load_vtoc:
        lda     file_drive,x
        cmp     vtoc_drive
        beq     @end
        jsr     claim_vtoc
        jsr     describe_vtoc
        jsr     read_described
        jsr     is_enhanced
        bne     :+
        jsr     describe_upper_vtoc
        jsr     read_described
:       lda     file_drive,x
        sta     vtoc_drive
@end:   rts

; Like load_vtoc, but refuses a map that we would misread.
load_vtoc_for_change:
        jsr     load_vtoc
        lda     VTOC_KIND
        cmp     #3
        bcs     :+
        rts
:       raise   E_FOREIGN_DISK

; Writes out what the buffer holds, and readies it for the disk of block X.
claim_vtoc:
        jsr     flush_vtoc
        lda     #0
        sta     vtoc_drive
        lda     file_capacity,x
        sta     file_capacity+VTOC_BLOCK
        rts

; Writes the map back if it has changed.
flush_vtoc:
        lda     #LOWER_MAP              ; this follows every deletion and precedes every new map
        sta     first_candidate
        bit     vtoc_state
        bpl     @end
        txa
        pha
        ldx     #VTOC_BLOCK
        jsr     describe_vtoc
        jsr     write_described
        jsr     is_enhanced
        bne     @done
        ldy     #MIRROR_LENGTH - 1
:       lda     VTOC_BUFFER+LOWER_MAP_END-MIRROR_LENGTH,y
        sta     VTOC_BUFFER+UPPER_HALF,y
        dey
        bpl     :-
        jsr     describe_upper_vtoc
        jsr     write_described
@done:  asl     vtoc_state
        pla
        tax
@end:   rts

; Fill the DCB for sector 360, or 1024, on the drive of block X.
describe_vtoc:
        jsr     describe_sector
        lday    VTOC_BUFFER
        jsr     set_buffer
        lday    VTOC_SECTOR
        jmp     set_sector
describe_upper_vtoc:
        lday    VTOC_BUFFER + UPPER_HALF        ; follows describe_vtoc
        jsr     set_buffer
        lday    UPPER_VTOC_SECTOR
        jmp     set_sector

; Out: Z set if the map in the buffer has an upper half.
is_enhanced:
        lda     file_capacity+VTOC_BLOCK
        cmp     #SINGLE_DATA
        bne     :+
        lda     VTOC_TOTAL+1
        cmp     #>ENHANCED_TOTAL
:       rts

; Takes the lowest free sector, as file_next of block X.
allocate_sector:
        jsr     load_vtoc_for_change
        ldy     first_candidate
@byte:  cpy     #LOWER_MAP_END
        bne     :+
        jsr     is_enhanced
        bne     @full
        ldy     #UPPER_MAP
:       lda     VTOC_BUFFER,y
        bne     @found
        iny
        cpy     #UPPER_MAP_END
        bne     @byte
@full:  raise   E_DISK_FULL

@found: sty     first_candidate
        lda     #LOWER_MAP
        cpy     #UPPER_HALF
        bcc     @take
        lda     file_state,x
        ora     #STATE_UPPER
        sta     file_state,x
        lda     #UPPER_MAP - FIRST_UPPER / 8
@take:  sta     count                   ; the offset that sector 0 would have
        tya
        sec
        sbc     count
        sta     file_next,x
        lda     #0
        .repeat 3
        asl     file_next,x
        rol     a
        .endrepeat
        sta     file_next+1,x
        lda     #$80
        sta     count
:       and     VTOC_BUFFER,y
        bne     :+
        inc     file_next,x
        lsr     count
        lda     count
        bne     :-                      ; always
:       jsr     flip_map_bit
        lda     #<-1
        pha
        bne     add_to_free_count       ; always

; Gives back file_sector of block X, unless it is free already or beyond the map.
free_sector:
        lda     file_sector+1,x
        sta     count
        lda     file_sector,x
        jsr     locate_map_bit
        bcc     :+
        jsr     is_enhanced
        bne     map_done
:       lda     count
        and     VTOC_BUFFER,y
        bne     map_done
        lda     count
        jsr     flip_map_bit
        lda     #0
        pha
        lda     #1
        ; falls through

; Adds a word, low byte in A and high byte on the stack, to the free count at offset Y.
add_to_free_count:
        clc
        adc     VTOC_BUFFER,y
        sta     VTOC_BUFFER,y
        pla
        adc     VTOC_BUFFER+1,y
        sta     VTOC_BUFFER+1,y
map_done:
        rts

; Finds a sector below 1024, low byte in A and high byte in `count`, in the map.
; Out: Y = the offset, `count` = the bit, C set in the upper half.
locate_map_bit:
        pha
        .repeat 3
        lsr     count
        ror     a
        .endrepeat
        cmp     #FIRST_UPPER / 8
        bcc     :+
        adc     #UPPER_MAP - LOWER_MAP_END - 1
:       adc     #LOWER_MAP
        sta     count
        pla
        and     #7
        tay
        lda     map_bits,y
        ldy     count
        sta     count
        cpy     #UPPER_HALF
        rts

; Flips bit A of the map at offset Y. Out: Y = the offset of the free count that goes with it.
flip_map_bit:
        eor     VTOC_BUFFER,y
        sta     VTOC_BUFFER,y
        lda     #STATE_CHANGED
        sta     vtoc_state
        cpy     #UPPER_HALF
        ldy     #VTOC_FREE - VTOC_BUFFER
        bcc     :+
        ldy     #UPPER_FREE - VTOC_BUFFER
:       rts

; Out: A and Y = the free sectors of block X's disk.
count_free_sectors:
        jsr     load_vtoc
        jsr     is_enhanced
        beq     :+
        lda     VTOC_FREE
        ldy     VTOC_FREE+1
        rts
:       clc
        lda     VTOC_FREE
        adc     UPPER_FREE
        pha
        lda     VTOC_FREE+1
        adc     UPPER_FREE+1
        tay
        pla
        rts

        .segment "BOOT"                 ; which has a few bytes to spare

map_bits:
        .byte   $80, $40, $20, $10, $08, $04, $02, $01
