; Takes a command frame, and answers ACK or NAK.
; The times are from the end of the frame to the start of the answer, where COMMAND has risen by then.

UNKNOWN_US      = 1220
BAD_SUM_US      = 1240
BAD_SECTOR_US   = 160           ; more than the command's ACK
AFTER_RISE_US   = 120           ; the least time from the rise of COMMAND

ANSWER_TIMER    = 200           ; counts of 8 cycles: longer than any answer takes
ANSWER_OVERHEAD_US = 150
SECTORS         = TRACKS * SD_SECTORS

; What the timer reads when it is time for an answer.
.define ANSWER_AT(us) (ANSWER_TIMER - ((us) - ANSWER_OVERHEAD_US) / CYCLE_US / 8)

.struct command_entry
        code         .byte
        takes_sector .byte
        answer_at    .byte
        routine      .word
.endstruct

.macro define_command code, takes_sector, us, routine
        .byte code, takes_sector, ANSWER_AT {us}
        .word routine
.endmacro

        .rodata

commands:
        define_command CMD_READ,       1, 1210, read_command
        define_command CMD_PUT,        1, 1220, write_command
        define_command CMD_WRITE,      1, 1260, write_command
        define_command CMD_STATUS,     0, 1130, status_command
        define_command CMD_FORMAT,     0, 1070, format_command
        define_command CMD_SET_PERCOM, 1, 1260, write_command   ; revision C takes it for $57
commands_end:

; By PA0 and PA2.
devices:
        .byte FIRST_DRIVE + 2, FIRST_DRIVE + 3, 0, 0, FIRST_DRIVE + 1, FIRST_DRIVE

        .code

read_switches:
        lda PORTA
        and #PA_SELECT
        tax
        lda devices,x
        sta own_id
        sta device
        rts

receive_command:
        ldx #<(command_frame - buffer)
        ldy #5
        jsr receive_frame
        lda own_id
        cmp device
        beq decode_command
        sta device
        jsr await_rise
        jmp idle

decode_command:
        lda #ANSWER_TIMER
        sta TIMER_8
        ldx #<(command_frame - buffer)
        ldy #4
        jsr sum_frame
        ldy #ANSWER_AT BAD_SUM_US
        cmp command_sum
        bne refuse_command

        ldx #0
@entry: lda commands + command_entry::code,x
        cmp command
        beq @found
        txa
        clc
        adc #.sizeof(command_entry)
        tax
        cpx #commands_end - commands
        bne @entry
        ldy #ANSWER_AT UNKNOWN_US
        bne refuse_command

@found: ldy commands + command_entry::answer_at,x
        lda commands + command_entry::takes_sector,x
        beq accept_command
        jsr check_sector
        bcc accept_command
        tya
        sbc #BAD_SECTOR_US / CYCLE_US / 8
        tay

; Y is the timer's count for the answer, here and below.
refuse_command:
        lda #NAK
        jsr answer_command
        lda #STATUS_BAD_COMMAND
        jsr note_refusal
        jmp restart_idle

accept_command:
        lda commands + command_entry::routine,x
        sta handler
        lda commands + command_entry::routine + 1,x
        sta handler + 1
        lda #ACK
        jsr answer_command
        jsr @call
        jmp restart_idle
@call:  jmp (handler)

; Sets the carry unless `aux` is a sector of the disk. Keeps X and Y.
check_sector:
        sec
        lda aux
        ora aux + 1
        beq @done
        lda aux
        cmp #<(SECTORS + 1)
        lda aux + 1
        sbc #>(SECTORS + 1)
@done:  rts

; Sends A once the timer is down to Y and COMMAND has risen.
answer_command:
        cpy TIMER
        bcc answer_command
        jsr await_rise
        wait_us AFTER_RISE_US - 70
        jmp send_byte

await_rise:
        bit PORTB
        bvs await_rise
        rts
