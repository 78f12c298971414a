; The operating system of the computer.

        .segment "CODE"
reset:  jmp reset

        .segment "CPUVECTORS"
        .addr reset, reset, reset
