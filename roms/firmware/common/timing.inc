; Ways to pass time, on a board whose cycle takes CYCLE_US microseconds.

; Takes exactly `cycles` cycles (not 1), and changes no register and no flag.
.macro pad cycles
    .if (cycles) = 12 || (cycles) >= 14
        jsr wait_return
        pad (cycles) - 12
    .elseif (cycles) = 7 || (cycles) >= 9
        php
        plp
        pad (cycles) - 7
    .elseif (cycles) .mod 2 = 1
        jmp * + 3
        pad (cycles) - 3
    .elseif (cycles) > 0
        nop
        pad (cycles) - 2
    .elseif (cycles) < 0
        .error "a timed loop is too slow"
    .endif
.endmacro

; The same in fewer instructions, where X, N and Z are free.
.macro pad_x cycles
    .local @loop, @turns
    .if (cycles) < 26
        pad cycles
    .else
        @turns = ((cycles) - 1) / 5 - (((cycles) - 1) .mod 5 = 1)
        ldx #@turns
@loop:  dex
        bne @loop
        pad (cycles) - 1 - 5 * @turns
    .endif
.endmacro

; The same in simpler instructions, where Y, N and Z are free and $80 is RAM.
.macro pad_y cycles
    .if (cycles) = 7
        ldy a:$80
        ldy $80
    .else
        pad cycles
    .endif
.endmacro

; A branch that crosses a page takes one more cycle.
.macro assert_one_page start
        .assert >(start) = >(* - 1), error, "timed code crosses a page"
.endmacro

WAIT_OVERHEAD   = 24            ; cycles of a wait with X and Y at 1, its call included
WAIT_Y_CYCLES   = 5
WAIT_X_CYCLES   = 1284

; Takes `us` microseconds, less up to eight cycles. Changes X, Y, N and Z.
.macro wait_us us
    .local @cycles, @turns
        @cycles = (us) / CYCLE_US - WAIT_OVERHEAD
        .assert @cycles >= 0 && @cycles < 255 * WAIT_X_CYCLES, error, "no such wait"
        @turns = .min(@cycles .mod WAIT_X_CYCLES / WAIT_Y_CYCLES + 1, 256)
        ldx #@cycles / WAIT_X_CYCLES + 1
        ldy #<@turns
        jsr wait
.endmacro

; The same to the cycle, for a time that is spent over and over.
.macro wait_exactly_us us
    .local @spare
        @spare = ((us) / CYCLE_US - WAIT_OVERHEAD) .mod WAIT_X_CYCLES .mod WAIT_Y_CYCLES
    .if @spare = 1
        wait_us (us) - 6 * CYCLE_US
        pad 6
    .else
        wait_us us
        pad @spare
    .endif
.endmacro
