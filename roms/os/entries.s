; Addresses inside the ROM that Atari never promised, but that programs call or compare all the same.
; They are the ones that XL revision 2 and 400/800 revision B show in their vectors, and others
; that are well known. Each holds a jump to our routine.

; An address of 0 leaves that ROM without the jump.
.macro ENTRY name, routine, on_xl, on_800
    .if (XL && on_xl) || (!XL && on_800)
        FIXED_ON on_xl, on_800
name:   jmp routine
    .else
name = routine
    .endif
.endmacro

        ENTRY screen_open_entry,    screen_open,        $EF8E, $F3F6
        ENTRY editor_open_entry,    editor_open,        $EF94, $F3FC
        ENTRY screen_get_entry,     screen_get,         $F180, $F593
        ENTRY screen_put_entry,     screen_put,         $F1A4, $F5B7
        ENTRY success_entry,        screen_success,     $F21E, $F634
        ENTRY memo_pad_entry,       memo_pad,           $F223, $F223
        ENTRY editor_get_entry,     editor_get,         $F24A, $F63E
        ENTRY editor_put_entry,     editor_put,         $F2B0, $F6A4
        ENTRY keyboard_get_entry,   keyboard_get,       $F2FD, $F6E2
        ENTRY screen_special_entry, screen_special,     $F9AF, $FCFC
        ENTRY printer_put_entry,    printer_put,        $FECB, $EEA7
        ENTRY cio_entry,            cio,                $E4DF, $E4C4
        ENTRY disk_entry,           disk_command,       $C6B3, $EDF0
        ENTRY set_vblank_entry,     set_vblank,         $C272, $E8ED
        ENTRY system_vblank_entry,  system_vblank,      $C0E2, $E7AE
        ENTRY exit_vblank_entry,    exit_vblank,        $C28A, $E905
        ENTRY warm_start_entry,     warm_start,         $C290, $F11B
        ENTRY cold_start_entry,     cold_start,         $C2C8, $F125
        ENTRY print_line_entry,     print_line,         $C642, $F385
.if XL
        ENTRY reset_entry,          reset,              $C2AA, 0
        ENTRY parallel_sio_entry,   parallel_sio,       $C933, 0
        ENTRY open_mode_entry,      open_mode,          $EF9C, 0
        ENTRY plot_entry,           plot_atachr,        $F1D8, 0
        ENTRY read_pixel_entry,     read_pixel,         $F18F, 0
        ENTRY next_key_entry,       keyboard_get,       $F2F8, 0
        ENTRY key_entry,            keyboard_get,       $F302, 0
        ENTRY clear_entry,          clear_screen,       $F420, 0
        ENTRY bell_entry,           bell,               $F556, 0
        ENTRY click_entry,          click,              $F983, 0
        ENTRY draw_entry,           draw_line,          $F9C2, 0
        ENTRY beeps_entry,          beep_and_await_key, $FDFC, 0
.endif

; The high-speed SIO patch copies the OS to RAM and hooks it in these two places. Its manual names the
; instructions that it expects there.
        FIXED_ON $E971, $E959
sio_entry:
        tsx
        stx STACKP
        jmp sio

        FIXED_ON $FC19, $FFBE
key_irq_entry:
.if XL
        jmp @hook
        .res 4
@hook:  AT $FC20
.endif
        lda KBCODE
        jmp key_irq

; What a handler does not implement returns CIO's own status. Closing E: or S: follows on the XL.
        FIXED_ON $F22D, $F63D
no_function_entry:
        rts
.if XL
screen_close_entry:
        jmp screen_close
.else
screen_close_entry = success_entry
.endif

; The put routine of a closed IOCB.
        FIXED_ON $E4DC, $E4C1
not_open_entry:
        ldy #NOTOPN
        rts

; Where unused interrupt vectors point.
        FIXED_ON $C0CD, $E78F
ignore_irq_entry:
        pla
ignore_dli_entry:
        rti

; Programs tell the two families apart by this byte. On the 800 it begins the key click.
        FIXED $FCD8
.if XL
        jmp click
.else
        ldx #0
        jmp click
.endif
