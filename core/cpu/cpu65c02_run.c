/* The 65C02. */
#define CMOS true
#define OPCODES CPU65C02_OPCODES
#include "core/cpu/cpu6502_main.h"

void cpu65c02_run(struct cpu6502 *cpu)
{
    run_instructions(cpu);
}
