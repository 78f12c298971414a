; What the OS calls through DOSINI, at power-on and after RESET.

        .segment "VARIABLES"

just_booted:    .res 1                  ; $80 from the boot record to the first start

        .segment "RESIDENT"

dos_start:
        jsr     install_handler
        lday    enter_menu
        stay    DOSVEC
        asl     just_booted
        jcc     return_user_memory
        lda     #0
        sta     memory_saved
        sta     memory_spoilt
        ldx     #CHANNEL_1
        lday    autorun_name
        jsr     open_to_read
        jmi     close_channel
        jsr     load_and_run
        bpl     :+
        print   "Bad AUTORUN.SYS", EOL
:       rts

        .assert dos_start = $1540, error

autorun_name:
        .byte   "D1:AUTORUN.SYS", EOL
