/* Two of POKEY's four countdown timers, 1 and 2 or 3 and 4, which can be linked into one of 16 bits.
 * Nothing counts down: each timer keeps the cycle of its next pulse, and any stretch of time passes in
 * one step. A timer pulses and reloads three cycles after the tick that finds it at zero (AHRM 5.3). */
#ifndef CORE_POKEY_POKEY_TIMERS_H
#define CORE_POKEY_POKEY_TIMERS_H

#include "core/pokey/pokey_divider.h"

#include <stdbool.h>

enum { POKEY_LOW, POKEY_HIGH };
enum {
    POKEY_BORROW_CYCLES = 3, /* from the tick at zero to the pulse */
    POKEY_WRAP_TICKS = 256,  /* a linked low timer does not reload, but runs on from $FF */
};

struct pokey_timer {
    int64_t next; /* the cycle of the next pulse; CLOCK_NEVER or more while it stands still */
    int64_t last; /* of the latest pulse; for a linked low timer, right only in that very cycle */
    struct pokey_divider clock;
    int count; /* kept only where `next` does not tell it: standing still, or linked and high */
    uint8_t audf;
};

struct pokey_pair {
    struct pokey_timer timer[2];
    bool linked;
    bool held; /* in reset, until a start bit comes */
};

/* Lets time pass, up to and including `cycle`, and counts each timer's pulses. Those of a linked low timer
 * are counted from the last reload only. */
void pokey_pair_run(struct pokey_pair *pair, int64_t cycle, int64_t pulses[2]);
/* The same, but with all the pulses of a linked low timer. The high one must pulse by `cycle`. */
void pokey_pair_run_counting_all(struct pokey_pair *pair, int64_t cycle, int64_t pulses[2]);

/* Both timers take their AUDF in `cycle`. Pulses that were due then or later are lost. */
void pokey_pair_reload(struct pokey_pair *pair, int64_t cycle);
void pokey_pair_hold(struct pokey_pair *pair, int64_t cycle, bool held);

/* Changes the clocks or the link of a pair that has been run to `cycle`, and keeps the counts. */
void pokey_pair_connect(struct pokey_pair *pair, int64_t cycle, struct pokey_divider low,
                        struct pokey_divider high, bool linked);

/* When to look at a timer again: at its next pulse or, for a linked low one, at an earlier reload. */
static inline int64_t pokey_pair_due(const struct pokey_pair *pair, int half)
{
    return clock_earlier(pair->timer[half].next, pair->linked ? pair->timer[POKEY_HIGH].next : CLOCK_NEVER);
}

static inline int pokey_pair_linked_audf(const struct pokey_pair *pair)
{
    return pair->timer[POKEY_HIGH].audf * POKEY_WRAP_TICKS + pair->timer[POKEY_LOW].audf;
}

/* The divided clocks hide the borrow, because their next tick comes later anyway. */
static inline int64_t pokey_timer_period(const struct pokey_timer *timer, int count, int borrows)
{
    if (timer->clock.period == 1)
        return count + 1 + borrows * POKEY_BORROW_CYCLES;
    return (int64_t)(count + 1) * timer->clock.period;
}

/* The high timer: the cycles from one pulse to the next. */
static inline int64_t pokey_pair_period(const struct pokey_pair *pair)
{
    const struct pokey_timer *high = &pair->timer[POKEY_HIGH];
    return pair->linked ? pokey_timer_period(&pair->timer[POKEY_LOW], pokey_pair_linked_audf(pair), 2)
                        : pokey_timer_period(high, high->audf, 1);
}

/* The serial port's setting, in which no period waits for the tick of a divided clock. */
static inline bool pokey_pair_is_fast(const struct pokey_pair *pair)
{
    return pair->linked && pair->timer[POKEY_LOW].clock.period == 1;
}

int64_t pokey_pair_second_pulse(const struct pokey_pair *pair); /* for the next function */

/* The cycle of the high timer's `n`th pulse from now. */
static inline int64_t pokey_pair_pulse(const struct pokey_pair *pair, int n)
{
    int64_t next = pair->timer[POKEY_HIGH].next, period = pokey_pair_period(pair);
    if (n == 1 || next >= CLOCK_NEVER)
        return next;
    return (pokey_pair_is_fast(pair) ? next + period : pokey_pair_second_pulse(pair)) + (n - 2) * period;
}

/* Most of pokey_pair_run() for a fast pair whose high timer pulses by `cycle`: all up to the last such pulse.
 * Returns their number. */
static inline int64_t pokey_pair_run_fast(struct pokey_pair *pair, int64_t cycle)
{
    struct pokey_timer *low = &pair->timer[POKEY_LOW], *high = &pair->timer[POKEY_HIGH];
    int64_t period = pokey_timer_period(low, pokey_pair_linked_audf(pair), 2);
    int64_t more = (cycle - high->next) / period;
    high->last = high->next + more * period;
    high->next = high->last + period;
    high->count = high->audf;
    low->next = high->last + pokey_timer_period(low, low->audf, 1);
    low->count = low->audf;
    return more + 1;
}

#endif
