; Functions B and K to N: the cartridge, binary files and MEM.SAV.

        .segment "MENU_BSS"

save_header:    .res 2                  ; these lie as they do in the file
save_first:     .res 2
save_last:      .res 2
vector_segment: .res 6
run_vector:     .res 3                  ; an address, and $80 if none was given
init_vector:    .res 3
save_page:      .res 1

        .segment "MENU"

; B.
menu_cartridge:
        jsr     has_cartridge
        beq     :+
        print   "There is no cartridge", EOL
        rts
:       jsr     reset_screen
        jmp     launch_cartridge

; L. The option /N loads without running.
menu_load:
        print   "Load which program?", EOL
        jsr     read_answer
        jsr     parse_source
        ldx     #CHANNEL_1
        lday    specs+SOURCE_PATTERN
        jsr     open_to_read
        jsr     check
        lda     option
        eor     #'N'
        beq     :+
        lda     #$80
:       jmp     launch_binary

; M.
menu_run:
        print   "Run at which address?", EOL
        jsr     read_answer
        jsr     parse_address
        stay    RUNAD
        jmp     launch_address

; N.
menu_make_saved:
        print   "Make MEM.SAV on D1:"
        jsr     confirm
        jsr     find_saved_file
        cpy     #E_NOT_FOUND
        bne     :+
        jsr     write_saved_file
        jmp     check
:       jsr     check
        print   "It is there already", EOL
        rts

; K. The option /A adds a segment to a file.
menu_save:
        print   "Save: file,first,last[,init,run]?", EOL
        jsr     read_answer
        jsr     parse_target
        jsr     parse_address
        stay    save_first
        jsr     parse_address
        stay    save_last
        cmp     save_first
        tya
        sbc     save_first+1
        jcc     bad_address
        jsr     parse_optional_address
        stay    init_vector
        ror     init_vector+2
        jsr     parse_optional_address
        stay    run_vector
        ror     run_vector+2
        ldy     #TARGET_PATTERN
        jsr     open_target
        lda     #$FF
        sta     save_header
        sta     save_header+1
        lday    save_header
        jsr     write_six_bytes
        jsr     save_range
        lda     #<INITAD
        ldx     #init_vector - run_vector
        jsr     save_vector
        lda     #<RUNAD
        ldx     #0
        jsr     save_vector
        jmp     close_target

; Writes a segment that sets the vector at A in page 2 to the address at X from run_vector, if it was given.
save_vector:
        ldy     run_vector+2,x
        bpl     :+
        rts
:       ldy     #>RUNAD
        stay    vector_segment
        ora     #1
        stay    vector_segment+2
        lda     run_vector,x
        ldy     run_vector+1,x
        stay    vector_segment+4
        lday    vector_segment
        ; falls through

; Writes the six bytes at A and Y to the target.
write_six_bytes:
        ldx     target_channel
        jsr     set_address
        lday    6
        jsr     write_bytes
        jmp     check

; Writes save_first to save_last a page at a time, since pages under the menu may have to come from MEM.SAV.
save_range:
        lda     #>MENU_START
        sta     save_page
@page:  jsr     locate_page
        ldx     target_channel
        clc
        adc     save_first
        bcc     :+
        iny
:       jsr     set_address
        lda     #$FF
        ldy     save_first+1
        cpy     save_last+1
        php
        bne     :+
        lda     save_last
:       sec
        sbc     save_first
        ldy     #0
        sty     save_first
        adc     #0                      ; C is set
        bcc     :+
        iny
:       jsr     write_bytes
        jsr     check
        inc     save_first+1
        plp
        bne     @page
        rts

; Out: A and Y = where the user's page that holds save_first is. save_page is the next one in MEM.SAV.
locate_page:
        ldy     save_first+1
        bit     memory_saved
        bpl     @in_place
        cpy     #>MENU_START
        bcc     @in_place
        cpy     #>MENU_END
        bcc     :+
@in_place:
        lda     #0
        rts
:       ldx     #CHANNEL_1
        lda     ICHID,x
        bpl     @read
        lday    saved_name
        jsr     open_to_read
        jsr     check
@read:  lday    small_buffer
        jsr     set_address
        lday    256
        jsr     read_bytes
        jsr     check
        inc     save_page
        lda     save_first+1
        cmp     save_page
        bcs     @read
        lday    small_buffer
        rts
