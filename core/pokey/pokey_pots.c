#include "core/pokey/pokey_pots.h"

#include <string.h>

enum { STOP_CYCLES = 2 }; /* from the count of 228 to the end of the scan; a fast counter gets to 229 */

void pokey_pots_init(struct pokey_pots *pots)
{
    *pots = (struct pokey_pots){.clock = {CLOCK_NEVER, POKEY_15KHZ_CYCLES}, .charging_since = CLOCK_NEVER};
    memset(pots->position, POKEY_POT_UNPLUGGED, sizeof pots->position);
    memset(pots->value, POKEY_POT_MAX, sizeof pots->value);
}

static bool fast(const struct pokey_pots *pots)
{
    return pots->clock.period == 1;
}

/* The counter steps in the cycle after a tick. */
static int count_at(const struct pokey_pots *pots, int64_t cycle)
{
    if (cycle <= pots->counted_at)
        return pots->count;
    return pots->count + (int)pokey_divider_count(pots->clock, pots->counted_at - 1, cycle - 1);
}

static void schedule_end(struct pokey_pots *pots)
{
    int ticks = POKEY_POT_MAX - pots->count;
    if (ticks > 0)
        pots->ends_at = pokey_divider_tick(pots->clock, pots->counted_at - 1, ticks) + 1 + STOP_CYCLES;
}

static int64_t charged_at(const struct pokey_pots *pots, int pot)
{
    if (pots->position[pot] == POKEY_POT_UNPLUGGED)
        return CLOCK_NEVER;
    return pots->charging_since + (int64_t)pots->position[pot] * POKEY_15KHZ_CYCLES;
}

static int64_t latched_at(const struct pokey_pots *pots, int pot)
{
    return clock_earlier(charged_at(pots, pot), pots->ends_at);
}

static uint8_t latched_count(const struct pokey_pots *pots, int pot)
{
    return (uint8_t)count_at(pots, clock_earlier(charged_at(pots, pot), pots->ends_at - 1));
}

static void run(struct pokey_pots *pots, int64_t cycle)
{
    for (int pot = 0; pots->waiting >> pot; pot++) {
        if (pots->waiting >> pot & 1 && latched_at(pots, pot) <= cycle) {
            pots->value[pot] = latched_count(pots, pot);
            pots->waiting &= (uint8_t) ~(1 << pot);
        }
    }
    if (cycle >= pots->ends_at && !fast(pots))
        pots->charging_since = CLOCK_NEVER;
}

void pokey_pots_set_position(struct pokey_pots *pots, int64_t cycle, int pot, uint8_t position)
{
    run(pots, cycle);
    pots->position[pot] = position;
}

void pokey_pots_set_clock(struct pokey_pots *pots, int64_t cycle, struct pokey_divider clock)
{
    run(pots, cycle);
    bool scanning = cycle < pots->ends_at;
    if (scanning) {
        pots->count = count_at(pots, cycle);
        pots->counted_at = clock_later(cycle, pots->counted_at);
    }
    pots->clock = clock;
    if (scanning)
        schedule_end(pots);
    if (fast(pots))
        pots->charging_since = clock_earlier(pots->charging_since, cycle);
}

void pokey_pots_start(struct pokey_pots *pots, int64_t cycle)
{
    run(pots, cycle);
    bool dumped = pots->charging_since >= CLOCK_NEVER;
    pots->count = 0;
    pots->counted_at = cycle + 1;
    if (dumped)
        pots->charging_since = pots->counted_at;
    schedule_end(pots);
    pots->waiting = 0;
    for (int pot = 0; pot < POKEY_POTS; pot++)
        if (charged_at(pots, pot) > cycle)
            pots->waiting |= (uint8_t)(1 << pot);
}

uint8_t pokey_pots_read(const struct pokey_pots *pots, int64_t cycle, int pot)
{
    if (pot == POKEY_POTS) {
        struct pokey_pots now = *pots;
        run(&now, cycle);
        return now.waiting;
    }
    if (!(pots->waiting >> pot & 1))
        return pots->value[pot];
    if (latched_at(pots, pot) <= cycle)
        return latched_count(pots, pot);
    /* A counter that is caught as it steps shows only the bits that both counts have. */
    return (uint8_t)(count_at(pots, cycle) & count_at(pots, cycle - 1));
}

static bool counts_after(const struct pokey_pots *pots, int64_t cycle, int pot)
{
    return pots->waiting >> pot & 1 && latched_at(pots, pot) > cycle;
}

int64_t pokey_pots_steady_until(const struct pokey_pots *pots, int64_t cycle, int pot)
{
    if (pot != POKEY_POTS)
        return counts_after(pots, cycle, pot) ? cycle + 1 : CLOCK_NEVER;
    int64_t until = CLOCK_NEVER;
    for (int i = 0; i < POKEY_POTS; i++)
        if (counts_after(pots, cycle, i))
            until = clock_earlier(until, latched_at(pots, i));
    return until;
}
