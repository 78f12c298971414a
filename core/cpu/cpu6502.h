/* The NMOS 6502, exact to the bus cycle. It is the computer's 6502C and each drive's 6507.
 * The same source is compiled again as Rockwell's 65C02, for an owner that sets `core.type` to cpu65c02_type.
 *
 * The owner maps memory into it, and answers the remaining addresses through `struct cpu6502_bus`.
 * Time is the owner's too: it grants a budget of bus cycles in which nothing outside the CPU happens,
 * and is asked again for each cycle that lies beyond it, even in the middle of an instruction.
 *
 * Nothing outside can change what a read of mapped memory gives. So the CPU makes such reads on credit, and
 * asks for their cycles before it does anything else: a write, an access to the bus, a change of S or of the
 * I flag, or the next instruction. An owner that needs each cycle as it comes sets `margin`. */
#ifndef CORE_CPU_CPU6502_H
#define CORE_CPU_CPU6502_H

#include "core/cpu/cpu.h"

enum {
    CPU_C = 0x01,
    CPU_Z = 0x02,
    CPU_I = 0x04,
    CPU_D = 0x08,
    CPU_B = 0x10,
    CPU_U = 0x20,
    CPU_V = 0x40,
    CPU_N = 0x80,
};

struct cpu6502_registers {
    uint16_t pc;
    uint8_t a, x, y, s;
    /* P is kept in pieces, so that an instruction can set some flags without reading the others. */
    uint16_t result; /* Z where its low byte is 0, and N where bit 7 or bit 8 is set */
    bool carry, overflow;
    uint8_t modes; /* CPU_I and CPU_D */
};

static inline bool cpu6502_flag(const struct cpu6502_registers *r, unsigned flag)
{
    switch (flag) {
    case CPU_C: return r->carry;
    case CPU_Z: return !(r->result & 0xFF);
    case CPU_V: return r->overflow;
    case CPU_N: return r->result >= 0x80;
    default: return r->modes & flag;
    }
}

/* P, in which B reads as 0 and U as 1. */
static inline uint8_t cpu6502_status(const struct cpu6502_registers *r)
{
    return (uint8_t)(CPU_U | r->modes | r->carry | cpu6502_flag(r, CPU_Z) * CPU_Z | r->overflow * CPU_V |
                     cpu6502_flag(r, CPU_N) * CPU_N);
}

static inline void cpu6502_set_status(struct cpu6502_registers *r, unsigned status)
{
    r->result = (uint16_t)((status & CPU_N) << 1 | (~status & CPU_Z));
    r->carry = status & CPU_C;
    r->overflow = status & CPU_V;
    r->modes = status & (CPU_I | CPU_D);
}

/* CPU_WENT_UP is a JSR or JMP from below CPU_TOP_QUARTER to there or above. */
enum cpu6502_turn { CPU_TOOK_NMI, CPU_TOOK_IRQ /* or BRK */, CPU_RETURNED, CPU_CHANGED_I, CPU_WENT_UP };
enum { CPU_TOP_QUARTER = 0xC000 };

struct cpu6502_bus {
    /* Accesses to blocks that are not mapped. Either may lower `budget`. The CPU takes every one for a
     * change in the world, unless the owner calls cpu_steady_access() from inside it. */
    uint8_t (*read)(void *owner, uint16_t address);
    void (*write)(void *owner, uint16_t address, uint8_t value);
    /* The budget is spent and another cycle is due. Sets `budget` to the number of cycles that may follow
     * that one. `address` and the CPU's `data` are that cycle's only within the `margin`. */
    void (*renew)(void *owner, uint16_t address, bool writing);
    /* The CPU is at the top of a loop of `period` cycles that changes nothing. The owner may let any
     * number of whole periods pass, or stop the CPU. NULL turns all skipping of loops off. */
    void (*idle)(void *owner, int period);
    /* At the end of an interrupt's entry, an RTI, another change of the I flag or a jump up. `pc` is the next
     * instruction's, and the other registers are current. May be NULL. */
    void (*turn)(void *owner, enum cpu6502_turn turn, uint16_t pc);
};

struct cpu6502 {
    struct cpu core;
    struct cpu6502_registers r;
    uint8_t data; /* for an unmapped access: what the cycle before left on the data bus */
    bool nmi_line;
    bool abandoned;
    int32_t margin; /* see cpu6502_set_margin() */
    const struct cpu6502_bus *bus;
    void *owner;
    struct {
        const uint8_t *read[CPU_BLOCKS];
        uint8_t *write[CPU_BLOCKS];
    } mapped;
    /* The mapped blocks that are not watched, each as what to add to an address in it; or else 0. `code` has
     * those of `read` in which the next block follows on, so that a block's length of code lies in one piece.
     */
    struct {
        uintptr_t read[CPU_BLOCKS + 1], write[CPU_BLOCKS], code[CPU_BLOCKS];
    } fast;
};

extern const struct cpu_type cpu6502_type, cpu65c02_type;

/* The chip behind a `core` of that type. */
static inline struct cpu6502 *cpu6502_of(struct cpu *core)
{
    return (struct cpu6502 *)core;
}

/* Nothing is mapped, and the first run begins with the reset sequence. */
void cpu6502_init(struct cpu6502 *cpu, const struct cpu6502_bus *bus, void *owner);
void cpu6502_power_on(struct cpu6502 *cpu); /* again, with the same map and hooks */
void cpu6502_reset(struct cpu6502 *cpu);

/* Makes `cpu` ready to run, from cycle 0, the instruction or reset that `model` would run next. */
void cpu6502_imitate(struct cpu6502 *cpu, const struct cpu6502 *model);

/* Between two runs. The map is wiring, and stays as it is. */
void cpu6502_state(struct cpu6502 *cpu, struct state *state);

/* Maps whole blocks. Where `read` or `write` is NULL, those accesses go to the bus. */
void cpu6502_map(struct cpu6502 *cpu, uint16_t address, size_t size, const uint8_t *read, uint8_t *write);
void cpu6502_unmap_block(struct cpu6502 *cpu, uint16_t address);

/* An instruction that begins with less budget than `margin` makes no read on credit. It is 0 at first. */
enum { CPU_NO_CREDIT = CPU_LONGEST_INSTRUCTION, CPU_LOCKSTEP = INT32_MAX };
static inline void cpu6502_set_margin(struct cpu6502 *cpu, int32_t margin)
{
    if (margin != cpu->margin)
        cpu_call_attention(&cpu->core, 0);
    cpu->margin = margin;
}

/* Runs until a callback calls cpu_stop(), and returns between two instructions. */
void cpu6502_run(struct cpu6502 *cpu);
void cpu65c02_run(struct cpu6502 *cpu);

/* From inside a bus callback: this access did nothing, the instruction writes no more, and the run ends.
 * `renew` must then grant no cycles. */
void cpu6502_abandon(struct cpu6502 *cpu);
/* Forgets the abandoned instruction, which began with these registers after this many cycles. */
void cpu6502_take_back(struct cpu6502 *cpu, struct cpu6502_registers registers, int64_t cycles);

/* Gives the levels of the interrupt inputs, true for active, for the cycle that `renew` is granting.
 * Returns true while a change is still on its way through the CPU: it then needs the next cycle's too. */
bool cpu6502_sample_interrupts(struct cpu6502 *cpu, bool irq, bool nmi);

#endif
