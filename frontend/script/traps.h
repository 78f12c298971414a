/* Things to wait for inside a run: an instruction, an access, a command on the bus, a finding. Waits, typing
 * and the debugger share the CPUs' hooks through this, and a hook is set only while a trap needs it.
 * CPU 0 is the computer's, and the others are the drives' by number. */
#ifndef FRONTEND_SCRIPT_TRAPS_H
#define FRONTEND_SCRIPT_TRAPS_H

#include "frontend/rig/rig.h"

enum trap_kind {
    TRAP_EXECUTE, /* before the instruction at `first` to `last` */
    TRAP_STEP,    /* after `value` instructions */
    TRAP_RETURN,  /* as TRAP_EXECUTE, with the stack pointer back at `value` or above */
    TRAP_LEAVE,   /* after an RTS or RTI that takes the stack pointer above `value` */
    TRAP_READ,
    TRAP_WRITE,
    TRAP_STORE,   /* a write of `value` */
    TRAP_COMMAND, /* `first` to `last` are its codes */
    TRAP_SECTOR,  /* `first` to `last` are its numbers, on drive `value` or on any for 0 */
    TRAP_FINDING, /* of `rule` or any for NULL, at level `value` or above */
};

struct trap {
    enum trap_kind kind;
    int cpu;
    uint16_t first, last;
    int value;
    const char *rule;
    bool passive;    /* it takes note, and lets the run go on */
    bool ignores_os; /* accesses by code from OS_START on do not count */

    bool sprung; /* until its owner clears it */
    char cause[LAB_LINE_SIZE];
    bool armed;
    int64_t armed_cycles;
    struct trap *next;
};

enum { TRAPS_HISTORY = 256 };

struct executed {
    struct cpu6502_registers registers;
    uint8_t bytes[3];
    int64_t cycle; /* the machine's, or the drive's own */
    struct beam beam;
};

struct trapped_cpu {
    struct traps *traps;
    int number;
    struct cpu6502 *cpu; /* NULL for no drive or a virtual one */
    uint16_t mask;       /* of the address lines that are decoded */
    bool recording;
    bool stop_due;
    unsigned recorded;
    struct executed history[TRAPS_HISTORY];
};

struct traps {
    struct rig *rig;
    struct trap *armed;
    bool with_drives;
    bool drives_trapped;
    struct trapped_cpu cpus[1 + RIG_DRIVES];
    /* A drive cannot be left behind the computer, so it is held inside its hook while this is called.
     * The rig may be looked at from there, and not changed. */
    void (*drive_stopped)(void *context);
    void *context;
    bool running;
    int held_drive; /* its number during that call, else 0 */
};

void traps_init(struct traps *traps, struct rig *rig, void (*drive_stopped)(void *context), void *context);

/* Takes every hook out again. */
void traps_remove(struct traps *traps);

/* The trap stays its owner's, and must not move while it is armed. */
void traps_arm(struct traps *traps, struct trap *trap);
void traps_disarm(struct traps *traps, struct trap *trap);

/* Sets the hooks afresh. Call it after changing `recording` or `with_drives`, and when a drive may be new. */
void traps_apply(struct traps *traps);

/* rig_run(), in which alone a drive can be held. */
void traps_run(struct traps *traps, int64_t until_ns);

/* Without side effects. */
uint8_t traps_peek(struct traps *traps, int cpu, uint16_t address);

/* The instruction that is next on that CPU. */
struct executed traps_next_instruction(struct traps *traps, int cpu);

#endif
