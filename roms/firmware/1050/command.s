; Takes a command frame, and answers ACK or NAK. The times are from the rise of COMMAND to the start of the
; answer, as revision K takes them.

UNKNOWN_US      = 188
PAST_END_US     = 29            ; more than the NAK for sector 0

ANSWER_TIMER    = 40            ; counts of 8 cycles: longer than any answer takes
ANSWER_OVERHEAD_US = 9

; What the timer reads when it is time for an answer.
.define ANSWER_AT(us) (ANSWER_TIMER - ((us) - ANSWER_OVERHEAD_US + 4) / 8)

.struct command_entry
        code    .byte
        ack_at  .byte
        nak_at  .byte           ; for sector 0; 0 where the command takes no sector
        routine .word
.endstruct

.macro define_command code, routine, ack_us, nak_us
        .byte code, ANSWER_AT {ack_us}
    .ifblank nak_us
        .byte 0
    .else
        .byte ANSWER_AT {nak_us}
    .endif
        .word routine
.endmacro

; The search runs from the end of the table, which is where these go.
.macro define_common_commands
        define_command CMD_FORMAT_ED, format_ed_command, 160
        define_command CMD_FORMAT,    format_command,    172
        define_command CMD_STATUS,    status_command,    182
        define_command CMD_WRITE,     write_command,     223, 177
        define_command CMD_PUT,       write_command,     228, 188
        define_command CMD_READ,      read_command,      253, 199
.endmacro

        .rodata

; By PA0 and PA1.
devices:
        .byte FIRST_DRIVE + 2, FIRST_DRIVE + 1, FIRST_DRIVE + 3, FIRST_DRIVE

        .code

serve_command:
        select_frame command_frame, 4
        jsr receive_command_frame
        bne await_rise
        lda PORTA
        and #PA_SELECT
        tax
        lda devices,x
        cmp device
        beq decode_command
await_rise:
        bit PORTB
        bmi await_rise
        rts

decode_command:
        ldx #<(commands_end - commands)
@entry: txa
        sec
        sbc #.sizeof(command_entry)
        tax
        ldy #ANSWER_AT UNKNOWN_US
        bcc refuse_command
        lda commands + command_entry::code,x
        cmp command
        bne @entry

        ldy commands + command_entry::nak_at,x
        beq accept_command
    .if US_DOUBLER
        bit FDC_STATUS          ; not ready
        bmi refuse_command
    .endif
        lda aux
        ora aux + 1
        beq refuse_command
        jsr check_sector
        bcc accept_command
        tya
        sbc #(PAST_END_US + 4) / 8
        tay

; Y is the timer's count for the answer, here and below.
refuse_command:
        lda #NAK
        jsr answer_command
        lda #STATUS_BAD_COMMAND
        jmp note_errors

accept_command:
        lda commands + command_entry::routine,x
        sta handler
        lda commands + command_entry::routine + 1,x
        sta handler + 1
        ldy commands + command_entry::ack_at,x
        lda #ACK
        jsr answer_command
        jmp (handler)

; Sets the carry where `aux` lies past the end of the disk. Keeps X and Y.
check_sector:
        lda aux
        bit density
        bmi @enhanced
        cmp #<(TRACKS * SD_SECTORS + 1)
        lda aux + 1
        sbc #>(TRACKS * SD_SECTORS + 1)
        rts
@enhanced:
        cmp #<(TRACKS * ED_SECTORS + 1)
        lda aux + 1
        sbc #>(TRACKS * ED_SECTORS + 1)
        rts

; Sends A once COMMAND has risen and the timer is then down to Y.
answer_command:
        ldx #ANSWER_TIMER
@low:   bit PORTB
        bmi @low
        stx TIMER_8
@early: cpy TIMER
        bcc @early
        jmp send_byte

; Receives the selected frame and answers it. After a NAK it returns to the caller's caller, which ends the
; command.
take_data_frame:
        jsr receive_data_frame
        php
        wait_us DATA_ACK_US + 32
        plp
        bne @refuse
        lda #ACK
        jmp send_byte
@refuse:
        pla
        pla
        lda #NAK
        jsr send_byte
        lda #STATUS_BAD_DATA
        jmp note_errors

; A is the frame's address in page zero, and X its length.
select_small_frame:
        ldy #0
select: sta pointer
        sty pointer + 1
        stx length
        rts

; X is the length.
select_buffer:
        lda #<buffer
        ldy #>buffer
        bne select              ; always
