/* What all CPUs share: the budget that their owner grants, the loops that they can skip, and all that a
 * debugger needs. Each chip's struct begins with a `struct cpu` named `core`. */
#ifndef CORE_CPU_CPU_H
#define CORE_CPU_CPU_H

#include "core/clock.h"
#include "core/state.h"

enum {
    CPU_BLOCK_SIZE = 128, /* memory is mapped and watched this finely */
    CPU_BLOCKS = 0x10000 / CPU_BLOCK_SIZE,
    CPU_HISTORY = 32,
    CPU_MAX_REGISTERS = 16,
    CPU_MAX_DEPTH = 256,
    CPU_MAX_INSTRUCTION = 3,     /* bytes */
    CPU_LONGEST_INSTRUCTION = 8, /* cycles */
    CPU_PC = 0,                  /* the first register of every type */
    CPU_LONGEST_BUDGET = 1 << 30,
    CPU_LONGEST_LOOP = 400, /* cycles; a longer wait loop is simply run */
};

/* Bits of `attention`. Those below are the chip's own. */
enum { CPU_WANT_STOP = 1 << 12, CPU_WANT_HOOK = 1 << 13, CPU_HOOK_DONE = 1 << 14 };

struct cpu;

struct cpu_register {
    const char *name; /* in capitals */
    int bits;
    const char *flags; /* a letter or '-' for each bit from the highest, or NULL for a number */
};

/* `find` gives the name of an address, or NULL. */
struct cpu_labels {
    void *context;
    const char *(*find)(void *context, uint16_t address);
};

enum cpu_flow { CPU_FLOW_OTHER, CPU_FLOW_CALL, CPU_FLOW_RETURN /* from a call or an interrupt */ };

struct disassembly {
    int length; /* of the instruction, in bytes */
    enum cpu_flow flow;
    char text[80]; /* as "LDA ($80),Y"; a label that is too long is cut */
};

/* As bits, so that they can form a set. */
enum cpu_call_kind { CPU_CALL = 1, CPU_IRQ = 2, CPU_NMI = 4, CPU_BREAK = 8, CPU_ANY_CALL = 15 };

/* A call or an interrupt that has not returned. */
struct cpu_call {
    enum cpu_call_kind kind;
    uint16_t from; /* the instruction that called, or the one that an interrupt came before */
    uint16_t to;
    int depth, outer_depth; /* of the stack, just after it and just before */
};

struct cpu_type {
    const char *name;
    int register_count;
    const struct cpu_register *registers;
    unsigned (*get)(const struct cpu *cpu, int index);
    void (*set)(struct cpu *cpu, int index, unsigned value);
    int (*depth)(const struct cpu *cpu); /* of the stack: a call raises it and a return lowers it */
    /* `bytes` are those at `address`. `labels` may be NULL. */
    struct disassembly (*disassemble)(uint16_t address, const uint8_t bytes[CPU_MAX_INSTRUCTION],
                                      const struct cpu_labels *labels);
    void (*watch_changed)(struct cpu *cpu, size_t block); /* may be NULL */
    /* The depth before a noted call, or -1 where the stack no longer holds its way back. NULL for a CPU that
     * notes none. */
    int (*depth_before)(const struct cpu *cpu, const struct cpu_call *call);
};

/* For debuggers and scripts. A hook sees the registers as they are, and never changes the run. It sees at
 * least one whole turn of a loop before the others are skipped. */
struct cpu_hooks {
    void *context;
    /* Before each instruction, and after an interrupt's entry.
     * If it calls cpu_stop(), the instruction waits for the next run, and is not announced again. */
    void (*instruction)(void *context);
    /* After each access to a watched block. The PC is not current here: use cpu_recent_pc(). */
    void (*access)(void *context, uint16_t address, uint8_t value, bool writing);
    bool counts; /* `instruction` needs every turn of a loop */
};

struct cpu {
    int32_t budget;        /* cycles that may follow the current one */
    int32_t start_budget;  /* `budget` when the current instruction began */
    int32_t least_budget;  /* with less, a 6502 looks at `attention` and its map before going on */
    int64_t granted;       /* all cycles ever granted: cycles run, plus `budget` */
    uint32_t attention;    /* non-zero where the next instruction needs more than a fetch */
    uint32_t instructions; /* counts modulo 2^32, and leaves out skipped loops */
    uint8_t changed;       /* non-zero once anything has changed since `loop` was noted */
    bool steady;           /* the current access changes nothing */
    bool jammed;           /* it does nothing until a reset */
    struct {
        uint64_t state; /* the PC in the lowest 16 bits, then the other registers; 0 for none */
        int64_t cycle;
        int64_t steady_until; /* the earliest promise since then */
    } loop;
    uint16_t history[CPU_HISTORY];
    const struct cpu_type *type;
    struct cpu_hooks hooks;
    bool watched[CPU_BLOCKS];
    /* The latest call that led to each depth. Many have returned since. */
    struct {
        uint16_t from[CPU_MAX_DEPTH], to[CPU_MAX_DEPTH];
        uint8_t kind[CPU_MAX_DEPTH];
        uint32_t latest; /* `instructions` at the latest of all */
    } calls;
};

/* For a debugger. Registers go by their index in the type's list. */

static inline unsigned cpu_get(const struct cpu *cpu, int index)
{
    return cpu->type->get(cpu, index);
}

/* Between two runs. Bits that the register lacks are dropped. */
void cpu_set(struct cpu *cpu, int index, unsigned value);
int cpu_find_register(const struct cpu_type *type, const char *name); /* in any case; -1 for none */

void cpu_set_hooks(struct cpu *cpu, struct cpu_hooks hooks);
void cpu_watch(struct cpu *cpu, uint16_t address, bool watched); /* the block that holds it */

/* The address of the current instruction (`back` 0) or an earlier one, up to CPU_HISTORY - 1. */
static inline uint16_t cpu_recent_pc(const struct cpu *cpu, unsigned back)
{
    return cpu->history[(cpu->instructions - back) % CPU_HISTORY];
}

/* The innermost call at `depth` or below. To go outwards, ask again with its `outer_depth`. */
bool cpu_find_call(const struct cpu *cpu, int depth, struct cpu_call *call);

/* The kind of call or interrupt whose first instruction is next, or 0. */
static inline unsigned cpu_just_entered(const struct cpu *cpu)
{
    return cpu->calls.latest == cpu->instructions ? cpu->calls.kind[cpu->type->depth(cpu)] : 0;
}

/* Cycles so far; inside an access, that includes the current one. */
static inline int64_t cpu_cycles(const struct cpu *cpu)
{
    return cpu->granted - cpu->budget;
}

/* With no bits too, the CPU looks up before its next instruction. */
static inline void cpu_call_attention(struct cpu *cpu, uint32_t bits)
{
    cpu->attention |= bits;
    cpu->least_budget = INT32_MAX;
}

/* The run returns before the next instruction. */
static inline void cpu_stop(struct cpu *cpu)
{
    cpu_call_attention(cpu, CPU_WANT_STOP);
}

/* For the owner. */

static inline void cpu_set_budget(struct cpu *cpu, int32_t budget)
{
    cpu->granted += budget - cpu->budget;
    cpu->start_budget += budget - cpu->budget;
    cpu->budget = budget;
}

/* A promise: repeating the current access would give the same value and change nothing, until the owner calls
 * cpu_disturb(). */
static inline void cpu_steady_access(struct cpu *cpu)
{
    cpu->steady = true;
}

/* The same, but only before `time`, which is in the owner's unit. When the CPU reports a loop, the earliest
 * of its promises is in `loop.steady_until`. */
static inline void cpu_steady_until(struct cpu *cpu, int64_t time)
{
    cpu->loop.steady_until = clock_earlier(cpu->loop.steady_until, time);
    cpu->steady = true;
}

/* False where the current turn of any loop has changed something already, so that a promise is of no use. */
static inline bool cpu_wants_promise(const struct cpu *cpu)
{
    return !cpu->changed;
}

/* Something that the CPU may have read has changed. */
static inline void cpu_disturb(struct cpu *cpu)
{
    cpu->changed = 1;
}

/* For the chips. */

/* An unoptimised or instrumented build gains nothing from inlining, and would take minutes over it. */
#if defined(__OPTIMIZE__) && !defined(CPU6502_SMALL)
#define CPU_INLINE static inline __attribute__((always_inline))
#else
#define CPU_INLINE static inline
#endif
#define RARELY(condition) __builtin_expect(!!(condition), 0)

/* Between two runs. The hooks and what is watched are wiring, and stay as they are. */
void cpu_power_on(struct cpu *cpu);
void cpu_state(struct cpu *cpu, struct state *state);

static inline void cpu_note_call(struct cpu *cpu, uint8_t depth, enum cpu_call_kind kind, uint16_t from,
                                 uint16_t to)
{
    cpu->calls.from[depth] = from;
    cpu->calls.to[depth] = to;
    cpu->calls.kind[depth] = (uint8_t)kind;
    cpu->calls.latest = cpu->instructions;
}

/* Calls the instruction hook, unless this instruction has been announced. False where the run is to end. */
bool cpu_announce(struct cpu *cpu);

/* After a jump backwards, which ends at `cycle` with the registers in `state`. Where they are as they were at
 * an earlier one and nothing has changed in between, the CPU will repeat those cycles until something outside
 * it happens, and their number is returned. It is -1 where the loop that was noted stands, and else 0.
 * Unless it is -1, call cpu_note_loop() once the owner has skipped what it can. */
static inline int cpu_loop_period(const struct cpu *cpu, uint64_t state, int64_t cycle)
{
    int64_t period = cycle - cpu->loop.cycle;
    if (!cpu->loop.state || period > CPU_LONGEST_LOOP)
        return 0;
    if ((uint16_t)cpu->loop.state != (uint16_t)state)
        return -1; /* one loop may hold several jumps backwards */
    return state == cpu->loop.state && !(cpu->attention & CPU_WANT_STOP) && !cpu->hooks.counts ? (int)period
                                                                                               : 0;
}

static inline void cpu_note_loop(struct cpu *cpu, uint64_t state, int64_t cycle)
{
    cpu->loop.state = state;
    cpu->loop.cycle = cycle;
    cpu->loop.steady_until = CLOCK_NEVER;
}

/* Comes before both: true, and the loop is forgotten, where something has changed. */
static inline bool cpu_loop_disturbed(struct cpu *cpu)
{
    if (!cpu->changed)
        return false;
    cpu->changed = 0;
    cpu->loop.state = 0;
    return true;
}

#endif
