; The directory: finding, changing and deleting entries. One of its sectors is kept in memory.

        .segment "VARIABLES"

free_number:    .res 1                  ; the first free entry that a search passed
directory_drive: .res 1                 ; whose sector the buffer holds; 0 for none
directory_sector: .res 1                ; its low byte

NO_NUMBER = $FF

        .segment "FMS"

; Points `entry` at the entry of block X. Out: A = its flags, with N and Z; Y = ENTRY_FLAGS.
load_entry:
        lda     file_number,x
        asl     a
        asl     a
        and     #$70
        clc
        adc     #<DIRECTORY_BUFFER
        sta     entry
        lda     #>DIRECTORY_BUFFER
        adc     #0
        sta     entry+1
        lda     file_number,x
        rol     a
        rol     a
        rol     a
        rol     a
        and     #DIRECTORY_SECTORS - 1
        clc
        adc     #<DIRECTORY_SECTOR
        ldy     file_drive,x
        cpy     directory_drive
        bne     @read
        cmp     directory_sector
        beq     entry_flags
@read:  sta     directory_sector
        jsr     describe_directory
        jsr     read_described
        ; falls through

; Notes that the buffer and the disk of block X agree. Out: as load_entry.
directory_is_current:
        lda     file_drive,x
        sta     directory_drive
entry_flags:
        ldy     #ENTRY_FLAGS
        lda     (entry),y
        rts

; Gives the current entry the flags A, and writes it. The second entry keeps the flags.
store_flags:
        ldy     #ENTRY_FLAGS
        sta     (entry),y
store_entry:
        jsr     describe_directory
        jsr     write_described
        jmp     directory_is_current

; Fills the DCB for the directory's buffer, which counts as empty until the transfer has worked.
describe_directory:
        jsr     describe_sector
        lda     #0
        sta     directory_drive
        lday    DIRECTORY_BUFFER
        jsr     set_buffer
        lda     directory_sector
        ldy     #>DIRECTORY_SECTOR
        jmp     set_sector

; Looks for the first closed file that fits `name`. Out: C clear if there is one, as the current entry.
find_first:
        lda     #NO_NUMBER
        sta     free_number
        lda     #0
        sta     file_number,x
examine_entry:
        jsr     load_entry
        beq     @free
        bmi     @free
        and     #FLAG_IN_USE | FLAGS_UPPER
        cmp     #FLAGS_UPPER
        beq     @file
        and     #FLAG_IN_USE | FLAG_WRITING
        cmp     #FLAG_IN_USE
        bne     find_next
@file:  jsr     match_name
        bne     find_next
        clc
        rts
@free:  lda     file_number,x
        cmp     free_number
        bcs     :+
        sta     free_number
:       lda     (entry),y
        bne     find_next
        sec                             ; an entry that was never used ends the directory
        rts

; Goes on from the current entry. Out: as find_first.
find_next:
        lda     file_number,x
        clc
        adc     #4
        sta     file_number,x
        bcc     examine_entry
        rts

; Like find_first, but the file must exist.
find_file:
        jsr     find_first
        bcs     :+
        rts
:       jsr     require_letter_first
        raise   E_NOT_FOUND

; Fails if the current entry is locked.
require_unlocked:
        jsr     entry_flags
        and     #FLAG_LOCKED
        bne     :+
        rts
:       raise   E_LOCKED

; Deletes the current entry's file. The entry goes first, so that a failure can only lose free sectors.
delete_entry:
        jsr     require_unlocked
        jsr     load_vtoc_for_change
        lda     #FLAG_DELETED
        jsr     store_flags
        jsr     disown_system_file
        jsr     rewind_chain
:       jsr     follow_chain
        jsr     free_sector
        jsr     has_next_sector
        bne     :-
        jmp     flush_vtoc
