; The boot record: the configuration that programs know by address, and the loader of DOS.SYS.

        .segment "BOOT"

boot_record:
        .byte   0, BOOT_SECTORS
        .addr   boot_record
        .addr   dos_start
        jmp     boot
BOOT_SIGNATURE_LENGTH = * - boot_record
open_file_limit:
        .byte   3
drive_mask:
        .byte   %00001111               ; bit 0 is D1:
stay_after_program:
        .byte   0                       ; $80: no menu, so that what AUTORUN.SYS printed stays on the screen
buffer_start:
        .addr   FILE_BUFFERS
has_dos:
        .byte   0
dos_first_sector:
        .word   0
boot_data_bytes:
        .byte   SINGLE_DATA
dos_address:
        .addr   handler_table

        .assert open_file_limit = $0709, error
        .assert has_dos = $070E, error
        .assert * = $0714, error

; Follows the chain of DOS.SYS. Each sector lands on the link bytes of the one before.
; Out: C set if that failed, for which the OS prints BOOT ERROR.
boot:   lda     has_dos
        beq     @failed
        movw    dos_address, buffer
        lda     boot_data_bytes
        jsr     set_sector_length
        lda     dos_first_sector
        ldx     dos_first_sector+1
@sector:
        sta     DAUX1
        stx     DAUX2
        ora     DAUX2
        beq     loaded
        movw    buffer, DBUFLO
        jsr     read_boot_drive
        bmi     @failed
        ldy     boot_data_bytes
        lda     (buffer),y
        and     #3
        tax
        iny
        lda     (buffer),y
        pha
        iny
        lda     (buffer),y
        clc
        adc     buffer
        sta     buffer
        bcc     :+
        inc     buffer+1
:       pla
        jmp     @sector
@failed:
        sec
        rts

        .res    $0779 - $0700 - (* - boot_record)
write_command:
        .byte   DRIVE_VERIFY            ; POKE 1913,80 writes without verifying

loaded: lda     #$80
        sta     just_booted
        clc
        rts

; Sets the DCB's length for a sector that holds A data bytes.
set_sector_length:
        clc
        adc     #LINK_BYTES
        sta     DBYTLO
        lda     #0
        rol     a
        sta     DBYTHI
        rts

; Reads the sector that the DCB describes from D1:. Out: as drive_command.
read_boot_drive:
        lda     #1
        sta     DUNIT
        lda     #DRIVE_READ
        ldy     #FROM_DRIVE
        ; falls through

; Sends command A, with data in direction Y, as the rest of the DCB describes.
; Out: Y = status, N set on failure. Keeps X.
drive_command:
        sta     DCOMND
        sty     DSTATS
        ldy     #15                     ; seconds; a 1050 gives a bad sector up within 4, an 810 within 6
        cmp     #DRIVE_FORMAT_ENHANCED + 1
        bcs     :+
        ldy     #160                    ; as the OS allows a format
:       sty     DTIMLO
        lda     #DISKID
        sta     DDEVIC
        txa
        pha
        jsr     SIOV
        pla
        tax
        tya
        rts
