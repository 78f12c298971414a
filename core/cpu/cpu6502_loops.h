/* Inside the 6502: loops that can be skipped. They are known by what they do, never by where they are. */
#ifndef CORE_CPU_CPU6502_LOOPS_H
#define CORE_CPU_CPU6502_LOOPS_H

#include "core/cpu/cpu6502_alu.h"

enum {
    DELAY_LOOP_CYCLES = 5, /* DEX or DEY, and a taken BNE within a page */
    OPCODE_DEX = 0xCA,
    OPCODE_DEY = 0x88,
};

/* An IRQ that stays masked needs no attention. */
CPU_INLINE bool needs_attention(const struct cpu6502 *cpu)
{
    return cpu->core.attention && (cpu->core.attention != IRQ_ANY || !(cpu->r.modes & CPU_I));
}

/* After a taken BNE to the byte before it: runs all the turns that fit the budget, except the last. */
CPU_INLINE bool skip_delay_loop(struct pipeline *p)
{
    struct cpu6502 *cpu = p->cpu;
    uintptr_t base = cpu->fast.read[p->pc / CPU_BLOCK_SIZE];
    if (!base || !cpu->fast.read[(p->pc + 3) / CPU_BLOCK_SIZE] || needs_attention(cpu) || !cpu->bus->idle)
        return false;
    uint8_t opcode = *byte_at(base, p->pc);
    if (opcode != OPCODE_DEX && opcode != OPCODE_DEY)
        return false;
    uint8_t *counter = opcode == OPCODE_DEX ? &cpu->r.x : &cpu->r.y;
    int turns = p->budget / DELAY_LOOP_CYCLES;
    if (turns > *counter - 1)
        turns = *counter - 1;
    if (turns > 0) {
        *counter = with_nz(&cpu->r, *counter - turns);
        p->budget -= turns * DELAY_LOOP_CYCLES;
    }
    return true;
}

/* After a jump backwards. */
CPU_INLINE void watch_for_idle_loop(struct pipeline *p)
{
    struct cpu6502 *cpu = p->cpu;
    if (cpu_loop_disturbed(&cpu->core) || !cpu->bus->idle)
        return;
    const registers *r = &cpu->r;
    uint64_t state = pc_of(p) | (uint64_t)r->a << 16 | (uint64_t)r->x << 24 | (uint64_t)r->y << 32 |
                     (uint64_t)r->s << 40 | (uint64_t)cpu6502_status(r) << 48;
    int period = cpu_loop_period(&cpu->core, state, cpu->core.granted - p->budget);
    if (period < 0)
        return;
    if (period) {
        show_instruction(p);
        cpu->core.budget = p->budget;
        cpu->bus->idle(cpu->owner, period);
        cpu_call_attention(&cpu->core, 0);
        p->budget = cpu->core.budget;
    }
    cpu_note_loop(&cpu->core, state, cpu->core.granted - p->budget);
}

#endif
