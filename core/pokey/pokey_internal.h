/* What the parts of `struct pokey` share: pokey.c has the registers, pokey_events.c lets time pass, and
 * pokey_forecast.c looks ahead. */
#ifndef CORE_POKEY_POKEY_INTERNAL_H
#define CORE_POKEY_POKEY_INTERNAL_H

#include "core/pokey/pokey.h"

enum { PAIR_12, PAIR_34, NO_PAIR };

/* Brings the timers up to the cycle last run, before something changes them or begins to watch them. */
void pokey_run_timers(struct pokey *pokey);

/* After any change of state: sets the pins and the sound, and finds the next event. */
void pokey_settle(struct pokey *pokey);

/* The first cycle in which one of these timers' interrupts may show in IRQST. */
int64_t pokey_timer_irq_at(const struct pokey *pokey, uint8_t irqs);

/* The next cycle in which STIMER or two-tone mode may restart a timer. */
static inline int64_t pokey_restart_at(const struct pokey *pokey)
{
    int64_t at = clock_earlier(pokey->stimer_at, clock_earlier(pokey->resync_at[0], pokey->resync_at[1]));
    if (pokey->written[POKEY_SKCTL] & SKCTL_TWO_TONE) {
        const struct pokey_timer *timers = pokey->pairs[PAIR_12].timer;
        at = clock_earlier(at, clock_earlier(timers[POKEY_LOW].next, timers[POKEY_HIGH].next));
    }
    return at;
}

static inline int64_t pokey_ns(const struct pokey *pokey, int64_t cycle)
{
    return clock_to_ns(pokey->clock, cycle);
}

static inline int64_t pokey_cycle(const struct pokey *pokey, int64_t ns)
{
    return clock_to_cycle(pokey->clock, clock_later(ns, 0));
}

/* The pairs whose high timers clock the shift registers (AHRM table 10). No drive gives an external clock. */
static inline int pokey_input_clock(const struct pokey *pokey)
{
    return pokey->written[POKEY_SKCTL] & 0x30 ? PAIR_34 : NO_PAIR;
}

static inline int pokey_output_clock(const struct pokey *pokey)
{
    int mode = pokey->written[POKEY_SKCTL] & 0x60;
    return mode == 0 ? NO_PAIR : mode == 0x60 ? PAIR_12 : PAIR_34;
}

static inline bool pokey_initializing(const struct pokey *pokey)
{
    return !(pokey->written[POKEY_SKCTL] & SKCTL_RUNNING);
}

/* IRQST, true for active. The transmitter's bit is not latched, and does not heed IRQEN. */
static inline uint8_t pokey_irq_status(const struct pokey *pokey)
{
    return pokey->irqs | (pokey->transmitter.bits_left == 0 ? IRQ_OUTPUT_DONE : 0);
}

static inline int64_t pokey_next_heard_pulse(const struct pokey *pokey)
{
    int64_t at = CLOCK_NEVER;
    for (unsigned heard = pokey->audio.heard % (1U << POKEY_CHANNELS); heard; heard &= heard - 1) {
        unsigned channel = (unsigned)__builtin_ctz(heard);
        at = clock_earlier(at, pokey_pair_due(&pokey->pairs[channel / 2], channel % 2));
    }
    return at;
}

/* When the byte that is coming in has `left` pulses to go, which must be fewer than now. */
static inline int64_t pokey_receiver_reaches(const struct pokey *pokey, int left)
{
    if (pokey_input_clock(pokey) == NO_PAIR)
        return CLOCK_NEVER;
    return pokey_pair_pulse(&pokey->pairs[PAIR_34], pokey->receiver.pulses_left - left);
}

#endif
