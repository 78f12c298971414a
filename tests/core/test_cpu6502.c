/* What the recorded vectors leave out: interrupts, the unstable stores, jams and the skipping of loops. */
#include "core/cpu/cpu6502.h"
#include "tests/support/suite.h"

#include <string.h>

enum { START = 0x0200, IRQ_HANDLER = 0x0300, NMI_HANDLER = 0x0400, NEVER = 100000, JAM = 0x02, NOP = 0xEA };

/* Cycles count from the first instruction's. The handlers jam, so the stack shows what they interrupted. */
static struct bench {
    struct cpu6502 cpu;
    uint8_t memory[0x10000];
    int64_t irq_from, nmi_at;
    int idle_period;
} bench;

static int64_t cycle(void)
{
    return cpu_cycles(&bench.cpu.core) - 8;
}

static void step(void *owner, uint16_t address, bool writing)
{
    (void)owner, (void)address, (void)writing;
    cpu_set_budget(&bench.cpu.core, 0);
    cpu6502_sample_interrupts(&bench.cpu, cycle() >= bench.irq_from, cycle() == bench.nmi_at);
}

static void grant(void *owner, uint16_t address, bool writing)
{
    (void)owner, (void)address, (void)writing;
    cpu_set_budget(&bench.cpu.core, 100);
    if (cycle() > NEVER)
        cpu_stop(&bench.cpu.core);
}

static void note_idle(void *owner, int period)
{
    (void)owner;
    bench.idle_period = period;
    cpu_stop(&bench.cpu.core);
}

static const struct cpu6502_bus stepping = {NULL, NULL, step, NULL},
                                skipping = {NULL, NULL, grant, note_idle};

static void run(const struct cpu6502_bus *bus, int irq_from, int nmi_at, const uint8_t *code, size_t size)
{
    memset(bench.memory, JAM, sizeof bench.memory);
    memcpy(bench.memory + START, code, size);
    memcpy(bench.memory + 0xFFFA, (uint8_t[]){0, NMI_HANDLER >> 8, 0, START >> 8, 0, IRQ_HANDLER >> 8}, 6);
    bench.irq_from = irq_from;
    bench.nmi_at = nmi_at;
    bench.idle_period = 0;
    cpu6502_init(&bench.cpu, bus, NULL);
    cpu6502_map(&bench.cpu, 0, sizeof bench.memory, bench.memory, bench.memory);
    cpu6502_run(&bench.cpu);
}
#define RUN(bus, irq_from, nmi_at, ...)                                                                      \
    run(bus, irq_from, nmi_at, (uint8_t[]){__VA_ARGS__}, sizeof((uint8_t[]){__VA_ARGS__}))

static uint8_t stacked(int above)
{
    return bench.memory[0x100 + (uint8_t)(bench.cpu.r.s + above)];
}

static void expect_entry(uint16_t handler, int code_offset)
{
    ck_assert_int_eq(bench.cpu.r.pc, handler);
    ck_assert_int_eq(stacked(2) | stacked(3) << 8, START + code_offset);
}

START_TEST(irq_is_polled_in_the_second_last_cycle)
{
    RUN(&stepping, 4, NEVER, 0x58, NOP, NOP, NOP, NOP);
    expect_entry(IRQ_HANDLER, 3);
    RUN(&stepping, 5, NEVER, 0x58, NOP, NOP, NOP, NOP);
    expect_entry(IRQ_HANDLER, 4);
}
END_TEST

START_TEST(waiting_irq_comes_one_instruction_after_cli_even_if_that_is_sei)
{
    RUN(&stepping, 0, NEVER, NOP, NOP, 0x58, 0x78, NOP);
    expect_entry(IRQ_HANDLER, 4);
    ck_assert_int_eq(stacked(1) & (CPU_I | CPU_B), CPU_I);
}
END_TEST

START_TEST(taken_branch_puts_off_an_irq_from_its_second_cycle)
{
    RUN(&stepping, 2, NEVER, 0x58, 0x90, 0, NOP, NOP);
    expect_entry(IRQ_HANDLER, 3);
    RUN(&stepping, 3, NEVER, 0x58, 0x90, 0, NOP, NOP);
    expect_entry(IRQ_HANDLER, 4);
}
END_TEST

START_TEST(nmi_ignores_the_mask)
{
    RUN(&stepping, 0, 2, NOP, NOP, NOP, NOP);
    expect_entry(NMI_HANDLER, 2);
}
END_TEST

START_TEST(nmi_takes_over_a_brk_until_its_fourth_cycle)
{
    RUN(&stepping, NEVER, 3, 0x00, 0x00);
    expect_entry(NMI_HANDLER, 2);
    ck_assert(stacked(1) & CPU_B);
    RUN(&stepping, NEVER, 4, 0x00, 0x00);
    expect_entry(IRQ_HANDLER, 2);
}
END_TEST

START_TEST(shx_stores_x_and_the_high_byte_and_spoils_a_crossed_page)
{
    RUN(&stepping, NEVER, NEVER, 0xA2, 0x3D, 0xA0, 0x01, 0x9E, 0x10, 0x56, 0x9E, 0xFF, 0x56);
    ck_assert_int_eq(bench.memory[0x5611], 0x3D & 0x57);
    ck_assert_int_eq(bench.memory[(0x3D & 0x57) << 8], 0x3D & 0x57);
    ck_assert_int_eq(bench.memory[0x5700], JAM);
}
END_TEST

START_TEST(decimal_mode_carries_between_digits)
{
    RUN(&stepping, NEVER, NEVER, 0xF8, 0x18, 0xA9, 0x58, 0x69, 0x46, 0xAA, 0xE9, 0x05);
    ck_assert_int_eq(bench.cpu.r.x, 0x04);
    ck_assert_int_eq(bench.cpu.r.a, 0x99);
    ck_assert(!bench.cpu.r.carry);
}
END_TEST

START_TEST(jam_holds_until_reset)
{
    RUN(&stepping, NEVER, NEVER, 0xE8, JAM);
    ck_assert(bench.cpu.core.jammed);
    cpu6502_run(&bench.cpu);
    ck_assert_int_eq(bench.cpu.r.x, 1);
    cpu6502_reset(&bench.cpu);
    cpu6502_run(&bench.cpu);
    ck_assert_int_eq(bench.cpu.r.x, 2);
}
END_TEST

START_TEST(skipped_delay_loop_takes_all_its_cycles)
{
    RUN(&skipping, NEVER, NEVER, 0xA0, 200, 0x88, 0xD0, 0xFD);
    ck_assert_int_eq(cycle() + 1, 2 + 200 * 5 - 1 + 2);
    ck_assert_int_eq(bench.cpu.r.y, 0);
    ck_assert_int_lt(bench.cpu.core.instructions, 100);
}
END_TEST

START_TEST(loop_is_idle_only_if_it_changes_nothing)
{
    RUN(&skipping, NEVER, NEVER, 0xA5, 0x10, 0x85, 0x11, 0xD0, 0xFA);
    ck_assert_int_eq(bench.idle_period, 3 + 3 + 3);
    RUN(&skipping, NEVER, NEVER, 0xE6, 0x10, 0xA9, 0x01, 0xD0, 0xFA);
    ck_assert_int_eq(bench.idle_period, 0);
}
END_TEST

void suite_add_tests(TCase *tests)
{
    tcase_add_test(tests, irq_is_polled_in_the_second_last_cycle);
    tcase_add_test(tests, waiting_irq_comes_one_instruction_after_cli_even_if_that_is_sei);
    tcase_add_test(tests, taken_branch_puts_off_an_irq_from_its_second_cycle);
    tcase_add_test(tests, nmi_ignores_the_mask);
    tcase_add_test(tests, nmi_takes_over_a_brk_until_its_fourth_cycle);
    tcase_add_test(tests, shx_stores_x_and_the_high_byte_and_spoils_a_crossed_page);
    tcase_add_test(tests, decimal_mode_carries_between_digits);
    tcase_add_test(tests, jam_holds_until_reset);
    tcase_add_test(tests, skipped_delay_loop_takes_all_its_cycles);
    tcase_add_test(tests, loop_is_idle_only_if_it_changes_nothing);
}
