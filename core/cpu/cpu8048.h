/* Intel's MCS-48 microcontroller, exact to the machine cycle (15 clocks), as the 8040: with 256 bytes of RAM
 * and 4 KB of ROM outside it. Its registers R0 to R7 and its stack are in that RAM.
 *
 * The owner answers for its pins through `struct cpu8048_bus`. An instruction uses at most one of them, at a
 * cycle that its opcode decides, so the CPU can stop before one that the owner is not ready for. */
#ifndef CORE_CPU_CPU8048_H
#define CORE_CPU_CPU8048_H

#include "core/cpu/cpu.h"

enum {
    CPU8048_ROM_SIZE = 0x1000,
    CPU8048_RAM_SIZE = 0x100,
    CPU8048_STACK_AT = 0x08,
    CPU8048_SECOND_REGISTERS_AT = 0x18,
    CPU8048_RAM_AT = CPU8048_ROM_SIZE, /* for a debugger, which knows one address space */
};

enum cpu8048_pins { CPU8048_BUS, CPU8048_PORT_1, CPU8048_PORT_2, CPU8048_T0, CPU8048_T1, CPU8048_INT };

/* The bits of `flags`. The lowest eight are the program status word. */
enum {
    CPU8048_SP = 0x07,
    CPU8048_ONE = 0x08,
    CPU8048_BS = 0x10,
    CPU8048_F0 = 0x20,
    CPU8048_AC = 0x40,
    CPU8048_C = 0x80,
    CPU8048_F1 = 1 << 8,
    CPU8048_MB = 1 << 9,
    CPU8048_TF = 1 << 10,
    CPU8048_INT_ENABLED = 1 << 11,
    CPU8048_TIMER_INT_ENABLED = 1 << 12,
    CPU8048_TIMER_INT_PENDING = 1 << 13,
    CPU8048_IN_HANDLER = 1 << 14,
    CPU8048_TIMING = 1 << 15,
    CPU8048_COUNTING = 1 << 16,
    CPU8048_T1_WAS_HIGH = 1 << 17,
};

/* The CPU takes every access for a change in the world, unless the owner calls cpu_steady_access() from
 * inside it. For INT that holds to the end of the run. The BUS stands for MOVX too, whose address is not
 * given. */
struct cpu8048_bus {
    uint8_t (*read)(void *owner, enum cpu8048_pins pins, int64_t cycle); /* 0 or 1 for a single pin */
    void (*write)(void *owner, enum cpu8048_pins pins, uint8_t value, int64_t cycle);
    void (*idle)(void *owner, int period); /* as for the 6502; NULL turns all skipping of loops off */
};

struct cpu8048 {
    struct cpu core;
    uint16_t pc;
    uint8_t a, timer, prescaler;
    int64_t timer_cycle; /* up to which those two are worked out */
    uint32_t flags;
    bool int_stays_high; /* within one run */
    uint8_t latches[CPU8048_PORT_2 + 1];
    uint8_t ram[CPU8048_RAM_SIZE];
    const uint8_t *rom;
    const struct cpu8048_bus *bus;
    void *owner;
};

extern const struct cpu_type cpu8048_type;

void cpu8048_init(struct cpu8048 *cpu, const uint8_t rom[CPU8048_ROM_SIZE], const struct cpu8048_bus *bus,
                  void *owner);

/* All ports go high, and the owner is not told. The RAM stays as it is. */
void cpu8048_power_on(struct cpu8048 *cpu);
void cpu8048_state(struct cpu8048 *cpu, struct state *state);

/* Runs the instructions that begin within the budget, until cpu_stop(). True where it has stopped before one
 * that would use a pin after `last_access_cycle`. */
bool cpu8048_run(struct cpu8048 *cpu, int64_t last_access_cycle);

/* How many cycles of the next instruction pass before it uses a pin; -1 where it uses none. */
int cpu8048_cycles_before_access(const struct cpu8048 *cpu);

#endif
