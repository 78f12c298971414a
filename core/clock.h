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

/* Of two times, or of two cycles. */
static inline int64_t clock_earlier(int64_t a, int64_t b)
{
    return a < b ? a : b;
}

/* `span` after `time`, which is not negative; CLOCK_NEVER where that is too far off. */
static inline int64_t clock_after(int64_t time, int64_t span)
{
    return span > CLOCK_NEVER - time ? CLOCK_NEVER : time + span;
}

static inline int64_t clock_later(int64_t a, int64_t b)
{
    return a > b ? a : b;
}

/* Where the product fits, as it does for the first hours, one division is enough. */
static inline int64_t clock_scale(int64_t value, int64_t multiplier, int64_t divisor, int64_t rounding)
{
    if (__builtin_expect((uint64_t)value < (uint64_t)(CLOCK_NEVER / multiplier), 1))
        return (int64_t)((uint64_t)(value * multiplier + rounding) / (uint64_t)divisor);
    return value / divisor * multiplier + (value % divisor * multiplier + rounding) / divisor;
}

static inline int64_t clock_scale_down(int64_t value, int64_t multiplier, int64_t divisor)
{
    return clock_scale(value, multiplier, divisor, 0);
}

static inline int64_t clock_scale_up(int64_t value, int64_t multiplier, int64_t divisor)
{
    return clock_scale(value, multiplier, divisor, divisor - 1);
}

/* Both conversions name the computer's two clocks, because the compiler turns a division by a constant into a
 * multiplication, which is several times faster. */

/* When a cycle starts, rounded down. */
static inline int64_t clock_to_ns(struct clock clock, int64_t cycle)
{
    if (clock.ns == CLOCK_NTSC.ns)
        return clock_scale_down(cycle, CLOCK_NTSC.ns, CLOCK_NTSC.cycles);
    if (clock.ns == CLOCK_PAL.ns)
        return clock_scale_down(cycle, CLOCK_PAL.ns, CLOCK_PAL.cycles);
    return clock_scale_down(cycle, clock.ns, clock.cycles);
}

/* The first cycle that starts at `ns` or later, for `ns` of 0 or more. */
static inline int64_t clock_to_cycle(struct clock clock, int64_t ns)
{
    if (ns >= CLOCK_NEVER)
        return CLOCK_NEVER;
    if (clock.ns == CLOCK_NTSC.ns)
        return clock_scale_up(ns, CLOCK_NTSC.cycles, CLOCK_NTSC.ns);
    if (clock.ns == CLOCK_PAL.ns)
        return clock_scale_up(ns, CLOCK_PAL.cycles, CLOCK_PAL.ns);
    return clock_scale_up(ns, clock.cycles, clock.ns);
}

#endif
