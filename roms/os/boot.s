; Booting from disk and cassette, and the memo pad for when there is nothing to run.

BOOTED_DISK     = $01           ; bits of BOOT?
BOOTED_CASSETTE = $02
BOOT_BUFFER     = CASBUF+3      ; $0400: every sector and record passes through here
BOOT_ENTRY      = 6             ; the loader begins after the header

        .segment "BOOT"

; Boots D1:, if it answers, and tries until that works. After RESET, only initializes what was booted.
boot_disk:
        lda WARMST
        beq @cold
        lda BOOTQ
        and #BOOTED_DISK
        bne call_dosini
@done:  rts
@cold:  lda #1
        sta DUNIT
        lda #STATC
        sta DCOMND
        jsr DSKINV
        bmi @done
@again: STORE_WORD DAUX1, 1
        STORE_WORD DBUFLO, BOOT_BUFFER
        jsr load_boot_file
        bmi @failed
        jsr call_loader
        bcc @loaded
@failed:
        jsr print_boot_error
        jmp @again
@loaded:
        jsr call_dosini
        inc BOOTQ
        rts

call_dosini:
        jmp (DOSINI)

; Boots from tape where START was held. After RESET, only initializes what was booted.
boot_cassette:
        lda WARMST
        beq @cold
        lda BOOTQ
        and #BOOTED_CASSETTE
        beq @done
        jmp (CASINI)
@cold:  lda start_was_held
        beq @done
        lda #SHORT_GAPS
        sta FTYPE
        inc booting_tape
        jsr CSOPIV
        jsr load_boot_file
        bmi @failed
        jsr read_boot_block     ; the end-of-file record
        jsr call_loader
        bcc @loaded
@failed:
        dec booting_tape
        jmp print_boot_error
@loaded:
        dec booting_tape
        COPY_WORD CASINI, DOSINI
        jsr call_dosini
        lda #BOOTED_CASSETTE
        sta BOOTQ
@done:  rts

; Loads the blocks that the first one's header asks for. Out: N set on failure.
load_boot_file:
        jsr read_boot_block
        bmi @done
        ldx #3
@header:
        lda BOOT_BUFFER,x
        sta DFLAGS,x
        dex
        bpl @header
        COPY_WORD RAMLO, BOOTAD
        COPY_WORD DOSINI, BOOT_BUFFER+4
@block: ldy #DSCTSZ-1
@copy:  lda BOOT_BUFFER,y
        sta (RAMLO),y
        dey
        bpl @copy
        lda RAMLO
        eor #DSCTSZ
        sta RAMLO
        bmi @same_page
        inc RAMLO+1
@same_page:
        dec DBSECT
        beq @done
        inc DAUX1
@read:  jsr read_boot_block
        bpl @block
        lda booting_tape
        beq @retry
        tya
@done:  rts
@retry: jsr print_boot_error
        jmp @read

; Out: carry set where the loader failed.
call_loader:
        clc
        lda BOOTAD
        adc #BOOT_ENTRY
        sta RAMLO
        lda BOOTAD+1
        adc #0
        sta RAMLO+1
        jmp (RAMLO)

; Out: Y = status, N set on failure.
read_boot_block:
        lda booting_tape
        beq @disk
        jmp RBLOKV
@disk:  lda #READ
        sta DCOMND
        lda #1
        sta DUNIT
        jmp DSKINV

print_boot_error:
        ldx #<boot_error_text
        ldy #>boot_error_text
; Prints the line at Y:X through IOCB 0.
print_line:
        stx ICBAL
        sty ICBAH
        ldx #SEIOCB
        lda #PUTREC
        sta ICCOM
        lda #$FF
        sta ICBLL
        jmp CIOV

; BLKBDV, and DOSVEC until something is booted: the screen editor, with nobody reading.
memo_pad:
        ldx #<memo_pad_text
        ldy #>memo_pad_text
        jsr print_line
@read:  jsr editor_get
        jmp @read

boot_error_text:
        .byte "BOOT ERROR", EOL
memo_pad_text:
        .byte "SIOLAB OS - MEMO PAD", EOL
