/* The NMOS 6502. */
#define OPCODES CPU6502_OPCODES
#include "core/cpu/cpu6502_main.h"

void cpu6502_run(struct cpu6502 *cpu)
{
    run_instructions(cpu);
}
