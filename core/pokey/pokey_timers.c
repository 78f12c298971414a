#include "core/pokey/pokey_timers.h"

static int64_t pulse_after(const struct pokey_timer *timer, int64_t cycle, int count)
{
    return pokey_divider_tick(timer->clock, cycle, count + 1) + POKEY_BORROW_CYCLES;
}

/* The pulse of a linked low timer that comes `wraps` after the one at `pulse`. */
static int64_t wrapped_pulse(const struct pokey_timer *low, int64_t pulse, int64_t wraps)
{
    if (wraps == 0)
        return pulse;
    return pokey_divider_tick(low->clock, pulse - POKEY_BORROW_CYCLES, wraps * POKEY_WRAP_TICKS) +
           POKEY_BORROW_CYCLES;
}

int64_t pokey_pair_second_pulse(const struct pokey_pair *pair)
{
    const struct pokey_timer *high = &pair->timer[POKEY_HIGH];
    return pair->linked ? pulse_after(&pair->timer[POKEY_LOW], high->next, pokey_pair_linked_audf(pair)) +
                              POKEY_BORROW_CYCLES
                        : pulse_after(high, high->next, high->audf);
}

static void schedule_high(struct pokey_pair *pair, int64_t cycle)
{
    const struct pokey_timer *low = &pair->timer[POKEY_LOW];
    struct pokey_timer *high = &pair->timer[POKEY_HIGH];
    if (!pair->linked)
        high->next = pulse_after(high, cycle, high->count);
    else if (low->next >= CLOCK_NEVER)
        high->next = CLOCK_NEVER;
    else
        high->next = wrapped_pulse(low, low->next, high->count) + POKEY_BORROW_CYCLES;
}

void pokey_pair_reload(struct pokey_pair *pair, int64_t cycle)
{
    struct pokey_timer *low = &pair->timer[POKEY_LOW], *high = &pair->timer[POKEY_HIGH];
    low->count = low->audf;
    high->count = high->audf;
    if (pair->held) {
        low->next = high->next = CLOCK_NEVER;
        return;
    }
    low->next = pulse_after(low, cycle, low->count);
    schedule_high(pair, cycle);
}

void pokey_pair_hold(struct pokey_pair *pair, int64_t cycle, bool held)
{
    if (held == pair->held)
        return;
    pair->held = held;
    pokey_pair_reload(pair, cycle);
}

/* The first period may be an odd one, if the clock has changed. All later ones are alike. */
static int64_t run_single(struct pokey_timer *timer, int64_t cycle)
{
    if (timer->next > cycle)
        return 0;
    timer->last = timer->next;
    timer->count = timer->audf;
    timer->next = pulse_after(timer, timer->last, timer->audf);
    if (timer->next > cycle)
        return 1;
    int64_t cycles = pokey_timer_period(timer, timer->audf, 1);
    int64_t more = (cycle - timer->next) / cycles;
    timer->last = timer->next + more * cycles;
    timer->next = timer->last + cycles;
    return 2 + more;
}

static int64_t run_linked_high(struct pokey_pair *pair, int64_t cycle)
{
    struct pokey_timer *high = &pair->timer[POKEY_HIGH];
    if (high->next > cycle)
        return 0;
    high->last = high->next;
    pokey_pair_reload(pair, high->last);
    if (high->next > cycle)
        return 1;
    int64_t cycles = pokey_pair_period(pair);
    int64_t more = (cycle - high->next) / cycles;
    high->last = high->next + more * cycles;
    pokey_pair_reload(pair, high->last);
    return 2 + more;
}

/* Of a linked low timer up to `cycle`, with no reload on the way. */
static int64_t linked_low_pulses(const struct pokey_timer *low, int64_t cycle)
{
    if (low->next > cycle)
        return 0;
    return pokey_divider_count(low->clock, low->next - POKEY_BORROW_CYCLES, cycle - POKEY_BORROW_CYCLES) /
               POKEY_WRAP_TICKS +
           1;
}

static int64_t run_linked_low(struct pokey_pair *pair, int64_t cycle)
{
    struct pokey_timer *low = &pair->timer[POKEY_LOW];
    if (low->next > cycle)
        return 0;
    int64_t wraps = linked_low_pulses(low, cycle) - 1;
    low->last = wrapped_pulse(low, low->next, wraps);
    low->next = wrapped_pulse(low, low->last, 1);
    low->count = POKEY_WRAP_TICKS - 1;
    pair->timer[POKEY_HIGH].count -= (int)wraps + 1;
    return wraps + 1;
}

__attribute__((flatten)) void pokey_pair_run(struct pokey_pair *pair, int64_t cycle, int64_t pulses[2])
{
    if (pair->linked) {
        pulses[POKEY_HIGH] = run_linked_high(pair, cycle);
        pulses[POKEY_LOW] = run_linked_low(pair, cycle);
    } else {
        pulses[POKEY_HIGH] = run_single(&pair->timer[POKEY_HIGH], cycle);
        pulses[POKEY_LOW] = run_single(&pair->timer[POKEY_LOW], cycle);
    }
}

void pokey_pair_run_counting_all(struct pokey_pair *pair, int64_t cycle, int64_t pulses[2])
{
    const struct pokey_timer *high = &pair->timer[POKEY_HIGH];
    int64_t first = pair->linked ? linked_low_pulses(&pair->timer[POKEY_LOW], high->next - 1) : 0;
    pokey_pair_run(pair, cycle, pulses);
    if (pair->linked)
        pulses[POKEY_LOW] += first + (pulses[POKEY_HIGH] - 1) * (high->audf + 1);
}

/* It has passed zero, and its pulse is on the way whatever becomes of its clock. */
static bool borrowing(const struct pokey_timer *timer, int64_t cycle)
{
    return timer->next <= cycle + POKEY_BORROW_CYCLES;
}

static void recover_count(struct pokey_timer *timer, int64_t cycle)
{
    if (timer->next < CLOCK_NEVER && !borrowing(timer, cycle))
        timer->count = (int)pokey_divider_count(timer->clock, cycle, timer->next - POKEY_BORROW_CYCLES) - 1;
}

void pokey_pair_connect(struct pokey_pair *pair, int64_t cycle, struct pokey_divider low_clock,
                        struct pokey_divider high_clock, bool linked)
{
    struct pokey_timer *low = &pair->timer[POKEY_LOW], *high = &pair->timer[POKEY_HIGH];
    recover_count(low, cycle);
    if (!pair->linked)
        recover_count(high, cycle);
    low->clock = low_clock;
    high->clock = high_clock;
    pair->linked = linked;
    if (pair->held)
        return;
    if (!borrowing(low, cycle))
        low->next = pulse_after(low, cycle, low->count);
    if (!borrowing(high, cycle))
        schedule_high(pair, cycle);
}
