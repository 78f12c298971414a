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

CPU_INLINE struct pipeline take_up(struct cpu6502 *cpu, bool on_credit)
{
    return (struct pipeline){
        .cpu = cpu, .on_credit = on_credit, .pc = cpu->r.pc, .budget = cpu->core.budget, .data = cpu->data};
}

CPU_INLINE void put_down(const struct pipeline *p)
{
    p->cpu->core.budget = p->budget - p->spent;
    p->cpu->r.pc = pc_of(p);
    p->cpu->data = p->data;
}

CPU_INLINE void interrupt(struct pipeline p, bool resetting)
{
    p.cpu->core.start_budget = p.budget;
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
    interrupt(take_up(cpu, false), cpu->core.attention & WANT_RESET);
}

__attribute__((noinline)) static void interrupt_on_credit(struct cpu6502 *cpu)
{
    interrupt(take_up(cpu, true), false);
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

CPU_INLINE uint8_t begin_instruction(struct pipeline *p)
{
    struct cpu *core = &p->cpu->core;
    core->history[++core->instructions % CPU_HISTORY] = (uint16_t)p->pc;
    core->start_budget = p->budget;
    return fetch(p);
}

__attribute__((noinline)) static void step_without_credit(struct cpu6502 *cpu)
{
    struct pipeline p = take_up(cpu, false);
    switch (begin_instruction(&p)) {
#define EXECUTE(opcode, mnemonic, mode)                                                                      \
    case opcode: execute_##mnemonic(&p, mode); break;
        OPCODES(EXECUTE) /* NOLINT(bugprone-branch-clone): several opcodes are alike */
#undef EXECUTE
    }
    put_down(&p);
}

/* The base of the next instruction's bytes, or 0 where it may not run on credit. */
CPU_INLINE uintptr_t code_on_credit(const struct cpu6502 *cpu)
{
    size_t block = cpu->r.pc / CPU_BLOCK_SIZE;
    if (cpu->core.budget < cpu->margin)
        return 0;
    return cpu->r.pc % CPU_BLOCK_SIZE < CPU_BLOCK_SIZE - CPU_MAX_INSTRUCTION ? cpu->fast.read[block]
                                                                             : cpu->fast.code[block];
}

/* Comes to an instruction that may run on credit, and returns the base of its bytes; or 0 as the run ends. */
CPU_INLINE uintptr_t prepare(struct cpu6502 *cpu)
{
    for (;;) {
        if (needs_attention(cpu) && !attend(cpu))
            return 0;
        cpu->core.least_budget = needs_attention(cpu) ? INT32_MAX : cpu->margin;
        uintptr_t code = code_on_credit(cpu);
        if (code)
            return code;
        step_without_credit(cpu);
    }
}

/* Each instruction ends with its own jump to the next, which the host predicts better than a switch. */
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wpedantic"
#define LABEL(opcode, mnemonic, mode) [opcode] = &&at_##opcode,
#define GO_ON                                                                                                \
    if (RARELY(p.budget < cpu->core.least_budget) ||                                                         \
        RARELY(p.code != cpu->fast.code[p.pc / CPU_BLOCK_SIZE]))                                             \
        goto pause;                                                                                          \
    goto *labels[begin_instruction(&p)];
#define EXECUTE(opcode, mnemonic, mode)                                                                      \
    at_##opcode : p.fetched = p.spent = 1;                                                                   \
    execute_##mnemonic(&p, mode);                                                                            \
    add_up(&p);                                                                                              \
    GO_ON

static void run_instructions(struct cpu6502 *cpu)
{
    static const void *const labels[] = {OPCODES(LABEL)};
    if (cpu->core.jammed)
        return;
    for (uintptr_t code; (code = prepare(cpu));) {
        struct pipeline p = take_up(cpu, true);
        p.code = code;
        goto *labels[begin_instruction(&p)];
        OPCODES(EXECUTE)
    pause:
        p.fetched = p.spent = 0;
        pay_for_reads(&p);
        p.code = cpu->fast.code[p.pc / CPU_BLOCK_SIZE];
        if (p.code && p.budget >= cpu->core.least_budget)
            goto *labels[begin_instruction(&p)];
        put_down(&p);
    }
    cpu->core.attention &= ~CPU_WANT_STOP;
}
#pragma GCC diagnostic pop

#endif
