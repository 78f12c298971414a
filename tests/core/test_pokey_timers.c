/* The figures are those of AHRM 5.2 to 5.7 and of Acid800, which were measured on real machines. */
#include "core/random.h"
#include "tests/core/support/pokey_jig.h"
#include "tests/support/suite.h"

enum { T = 1000 }; /* the cycle of the write to STIMER */

static void start(struct pokey_jig *jig, uint8_t skctl, uint8_t audctl, uint8_t audf1, uint8_t audf2)
{
    jig_init(jig);
    jig_write(jig, 1, POKEY_AUDCTL, audctl);
    jig_write(jig, 2, POKEY_AUDF1, audf1);
    jig_write(jig, 3, POKEY_AUDF2, audf2);
    jig_write(jig, 4, POKEY_SKCTL, skctl);
    jig_write(jig, T, POKEY_STIMER, 0);
}

/* Acknowledges the interrupt, and gives the cycle after STIMER in which IRQST shows the next. */
static int64_t next_irq(struct pokey_jig *jig, uint8_t irq)
{
    jig_write(jig, jig->pokey.now + 1, POKEY_IRQEN, 0);
    jig_write(jig, jig->pokey.now + 1, POKEY_IRQEN, irq);
    return jig_wait(jig, POKEY_IRQST, irq, 0, 100000) - T;
}

static const struct {
    uint8_t skctl, audctl, audf1, audf2, irq;
    int first, second;
} periods[] = {
    {0x03, 0x40, 16, 0, IRQ_TIMER_1, 24, 44},   {0x03, 0x50, 16, 0, IRQ_TIMER_1, 24, 47},
    {0x03, 0x50, 16, 0, IRQ_TIMER_2, 27, 50},   {0x03, 0x50, 64, 1, IRQ_TIMER_1, 72, 328},
    {0x03, 0x50, 64, 1, IRQ_TIMER_2, 331, 658}, {0x0B, 0x40, 8, 255, IRQ_TIMER_1, 16, 30},
    {0x8B, 0x50, 8, 0, IRQ_TIMER_1, 16, 33},    {0x8B, 0x50, 8, 0, IRQ_TIMER_2, 19, 36},
};

START_TEST(interrupts_follow_stimer_on_the_measured_cycles)
{
    struct pokey_jig jig;
    start(&jig, periods[_i].skctl, periods[_i].audctl, periods[_i].audf1, periods[_i].audf2);
    ck_assert_int_eq(next_irq(&jig, periods[_i].irq), periods[_i].first);
    ck_assert_int_eq(next_irq(&jig, periods[_i].irq), periods[_i].second);
}

START_TEST(audf_counts_until_the_cycle_before_the_reload)
{
    struct pokey_jig jig;
    start(&jig, 0x03, 0x40, 16, 0);
    jig_write(&jig, T + 22 + _i, POKEY_AUDF1, 18);
    jig_read(&jig, T + 30, POKEY_IRQST);
    ck_assert_int_eq(next_irq(&jig, IRQ_TIMER_1), _i ? 44 : 46);
}

START_TEST(stimer_stops_an_interrupt_four_cycles_ahead_but_not_three)
{
    struct pokey_jig jig;
    start(&jig, 0x03, 0x40, 8, 0);
    jig_write(&jig, T + 4, POKEY_IRQEN, IRQ_TIMER_1);
    jig_write(&jig, T + 12 + _i, POKEY_STIMER, 0);
    ck_assert_int_eq(jig_wait(&jig, POKEY_IRQST, IRQ_TIMER_1, 0, T + 99) - T, _i ? 16 : 28);
}

START_TEST(irqen_must_be_written_before_the_cycle_of_the_interrupt)
{
    struct pokey_jig jig;
    start(&jig, 0x03, 0x40, 8, 0);
    jig_write(&jig, T + 15 + _i, POKEY_IRQEN, IRQ_TIMER_1);
    ck_assert_int_eq(jig_wait(&jig, POKEY_IRQST, IRQ_TIMER_1, 0, T + 99) - T, _i ? 28 : 16);
}

START_TEST(the_pin_follows_irqst_by_a_cycle_until_irqen_clears_it)
{
    struct pokey_jig jig;
    start(&jig, 0x03, 0x40, 8, 0);
    ck_assert_int_eq(next_irq(&jig, IRQ_TIMER_1), 16);
    ck_assert(!pokey_irq(&jig.pokey));
    ck_assert_int_eq(pokey_next_event(&jig.pokey), T + 17);
    pokey_run(&jig.pokey, T + 17);
    ck_assert(pokey_irq(&jig.pokey));
    jig_write(&jig, T + 500, POKEY_IRQEN, 0);
    pokey_run(&jig.pokey, T + 501);
    ck_assert(!pokey_irq(&jig.pokey));
    ck_assert_int_eq(pokey_next_event(&jig.pokey), CLOCK_NEVER);
}

START_TEST(divided_clocks_start_when_initialization_ends)
{
    struct pokey_jig jig;
    start(&jig, 0x00, _i ? AUDCTL_15KHZ : 0, 0, 0);
    jig_write(&jig, 2 * T, POKEY_SKCTL, 3);
    ck_assert_int_eq(next_irq(&jig, IRQ_TIMER_1) - T, _i ? 84 : 25);
    ck_assert_int_eq(next_irq(&jig, IRQ_TIMER_1) - T, _i ? 84 + 114 : 25 + 28);
}

START_TEST(fast_timers_that_nobody_hears_cause_no_events)
{
    struct pokey_jig jig;
    start(&jig, 0x03, 0x60, 0, 0);
    jig_write(&jig, T + 10, POKEY_AUDC1, 0xAF);
    int asks = jig.asks;
    int64_t next_year = INT64_C(56000000000000);
    jig_write(&jig, T + next_year, POKEY_IRQEN, IRQ_TIMER_1);
    ck_assert_int_eq(jig.asks - asks, 1);
    ck_assert_int_eq(pokey_steady_until(&jig.pokey, POKEY_IRQST), T + next_year + 4);
}

/* A pair of timers as the manual describes them, one cycle at a time. */
struct counters {
    int count[2], borrow[2];
    int64_t pulses[2];
};

static void tick(struct counters *counters, const struct pokey_pair *pair, int64_t cycle)
{
    bool pulse[2];
    for (int half = 0; half < 2; half++) {
        pulse[half] = counters->borrow[half] > 0 && --counters->borrow[half] == 0;
        counters->pulses[half] += pulse[half];
        struct pokey_divider clock = pair->timer[half].clock;
        bool clocked = pair->linked && half == POKEY_HIGH ? pulse[POKEY_LOW] : cycle % clock.period == 0;
        if (clocked && counters->count[half]-- == 0) {
            counters->count[half] = 255;
            counters->borrow[half] = 3;
        }
    }
    for (int half = 0; half < 2; half++)
        if (pulse[pair->linked ? POKEY_HIGH : half]) {
            counters->count[half] = pair->timer[half].audf;
            counters->borrow[half] = 0;
        }
}

START_TEST(computed_timers_match_counters_that_tick)
{
    uint64_t seed = (uint64_t)_i;
    struct pokey_divider clocks[] = {POKEY_MACHINE_CLOCK, {0, 28}, {0, 114}};
    struct pokey_pair pair = {.timer = {{.clock = clocks[0]}, {.clock = clocks[1]}}, .linked = _i % 2};
    struct counters counters = {0};
    int64_t cycle = 0, total = 0;
    pokey_pair_reload(&pair, 0);
    for (int round = 0; round < 400; round++) {
        for (int64_t end = cycle + 4 + (int64_t)(random_next(&seed) % 3000); cycle < end;)
            tick(&counters, &pair, ++cycle);
        int64_t pulses[2];
        pokey_pair_run(&pair, cycle, pulses);
        if (pulses[POKEY_HIGH] != counters.pulses[POKEY_HIGH] ||
            (!pair.linked && pulses[POKEY_LOW] != counters.pulses[POKEY_LOW]))
            ck_abort_msg("the pulses differ in round %d", round);
        total += pulses[POKEY_HIGH];
        counters.pulses[POKEY_LOW] = counters.pulses[POKEY_HIGH] = 0;

        pair.timer[POKEY_LOW].audf = (uint8_t)(random_next(&seed) % 40);
        pair.timer[POKEY_HIGH].audf = (uint8_t)(random_next(&seed) % 4 / 3);
        if (counters.borrow[POKEY_LOW] == 0)
            pokey_pair_connect(&pair, cycle, clocks[random_next(&seed) % 3],
                               clocks[1 + random_next(&seed) % 2], pair.linked);
    }
    ck_assert_int_gt(total, 1000);
}

START_TEST(random_runs_from_initialization_and_stops_in_it)
{
    struct pokey_jig jig;
    start(&jig, 0x00, _i ? 0 : AUDCTL_POLY9, 0, 0);
    ck_assert_uint_eq(jig_read(&jig, T + 1, POKEY_RANDOM), 0xFF);
    jig_write(&jig, 2 * T, POKEY_SKCTL, 3);
    ck_assert_uint_eq(jig_read(&jig, 2 * T + 4, POKEY_RANDOM), 0x1F);
    ck_assert_uint_eq(pokey_peek(&jig.pokey, 2 * T + 114, POKEY_RANDOM), _i ? 0x08 : 0x95);
    jig_write(&jig, 2 * T + 114, POKEY_SKCTL, 0);
    ck_assert_uint_eq(jig_read(&jig, 2 * T + 118, POKEY_RANDOM), _i ? 0xF0 : 0xE9);
    ck_assert_uint_eq(jig_read(&jig, 2 * T + 123, POKEY_RANDOM), 0xFF);
}

START_TEST(random_is_the_same_however_often_it_is_read)
{
    struct pokey_noise often, seldom;
    pokey_noise_init(&often, 0);
    pokey_noise_init(&seldom, 0);
    int64_t cycle = 0;
    for (int gap = 1; gap < 400000; gap += gap / 3 + 1) {
        pokey_noise_set_mode(&often, cycle, gap % 3 == 0, false);
        pokey_noise_set_mode(&seldom, cycle, gap % 3 == 0, false);
        for (int i = 0; i < gap; i++)
            pokey_noise_random(&often, ++cycle);
        pokey_noise_random(&seldom, cycle);
        ck_assert_uint_eq(seldom.bits, often.bits);
    }
}

void suite_add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, interrupts_follow_stimer_on_the_measured_cycles, 0,
                        sizeof periods / sizeof *periods);
    tcase_add_loop_test(tests, audf_counts_until_the_cycle_before_the_reload, 0, 2);
    tcase_add_loop_test(tests, stimer_stops_an_interrupt_four_cycles_ahead_but_not_three, 0, 2);
    tcase_add_loop_test(tests, irqen_must_be_written_before_the_cycle_of_the_interrupt, 0, 2);
    tcase_add_test(tests, the_pin_follows_irqst_by_a_cycle_until_irqen_clears_it);
    tcase_add_loop_test(tests, divided_clocks_start_when_initialization_ends, 0, 2);
    tcase_add_test(tests, fast_timers_that_nobody_hears_cause_no_events);
    tcase_add_loop_test(tests, computed_timers_match_counters_that_tick, 0, 8);
    tcase_add_loop_test(tests, random_runs_from_initialization_and_stops_in_it, 0, 2);
    tcase_add_test(tests, random_is_the_same_however_often_it_is_read);
}
