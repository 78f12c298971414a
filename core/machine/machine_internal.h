/* What the parts of the machine share. */
#ifndef CORE_MACHINE_MACHINE_INTERNAL_H
#define CORE_MACHINE_MACHINE_INTERNAL_H

#include "core/antic/antic.h"
#include "core/machine/machine.h"
#include "core/pia/pia.h"
#include "core/pokey/pokey.h"

/* Cycles count from power-on, except where a name says "in line". */
struct machine {
    struct cpu6502 cpu;
    int64_t line_start;
    int window_end;                  /* in line: the CPU's budget is the slots before this cycle */
    int64_t pokey_due;               /* IRQ may change, by POKEY or at `signals_due` */
    int64_t signals_due;             /* PROCEED or INTERRUPT may move; found anew for each run */
    int64_t stop_due;                /* the run ends with the instruction that has this cycle */
    int64_t wsync_from, wsync_until; /* RDY is low */
    int32_t wsync_pc;                /* of the write that made it so; -1 for none */
    bool irq;
    bool command, motor; /* the levels of those lines */
    bool sampling;       /* a change of IRQ or NMI is on its way through the CPU */
    bool stopped;
    bool lockstep;
    uint8_t sticks[4];
    uint8_t second_bus;
    uint64_t seed;
    int vblank_cycles;
    struct clock clock;
    struct serial_port port;
    struct os_watch os_watch;
    struct pia pia;
    struct pokey pokey;
    struct antic antic;
    struct memory memory;
    struct gtia gtia;
};

/* The CPU's current cycle, or between two runs its last. A loop that was skipped into this line may still
 * have a few cycles to run in the line before; nothing that they read changes, so they count as the first. */
static inline int machine_cycle_in_line(const struct machine *machine)
{
    const struct antic_plan *plan = machine->antic.plan;
    int slot = plan->slots_before[machine->window_end] - 1 - machine->cpu.core.budget;
    return slot < 0 ? 0 : plan->slot_cycle[slot];
}

/* machine.c: passes the joysticks and the cartridge's presence on to the PIA and GTIA. */
void machine_connect_ports(struct machine *machine);

/* machine_time.c */
void machine_renew(void *owner, uint16_t address, bool writing);
void machine_idle(void *owner, int period);
/* Takes back the budget beyond the current cycle, so that the next is planned afresh. */
void machine_end_window(struct machine *machine);
/* The same from inside an access that may have changed the plan. */
static inline void machine_end_window_at(struct machine *machine, int cycle_in_line)
{
    cpu_set_budget(&machine->cpu.core, 0);
    machine->window_end = cycle_in_line + 1;
}
/* After a change of DMACTL or GRACTL. */
void machine_follow_listening(struct machine *machine);
/* After an access to POKEY or the PIA. */
void machine_follow_irq(struct machine *machine);
void machine_wait_for_sync(struct machine *machine, int cycle_in_line);

/* machine_cold.c: true where the instruction at `pc`, which is reading `address`, leads to a branch on that
 * byte. */
bool machine_branches_on(const struct machine *machine, uint16_t pc, uint16_t address);

/* machine_io.c */
uint8_t machine_read(void *owner, uint16_t address);
void machine_write(void *owner, uint16_t address, uint8_t value);
void machine_turn(void *owner, enum cpu6502_turn turn, uint16_t pc);
/* Tells the bus's observers that POKEY's byte is still unread in the cycle `now`. */
void machine_note_unread(struct machine *machine, int64_t now);
/* Passes the PIA's outputs on to the memory map and the bus. */
void machine_follow_pia(struct machine *machine);
/* Passes the edges of PROCEED and INTERRUPT on to the PIA. POKEY has been run to `now`. */
void machine_take_signals(struct machine *machine, int64_t now);

#endif
