/* Time. Everything on the bus is stamped in nanoseconds since the computer's power-on, which is negative
 * while the drives start up. A CPU counts cycles, and converts by an exact ratio, so nothing drifts. */
#ifndef CORE_CLOCK_H
#define CORE_CLOCK_H

#include <stdint.h>

#define NS_PER_US INT64_C(1000)
#define NS_PER_MS INT64_C(1000000)
#define NS_PER_S INT64_C(1000000000)

/* Later than any time or cycle, with room to add to it. */
#define CLOCK_NEVER (INT64_MAX / 2)

/* `cycles` cycles take exactly `ns` nanoseconds. */
struct clock {
    int64_t ns;
    int64_t cycles;
};

#define CLOCK_NTSC ((struct clock){35200, 63})        /* half the colour carrier of 315/88 MHz */
#define CLOCK_PAL ((struct clock){400000000, 709379}) /* two fifths of the carrier of 4.43361875 MHz */

/* When a cycle starts, rounded down. */
static inline int64_t clock_to_ns(struct clock clock, int64_t cycle)
{
    return cycle / clock.cycles * clock.ns + cycle % clock.cycles * clock.ns / clock.cycles;
}

/* The first cycle that starts at `ns` or later, for `ns` of 0 or more. */
static inline int64_t clock_to_cycle(struct clock clock, int64_t ns)
{
    if (ns >= CLOCK_NEVER)
        return CLOCK_NEVER;
    return ns / clock.ns * clock.cycles + (ns % clock.ns * clock.cycles + clock.ns - 1) / clock.ns;
}

#endif
