; What only the stock 1050 has: its commands, its one speed and its track layouts.

SEND_BIT_CYCLES = 51
SEND_BYTE_CYCLES = 549
RECEIVE_BIT_CYCLES = 53
FRAME_COUNTS    = 255           ; of 1024 cycles: the time that a whole frame may take
DATA_ACK_US     = 1480          ; from the end of the computer's frame; see docs/drives.md

        .rodata

commands:
        define_command CMD_RUN_TEST, run_test_command, 138
        define_command CMD_SET_TEST, set_test_command, 147
        define_common_commands
commands_end:

; By density_index. The gaps put sectors 171 and 238 bytes apart; see docs/drives.md.
gap_lengths:
        .byte 10, 48
order_offsets:
        .byte 0, SD_SECTORS
sector_orders:
        .byte 1, 3, 5, 7, 9, 11, 13, 15, 17, 2, 4, 6, 8, 10, 12, 14, 16, 18
        .byte 1, 3, 5, 7, 9, 11, 13, 15, 17, 19, 21, 23, 25, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26

        .segment "TIMED"
        .align $100

        define_senders send_frame, send_byte, SEND_BIT_CYCLES, SEND_BYTE_CYCLES
        .align $100
        define_receiver receive_under_command, RECEIVE_BIT_CYCLES, start_bit_or_timeout, PB_BOTH, 6
        define_receiver receive_without_command, RECEIVE_BIT_CYCLES, start_bit_or_timeout, PB_DATA_OUT, 6

        .code

receive_command_frame:
        lda #FRAME_COUNTS
        sta TIMER_1024
        jmp receive_under_command

receive_data_frame:
        lda #FRAME_COUNTS
        sta TIMER_1024
        jmp receive_without_command

format_command:
        lda #0
        jsr prepare_format
        jmp format_and_report

reset_model:
        rts
