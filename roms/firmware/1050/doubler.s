; What only the US Doubler has: its commands, its two speeds and its track layouts.
; It listens at one speed, and changes to the other after a bad command frame. It has no receive timeout, so
; a frame is given up when COMMAND changes.

SLOW_BIT_CYCLES = 53
SLOW_BYTE_CYCLES = 534
FAST_BIT_CYCLES = 19
FAST_BYTE_CYCLES = 220
FAST_DIVISOR    = 10            ; POKEY's, for that rate
DATA_ACK_US     = 950           ; from the end of the computer's frame; unverified
REPORT_US       = 250           ; from the end of an ACK to COMPLETE

        .zeropage

fast:           .res 1          ; bit 7

        .rodata

commands:
        define_command CMD_FORMAT_SKEW, skewed_format_command, 182
        define_command CMD_SET_PERCOM,  set_percom_command,    182
        define_command CMD_GET_PERCOM,  get_percom_command,    182
        define_command CMD_SPEED_INDEX, speed_index_command,   182
        define_common_commands
commands_end:

; By density_index. The gaps put sectors 169, 239 and 338 bytes apart.
gap_lengths:
        .byte 8, 49, 20
order_offsets:
        .byte 0, SD_SECTORS, SD_SECTORS + ED_SECTORS
sector_orders:
        .byte 17, 15, 13, 11, 9, 7, 5, 3, 1, 18, 16, 14, 12, 10, 8, 6, 4, 2
        .byte 1, 3, 5, 7, 9, 11, 13, 15, 17, 19, 21, 23, 25, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26
        .byte 18, 17, 16, 15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1

        .segment "TIMED"
        .align $100

        define_senders send_slow_frame, send_slow_byte, SLOW_BIT_CYCLES, SLOW_BYTE_CYCLES
        .align $100
        define_senders send_fast_frame, send_fast_byte, FAST_BIT_CYCLES, FAST_BYTE_CYCLES
        .align $100
        define_receiver receive_slow_command, SLOW_BIT_CYCLES, start_bit_while_command, PB_BOTH, 4
        define_receiver receive_slow_data, SLOW_BIT_CYCLES, start_bit_until_command, PB_DATA_OUT, 4
        .align $100
        define_receiver receive_fast_command, FAST_BIT_CYCLES, start_bit_while_command, PB_BOTH, 4
        define_receiver receive_fast_data, FAST_BIT_CYCLES, start_bit_until_command, PB_DATA_OUT, 4

.macro at_either_speed slow, quick
        bit fast
        bmi * + 5
        jmp slow
        jmp quick
.endmacro

        .code

send_byte:
        at_either_speed send_slow_byte, send_fast_byte
send_frame:
        at_either_speed send_slow_frame, send_fast_frame
receive_data_frame:
        at_either_speed receive_slow_data, receive_fast_data
receive_command:
        at_either_speed receive_slow_command, receive_fast_command

; Sets Z for a good frame.
receive_command_frame:
        jsr receive_command
        beq @done
        lda fast
        eor #$80
        sta fast
        lda #1
@done:  rts

speed_index_command:
        lda #FAST_DIVISOR
        sta reply_frame
        select_frame reply_frame, 1
        wait_us REPORT_US
        jmp send_report
