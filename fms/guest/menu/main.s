; The menu's screen and its loop. A function is called with the stack empty, and may leave by `abort`.
; The code never changes itself, since function H writes DUP.SYS from memory.

        .segment "MENU"

; Entered through DOSVEC.
menu_start:
        jsr     reset_screen
show_menu:
        print   ATCLR, "siolab DOS", EOL, EOL
        print   "A List files      J Duplicate disk", EOL
        print   "B To cartridge    K Save memory", EOL
        print   "C Copy files      L Load program", EOL
        print   "D Delete files    M Run at address", EOL
        print   "E Rename files    N Make MEM.SAV", EOL
        print   "F Lock files      O Duplicate file", EOL
        print   "G Unlock files    P Format single", EOL
        print   "H Write DOS       Q Format double", EOL
        print   "I Format disk", EOL
        ; falls through

; Asks for a function and runs it.
prompt: ldx     #$FF
        txs
        jsr     close_all
        print   EOL, "Choose a letter, or RETURN for menu", EOL
        jsr     read_line
        jsr     next_character
        jeq     show_menu
        sec
        sbc     #'A'
        cmp     #FUNCTIONS
        bcs     @unknown
        pha
        jsr     next_character
        bne     @unknown
        pla
        jsr     call_function
        jmp     prompt
@unknown:
        print   "Not on the menu", EOL
        jmp     prompt

; Entered when a program returns, with the status of loading it in Y. What it printed stays.
menu_resume:
        tya
        pha
        lda     DINDEX
        ora     ICHID
        bmi     @reset
        lda     DINDEX
        beq     :+
@reset: jsr     reset_screen
:       pla
        tay
        jsr     check
        jmp     prompt

; Goes to function number A.
call_function:
        asl     a
        tax
        lda     functions+1,x
        pha
        lda     functions,x
        pha
        rts

functions:
        .addr   menu_list - 1, menu_cartridge - 1, menu_copy - 1, menu_delete - 1, menu_rename - 1
        .addr   menu_lock - 1, menu_unlock - 1, menu_write_dos - 1, menu_format - 1
        .addr   menu_duplicate_disk - 1, menu_save - 1, menu_load - 1, menu_run - 1
        .addr   menu_make_saved - 1, menu_duplicate_file - 1, menu_format_single - 1, menu_format_double - 1
FUNCTIONS = (* - functions) / 2

; Opens the screen editor afresh, with capitals and the usual margins.
reset_screen:
        lda     #$40
        sta     SHFLOK
        lda     #2
        sta     LMARGN
        lda     #39
        sta     RMARGN
        ldx     #0
        stx     INVFLG
        jsr     close_channel
        lday    editor_name
        jsr     set_address
        lda     #MODE_UPDATE
        jmp     open_channel

editor_name:
        .byte   "E:", EOL
