/* Inside the 6502: the main loop, with interrupts and hooks between instructions. The file that includes this
 * defines OPCODES, as the list of its chip. */
#ifndef CORE_CPU_CPU6502_MAIN_H
#define CORE_CPU_CPU6502_MAIN_H

#include "core/cpu/cpu6502_instructions.h"

/* The CPU polls its interrupt inputs in an instruction's second-last cycle. */
CPU_INLINE bool poll_interrupts(struct cpu6502 *cpu)
{
    uint32_t seen = cpu->core.attention;
    cpu->core.attention &= ~POLL_QUIRKS;
    if (seen & POLL_NOT)
        return false;
    bool masked = cpu6502_flag(&cpu->r, CPU_I) != ((seen & POLL_OLD_I) != 0);
    if (seen & POLL_EARLY)
        seen >>= 1;
    return (seen & NMI_1_AGO) || ((seen & IRQ_1_AGO) && !masked);
}

/* The same seven cycles as an interrupt's, with reads where that writes. */
CPU_INLINE void run_reset(struct pipeline *p)
{
    struct cpu6502 *cpu = p->cpu;
    cpu->core.attention = (cpu->core.attention & (IRQ_ANY | CPU_WANT_HOOK | CPU_WANT_STOP)) | POLL_NOT;
    for (int below = 0; below < 3; below++)
        read_stack(p, -below);
    set_pc(p, read_pointer(p, VECTOR_RESET));
    cpu->r.s -= 3;
    mask_interrupts(&cpu->r);
}

CPU_INLINE void take_up(struct pipeline *p)
{
    p->pc = p->cpu->r.pc;
    p->budget = p->cpu->core.budget;
    p->fetched = p->spent = p->booked = 0;
    p->instructions = p->cpu->core.instructions;
    p->data = p->cpu->data;
}

CPU_INLINE void put_down(const struct pipeline *p)
{
    p->cpu->core.budget = p->budget - p->spent;
    p->cpu->r.pc = pc_of(p);
    p->cpu->core.instructions = p->instructions;
    p->cpu->data = p->data;
}

CPU_INLINE void interrupt(struct cpu6502 *cpu, bool on_credit, bool resetting)
{
    struct pipeline p = {.cpu = cpu, .on_credit = on_credit};
    take_up(&p);
    read_at_pc(&p);
    read_at_pc(&p);
    if (resetting)
        run_reset(&p);
    else
        enter_handler(&p, 0);
    put_down(&p);
    cpu_disturb(&p.cpu->core);
}

__attribute__((noinline)) static void interrupt_without_credit(struct cpu6502 *cpu)
{
    interrupt(cpu, false, cpu->core.attention & WANT_RESET);
}

__attribute__((noinline)) static void interrupt_on_credit(struct cpu6502 *cpu)
{
    interrupt(cpu, true, false);
}

/* Does whatever comes before the next instruction. False where the run ends instead. */
CPU_INLINE bool attend(struct cpu6502 *cpu)
{
    while (!(cpu->core.attention & CPU_WANT_STOP)) {
        if (!(cpu->core.attention & WANT_RESET) && !poll_interrupts(cpu)) {
            if (cpu->core.attention & (CPU_WANT_HOOK | CPU_HOOK_DONE) && !cpu_announce(&cpu->core))
                cpu->core.attention |= POLL_NOT;
            if (!(cpu->core.attention & WANT_RESET))
                break;
            continue;
        }
        if (cpu->core.attention & WANT_RESET || cpu->margin)
            interrupt_without_credit(cpu);
        else
            interrupt_on_credit(cpu);
    }
    return !(cpu->core.attention & CPU_WANT_STOP);
}

CPU_INLINE void begin_instruction(struct pipeline *p)
{
    p->cpu->core.history[++p->instructions % CPU_HISTORY] = (uint16_t)p->pc;
}

__attribute__((noinline)) static void step_without_credit(struct cpu6502 *cpu)
{
    struct pipeline p = {.cpu = cpu};
    take_up(&p);
    begin_instruction(&p);
    switch (fetch(&p)) {
#define EXECUTE(opcode, mnemonic, mode)                                                                      \
    case opcode: execute_##mnemonic(&p, mode); break;
        OPCODES(EXECUTE) /* NOLINT(bugprone-branch-clone): several opcodes are alike */
#undef EXECUTE
    }
    put_down(&p);
}

/* Whether the next instruction may run on credit. No instruction has more bytes than cycles, so those that
 * follow in a straight line stay within the same piece of memory for as long as `least_budget` then allows.
 */
CPU_INLINE bool find_code(struct pipeline *p)
{
    struct cpu6502 *cpu = p->cpu;
    int32_t bytes = CPU_BLOCK_SIZE;
    p->code = cpu->fast.code[p->pc / CPU_BLOCK_SIZE];
    if (RARELY(!p->code)) {
        p->code = cpu->fast.read[p->pc / CPU_BLOCK_SIZE];
        bytes = p->code ? CPU_BLOCK_SIZE - (int32_t)(p->pc % CPU_BLOCK_SIZE) : 0;
    }
    int32_t least = p->budget - (bytes - CPU_MAX_INSTRUCTION - 1);
    cpu->core.least_budget = least > cpu->margin ? least : cpu->margin;
    return p->budget >= cpu->core.least_budget;
}

/* Comes to an instruction that may run on credit. False where the run ends first. */
CPU_INLINE bool prepare(struct pipeline *p)
{
    struct cpu6502 *cpu = p->cpu;
    for (;;) {
        if (needs_attention(cpu) && !attend(cpu))
            return false;
        take_up(p);
        bool found = find_code(p);
        if (!found || needs_attention(cpu))
            cpu_call_attention(&cpu->core, 0);
        if (found)
            return true;
        step_without_credit(cpu);
    }
}

/* The opcode's cycle, with all that is known about it as constants. */
CPU_INLINE void enter(struct pipeline *p, uint8_t opcode)
{
    p->fetched = p->spent = p->booked = 0;
    p->jumped = false;
    begin_instruction(p);
    p->fetched = p->spent = 1;
    p->data = opcode;
}

/* Each instruction ends with its own jump to the next, which the host predicts better than a switch. */
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wpedantic"
#define LABEL(opcode, mnemonic, mode) [opcode] = &&at_##opcode,
#define EXECUTE(opcode, mnemonic, mode)                                                                      \
    at_##opcode : enter(&p, opcode);                                                                         \
    execute_##mnemonic(&p, mode);                                                                            \
    add_up(&p);                                                                                              \
    if (RARELY(p.budget < cpu->core.least_budget) ||                                                         \
        (p.jumped && RARELY(p.code != cpu->fast.code[p.pc / CPU_BLOCK_SIZE])))                               \
        goto pause;                                                                                          \
    goto *labels[*byte_at(p.code, p.pc)];

static void run_instructions(struct cpu6502 *cpu)
{
    static const void *const labels[] = {OPCODES(LABEL)};
    if (cpu->core.jammed)
        return;
    for (struct pipeline p = {.cpu = cpu, .on_credit = true}; prepare(&p); put_down(&p)) {
        goto *labels[*byte_at(p.code, p.pc)];
        OPCODES(EXECUTE)
    pause:
        p.fetched = p.spent = p.booked = 0;
        pay_for_reads(&p);
        if (!needs_attention(cpu) && find_code(&p))
            goto *labels[*byte_at(p.code, p.pc)];
    }
    cpu->core.attention &= ~CPU_WANT_STOP;
}
#pragma GCC diagnostic pop

#endif
