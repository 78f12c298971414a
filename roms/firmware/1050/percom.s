; The US Doubler's PERCOM block. It describes the next format by command $21, not the disk in the drive.

GET_PERCOM_US   = 440           ; from the end of the ACK to COMPLETE
PERCOM_MFM      = $04

.struct percom_block
        tracks       .byte
        step_rate    .byte
        sectors_high .byte
        sectors      .byte
        last_side    .byte
        encoding     .byte
        size_high    .byte
        size         .byte
        present      .byte
        unused       .byte 3
.endstruct

        .assert sector_order = buffer + .sizeof(percom_block), error, "the list must follow the block"

        .zeropage

percom:         .tag percom_block

        .rodata

single_density_block:
        .byte TRACKS, 1, 0, SD_SECTORS, 0, 0, 0, SECTOR_SIZE, $FF, 0, 0, 0

        .code

reset_model:
        ldx #.sizeof(percom_block) - 1
@copy:  lda single_density_block,x
        sta percom,x
        dex
        bpl @copy
        rts

get_percom_command:
        select_frame percom, .sizeof(percom_block)
        wait_us GET_PERCOM_US - 20
        jmp send_report

set_percom_command:
        ldx #.sizeof(percom_block)
        jsr select_buffer
        jsr take_data_frame
        jsr take_percom
        wait_us REPORT_US
        jmp send_complete

; Takes the tracks, the sectors, the encoding and the size from the block in the buffer. Counts that no disk
; can have give way to the density's own.
take_percom:
        jsr reset_model
        lda buffer + percom_block::encoding
        and #PERCOM_MFM
        sta percom + percom_block::encoding
        beq @counts
        lda buffer + percom_block::size
        beq @double
        lda #ED_SECTORS
        sta percom + percom_block::sectors
        bne @counts             ; always
@double:
        sta percom + percom_block::size
        inc percom + percom_block::size_high
@counts:
        ldx #percom_block::tracks
        jsr @lower
        ldx #percom_block::sectors
@lower: lda buffer,x
        beq @done
        cmp percom,x
        bcs @done
        sta percom,x
@done:  rts

; Returns the block's density in A.
percom_density:
        lda percom + percom_block::encoding
        beq @done
        lda #STATUS_ENHANCED
        ldx percom + percom_block::size
        bne @done
        lda #STATUS_DOUBLE
@done:  rts

; With fewer sectors than the density has, the higher numbers are left out.
format_command:
        jsr percom_density
        jsr prepare_format
        ldx #0
        ldy #0
@slot:  lda percom + percom_block::sectors
        cmp sector_order,y
        bcc @next
        lda sector_order,y
        sta sector_order,x
        inx
@next:  iny
        cpy track_sectors
        bne @slot
        jsr take_counts
        jmp format_and_report

; Its frame is a PERCOM block and the order of the sectors. No frame comes back.
skewed_format_command:
        ldx #SECTOR_SIZE
        jsr select_buffer
        jsr take_data_frame
        jsr take_percom
        jsr percom_density
        jsr set_density
        jsr take_counts
        jsr format_disk
        jmp send_result

take_counts:
        lda percom + percom_block::tracks
        sta format_tracks
        lda percom + percom_block::sectors
        sta format_sectors
        rts
