/* Random memory, run as a program under a random map, random budgets and random interrupts. Whatever the
 * owner can see must be the same, and in the same cycle, with reads on credit as in lockstep. */
#include "core/cpu/cpu6502.h"
#include "core/random.h"
#include "tests/support/suite.h"

#include <string.h>

enum { CYCLES = 300000, PIECE = 0x400, LONGEST_WINDOW = 400 };

static struct bench {
    struct cpu6502 cpu;
    uint8_t memory[0x10000];
    uint64_t random, digest;
    int64_t accesses;
    bool irq, sampling;
} bench;

static unsigned below(unsigned limit)
{
    return random_next(&bench.random) % limit;
}

static void digest(uint64_t what)
{
    uint64_t state = bench.digest ^ what ^ (uint64_t)cpu_cycles(&bench.cpu.core) << 40;
    bench.digest = random_next(&state);
}

/* Mostly to where it lies, so that pieces follow on. */
static void map_piece(unsigned address)
{
    uint8_t *bytes = bench.memory + (below(4) ? address : below(0x10000 / PIECE) * PIECE);
    unsigned kind = below(12);
    cpu6502_map(&bench.cpu, address, PIECE, kind ? bytes : NULL, kind > 1 ? bytes : NULL);
}

/* A chip may switch the bank that the instruction itself is in. */
static void access_chip(uint16_t address, uint8_t value)
{
    struct cpu *core = &bench.cpu.core;
    digest((uint64_t)cpu_recent_pc(core, 0) << 32 | (uint32_t)address << 16 | value << 8 | bench.cpu.data);
    digest(core->granted - core->start_budget);
    bench.accesses++;
    if (!below(8))
        map_piece(below(2) ? cpu_recent_pc(core, 0) / PIECE * PIECE : below(0x10000 / PIECE) * PIECE);
    if (!below(8))
        cpu_set_budget(core, 0);
}

static uint8_t on_read(void *owner, uint16_t address)
{
    (void)owner;
    access_chip(address, 0);
    return below(256);
}

static void on_write(void *owner, uint16_t address, uint8_t value)
{
    (void)owner;
    access_chip(address, value);
}

/* It looks at memory, as ANTIC does. */
static void on_renew(void *owner, uint16_t address, bool writing)
{
    (void)owner, (void)address;
    struct cpu6502 *cpu = &bench.cpu;
    digest((uint64_t)cpu_recent_pc(&cpu->core, 0) << 24 | bench.memory[below(0x200)] << 16 | cpu->r.s << 8 |
           writing);
    bench.irq ^= !below(12);
    bench.sampling = cpu6502_sample_interrupts(cpu, bench.irq, !below(40));
    cpu_set_budget(&cpu->core, bench.sampling ? 0 : below(below(2) ? 12 : LONGEST_WINDOW));
    if (!below(30))
        cpu_stop(&cpu->core);
}

static void on_turn(void *owner, enum cpu6502_turn turn, uint16_t pc)
{
    (void)owner;
    digest(turn << 24 | pc << 8 | cpu6502_status(&bench.cpu.r));
}

static uint64_t run(int seed, bool cmos, int32_t margin)
{
    static const struct cpu6502_bus bus = {on_read, on_write, on_renew, NULL, on_turn};
    struct cpu6502 *cpu = &bench.cpu;
    memset(&bench, 0, sizeof bench);
    bench.random = seed;
    /* Every third has long stretches with no jump. */
    for (size_t i = 0; i < sizeof bench.memory; i++)
        bench.memory[i] =
            seed % 3 == 0 && below(200) ? (uint8_t[]){0xA9, 0xAD, 0xA5, 0xE8}[below(4)] : below(256);
    cpu6502_init(cpu, &bus, NULL);
    cpu6502_set_margin(cpu, margin);
    for (unsigned address = 0; address < 0x10000; address += PIECE)
        map_piece(address);
    while (cpu_cycles(&cpu->core) < CYCLES) {
        (cmos ? cpu65c02_run : cpu6502_run)(cpu);
        const struct cpu6502_registers *r = &cpu->r;
        digest((uint64_t)r->pc << 24 | r->a << 16 | r->x << 8 | r->y);
        digest((uint64_t)cpu_recent_pc(&cpu->core, 3) << 24 | r->s << 16 | cpu6502_status(r) << 8 |
               cpu->data);
        cpu->core.jammed = false;
        cpu->r.pc = below(0x10000);
        map_piece(below(0x10000 / PIECE) * PIECE);
    }
    for (size_t i = 0; i < sizeof bench.memory; i++)
        digest(bench.memory[i]);
    ck_assert_int_gt(bench.accesses, 100);
    return bench.digest;
}

START_TEST(owner_sees_no_difference_on_credit)
{
    uint64_t stepped = run(_i / 2, _i % 2, CPU_LOCKSTEP);
    ck_assert_uint_eq(run(_i / 2, _i % 2, 0), stepped);
    ck_assert_uint_eq(run(_i / 2, _i % 2, CPU_NO_CREDIT), stepped);
}
END_TEST

void suite_add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, owner_sees_no_difference_on_credit, 0, 60);
}
