/* The conversions take a short way for the first hours, and must be exact on both sides of its end. */
#include "core/clock.h"
#include "core/random.h"
#include "tests/support/suite.h"

static const struct clock clocks[] = {{35200, 63}, {400000000, 709379}, {1800, 1}, {9000, 5}};

START_TEST(conversions_are_exact_at_any_time)
{
    struct clock clock = clocks[_i];
    uint64_t random = _i;
    for (int round = 0; round < 20000; round++) {
        int64_t cycle = (int64_t)(random_next(&random) >> (14 + round % 50));
        int64_t ns = (int64_t)((__int128)cycle * clock.ns / clock.cycles);
        if (ns >= CLOCK_NEVER - 1)
            continue;
        if (clock_to_ns(clock, cycle) != ns || clock_to_cycle(clock, ns) != cycle ||
            clock_to_cycle(clock, ns + 1) != cycle + 1)
            ck_abort_msg("cycle %lld", (long long)cycle);
    }
}
END_TEST

void suite_add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, conversions_are_exact_at_any_time, 0, sizeof clocks / sizeof *clocks);
}
