; Formatting: writes the tracks inward, and verifies them outward.
; A track takes two periods of the timer: one to seek, which ends in the index pulse that starts the writing,
; and one to write. That is more than a turn, so the end of a track overwrites part of its lead-in.

PERIOD_COUNTS   = 210           ; of 1024 cycles: 215.04 ms
FIRST_COUNTS    = 2             ; track 0 needs no seek
CHECK_US        = 1000          ; from the restore to the look at the door and the notch

FM_LEAD_IN      = 174
MFM_LEAD_IN     = 402

; Hands the controller `count` (up to 256) copies of `value`. Each may be an operand of any mode.
.macro write_run count, value
        lda value
        ldx count
        jsr write_bytes
.endmacro

.macro write_id_field
        write_run #1, #ID_MARK
        write_run #1, track
        write_run #1, #0
        write_run #1, {sector_order,y}
        write_run #1, size_code
        write_run #1, #WRITE_CRC
.endmacro

.macro write_data_field
        write_run #1, #DATA_MARK
        write_run sector_size, #BLANK
        write_run #1, #WRITE_CRC
.endmacro

        .code

format_ed_command:
        jsr prepare_enhanced

; Formats as prepared, and sends the result and the frame. There is never a list of bad sectors.
format_and_report:
        jsr format_disk
        php
        jsr send_result
        lda #$FF
        ldx sector_size
@fill:  dex
        sta buffer,x
        bne @fill
        plp
    .if !US_DOUBLER
        bcc @send
        stx buffer
        stx buffer + 1
    .endif
@send:  ldx sector_size
        jsr select_buffer
        jmp send_frame

prepare_enhanced:
        lda #STATUS_ENHANCED

; Prepares a whole disk of the density in A, in the drive's own order of sectors.
prepare_format:
        jsr set_density
        lda #TRACKS
        sta format_tracks
        jsr density_index
        ldy order_offsets,x
        ldx #0
@copy:  lda sector_orders,y
        sta sector_order,x
        iny
        inx
        cpx track_sectors
        bne @copy
        stx format_sectors
        rts

; Returns X as 0, 1 or 2 for single, enhanced or double density.
density_index:
        ldx #0
        lda density
        beq @done
        bmi @enhanced
        inx
@enhanced:
        inx
@done:  rts

; Writes `format_tracks` tracks, with the `format_sectors` sectors of `sector_order`. Sets the carry for a
; failure.
format_disk:
        jsr density_index
        lda gap_lengths,x
        sta gap_bytes
        txa
        lsr a
        sta size_code
        jsr spin_up_anyway
        jsr restore
        wait_us CHECK_US
        jsr save_type_1_status
        cmp #FDC_PROTECTED      ; or not ready
        bcs @done
        lda #0
        sta track
        lda #FIRST_COUNTS
        sta INDEX_TIMER_1024
@write: jsr seek
        jsr write_track
        bcs @done
        inc track
        lda track
        cmp format_tracks
        bne @write

@verify:
        dec track
        jsr seek
        jsr verify_track
        bcs @done
        lda track
        bne @verify
@done:  rts

verify_track:
        ldy #0
@slot:  sty slot
        lda sector_order,y
        sta sector
        jsr verify_sector
        bcs @done
        ldy slot
        iny
        cpy format_sectors
        bne @slot
        clc
@done:  rts

; The timer is running to the pulse that starts the track. Returns with it running to the next track's.
write_track:
        lda #FDC_WRITE_TRACK
        jsr start_controller
@request:
        bit PORTA
        bmi @first
        lda FDC_STATUS
        lsr a
        bcs @request
        jmp finish
@first: lda #0
        tay
        ldx density
        beq @load
        lda #MFM_GAP
@load:  sta FDC_DATA
        ldx #PERIOD_COUNTS
@index: bit PORTA
        bvs @index
        sta FDC_DATA
        stx INDEX_TIMER_1024
        tax
        bne @mfm
        jsr write_fm_sectors
        jmp @fill
@mfm:   jsr write_mfm_sectors
@fill:  bit PORTA
        bvc @end
        bpl @fill
        sta FDC_DATA
        bmi @fill               ; always
@end:   pad 36                  ; for revision K's skew of 13.47 ms from track to track
        lda #PERIOD_COUNTS
        sta INDEX_TIMER_1024
        jmp finish

; Both start with Y at 0, and return with the byte for the rest of the track in A.
write_fm_sectors:
        write_run #FM_LEAD_IN - 2, #$00
        write_run #1, #INDEX_MARK
        write_run #16, #$00
@sector:
        write_run #6, #$00
        write_id_field
        write_run #17, #$00
        write_data_field
        write_run gap_bytes, #$00
        iny
        cpy format_sectors
        bne @sector
        rts

write_mfm_sectors:
        write_run #<256, #MFM_GAP
        write_run #MFM_LEAD_IN - 256 - 2, #MFM_GAP
        write_run #12, #$00
        write_run #3, #MFM_INDEX_SYNC
        write_run #1, #INDEX_MARK
        write_run #50, #MFM_GAP
@sector:
        write_run #12, #$00
        write_run #3, #MFM_SYNC
        write_id_field
        write_run #22, #MFM_GAP
        write_run #12, #$00
        write_run #3, #MFM_SYNC
        write_data_field
        write_run gap_bytes, #MFM_GAP
        iny
        cpy format_sectors
        bne @sector
        rts

        .segment "TIMED"

; Hands the controller X copies of A; one takes 31 cycles with its call. Once the index pulse has ended the
; track it no longer waits.
write_bytes:
        bit PORTA
        bmi @write
        bvs write_bytes
@write: sta FDC_DATA
        dex
        bne write_bytes
        rts
        assert_one_page write_bytes
