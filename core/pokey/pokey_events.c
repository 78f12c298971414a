/* How time passes in POKEY. An event is a cycle in which something can be observed; between two of them
 * the timers run in one step, and nothing else moves. */
#include "core/pokey/pokey_internal.h"

enum { RESYNC_CYCLES = 2 }; /* from a pulse to the restart of both timers in two-tone mode (AHRM 5.6) */

static const struct {
    uint8_t irq, pair, half;
} irq_timers[] = {
    {IRQ_TIMER_1, PAIR_12, POKEY_LOW},
    {IRQ_TIMER_2, PAIR_12, POKEY_HIGH},
    {IRQ_TIMER_4, PAIR_34, POKEY_HIGH},
};
enum { IRQ_TIMER_COUNT = sizeof irq_timers / sizeof *irq_timers };

static void raise_irqs(struct pokey *pokey, uint8_t irqs)
{
    pokey->irqs |= irqs & pokey->written[POKEY_IRQEN];
}

__attribute__((noinline)) static void finish_byte(struct pokey *pokey, int64_t cycle)
{
    struct serial_activity activity = {
        .ns = pokey_ns(pokey, cycle),
        .kind = SERIAL_ACTIVITY_RECEIVED,
        .address = POKEY_BASE + POKEY_SERIN,
        .value = pokey->receiver.serin,
        .framing_error = !pokey->receiver.level,
        .overrun = pokey->irqs & IRQ_INPUT_READY,
    };
    pokey->errors |=
        (activity.framing_error ? SKSTAT_FRAMING : 0) | (activity.overrun ? SKSTAT_INPUT_OVERRUN : 0);
    raise_irqs(pokey, IRQ_INPUT_READY);
    pokey->serin_read = pokey->dealt_with = false;
    if (pokey->written[POKEY_IRQEN] & IRQ_INPUT_READY) {
        int64_t half_byte = POKEY_BYTE_PULSES / 2 * (int64_t)pokey_pair_period(&pokey->pairs[PAIR_34]);
        pokey->unread_at[0] = cycle + half_byte;
        pokey->unread_at[1] = cycle + 2 * half_byte;
    }
    pokey_pair_hold(&pokey->pairs[PAIR_34], cycle, pokey->written[POKEY_SKCTL] & SKCTL_ASYNC);
    pokey->port.report(pokey->port.context, &activity);
}

static inline void clock_serial_port(struct pokey *pokey, int index, int64_t pulses, int64_t cycle)
{
    if (pokey_output_clock(pokey) == index)
        pokey_transmitter_clock(&pokey->transmitter, pulses, pokey->pairs[index].timer[POKEY_HIGH].last);
    if (pokey_input_clock(pokey) == index && pokey_receiver_clock(&pokey->receiver, pulses))
        finish_byte(pokey, cycle);
}

static void take_pulses(struct pokey *pokey, int index, int64_t cycle)
{
    int64_t pulses[2];
    pokey_pair_run(&pokey->pairs[index], cycle, pulses);

    for (int half = POKEY_LOW; pokey->sound && half <= POKEY_HIGH; half++)
        if (pulses[half] > 0)
            pokey_audio_clock(&pokey->audio, &pokey->noise, 2 * index + half, pulses[half], cycle);
    if (pulses[POKEY_HIGH] > 0)
        clock_serial_port(pokey, index, pulses[POKEY_HIGH], cycle);
}

static inline void run_pair(struct pokey *pokey, int index, int64_t cycle)
{
    const struct pokey_timer *timers = pokey->pairs[index].timer;
    if (timers[POKEY_LOW].next <= cycle || timers[POKEY_HIGH].next <= cycle)
        take_pulses(pokey, index, cycle);
}

/* The same for the serial port's pair, which catches up at each edge. Its low timer may go on lagging. */
static inline void run_serial_pair(struct pokey *pokey, int64_t cycle)
{
    struct pokey_pair *pair = &pokey->pairs[PAIR_34];
    if (!pokey_pair_is_fast(pair) || pokey->sound)
        run_pair(pokey, PAIR_34, cycle);
    else if (pair->timer[POKEY_HIGH].next <= cycle)
        clock_serial_port(pokey, PAIR_34, pokey_pair_run_fast(pair, cycle), cycle);
}

static inline void run_pairs(struct pokey *pokey, int first, int64_t cycle)
{
    if (first == PAIR_12)
        run_pair(pokey, PAIR_12, cycle);
    run_serial_pair(pokey, cycle);
}

void pokey_run_timers(struct pokey *pokey)
{
    run_pairs(pokey, PAIR_12, pokey->now);
    run_pair(pokey, PAIR_34, pokey->now);
}

/* A pulse shows in IRQST one cycle later, if the interrupt is enabled by then. */
static void latch_timer_irqs(struct pokey *pokey)
{
    for (int i = 0; i < IRQ_TIMER_COUNT; i++)
        if (pokey->pairs[irq_timers[i].pair].timer[irq_timers[i].half].last == pokey->now - 1)
            raise_irqs(pokey, irq_timers[i].irq);
}

int64_t pokey_timer_irq_at(const struct pokey *pokey, uint8_t irqs)
{
    int64_t at = CLOCK_NEVER;
#pragma GCC unroll 3
    for (int i = 0; i < IRQ_TIMER_COUNT; i++) {
        if (!(irqs & irq_timers[i].irq))
            continue;
        const struct pokey_pair *pair = &pokey->pairs[irq_timers[i].pair];
        int half = irq_timers[i].half;
        at = clock_earlier(
            at, (pair->timer[half].last == pokey->now ? pokey->now : pokey_pair_due(pair, half)) + 1);
    }
    return at;
}

static void restart_timers(struct pokey *pokey)
{
    if (pokey->stimer_at == pokey->now) {
        pokey->stimer_at = CLOCK_NEVER;
        pokey_pair_reload(&pokey->pairs[PAIR_12], pokey->now);
        pokey_pair_reload(&pokey->pairs[PAIR_34], pokey->now);
        pokey_audio_restart(&pokey->audio);
    }
    for (int half = POKEY_LOW; half <= POKEY_HIGH; half++)
        if (pokey->resync_at[half] == pokey->now) {
            pokey->resync_at[half] = CLOCK_NEVER;
            pokey_pair_reload(&pokey->pairs[PAIR_12], pokey->now);
        }
}

static bool sending_mark(const struct pokey *pokey)
{
    return pokey->transmitter.bit && !(pokey->written[POKEY_SKCTL] & SKCTL_BREAK);
}

/* Timer 2 always toggles the tone, and timer 1 only for a mark. */
static void step_two_tone(struct pokey *pokey)
{
    const struct pokey_timer *timers = pokey->pairs[PAIR_12].timer;
    bool low = timers[POKEY_LOW].last == pokey->now && sending_mark(pokey);
    bool high = timers[POKEY_HIGH].last == pokey->now;
    if (low || high) {
        pokey->resync_at[high] = pokey->now + RESYNC_CYCLES;
        pokey->tone = !pokey->tone;
    }
}

static void step_keyboard(struct pokey *pokey)
{
    uint8_t counter = pokey_divider_count(pokey->khz15, pokey->scan_from, pokey->now) & POKEY_KEY_MASK;
    uint8_t irqs =
        pokey_keyboard_scan(&pokey->keyboard, counter, pokey->written[POKEY_SKCTL] & SKCTL_DEBOUNCE);
    if (irqs & pokey->irqs & IRQ_KEY)
        pokey->errors |= SKSTAT_KEY_OVERRUN;
    raise_irqs(pokey, irqs);
}

/* During a load, timers 1 and 2 can go on lagging. */
static inline bool needs_pair_12(const struct pokey *pokey)
{
    return pokey->written[POKEY_IRQEN] & (IRQ_TIMER_1 | IRQ_TIMER_2) ||
           pokey_output_clock(pokey) == PAIR_12 || pokey_restart_at(pokey) < CLOCK_NEVER ||
           (pokey->sound && pokey->audio.heard & 3);
}

/* The sound of a load is channel 4 alone, with two pulses for each bit. Its timers run in one step. */
__attribute__((noinline)) static void play_solo(struct pokey *pokey, int64_t cycle)
{
    struct pokey_pair *pair = &pokey->pairs[PAIR_34];
    int64_t pulses[2];
    pokey_audio_play_solo(&pokey->audio, &pokey->noise, pokey->sound, pair, cycle);
    pokey_pair_run_counting_all(pair, cycle, pulses);
    pokey_audio_clock(&pokey->audio, &pokey->noise, 2 * PAIR_34, pulses[POKEY_LOW], cycle);
    clock_serial_port(pokey, PAIR_34, pulses[POKEY_HIGH], cycle);
}

/* The pulses that can be heard, up to a `cycle` before the next event. They are no events themselves. */
__attribute__((noinline)) static void play_pulses(struct pokey *pokey, int64_t cycle)
{
    for (int64_t at; (at = pokey_next_heard_pulse(pokey)) <= cycle;) {
        int first = needs_pair_12(pokey) ? PAIR_12 : PAIR_34;
        run_pairs(pokey, first, at - 1);
        run_pairs(pokey, first, at);
        sound_set_level(pokey->sound, at, SOUND_POKEY, pokey_audio_level(&pokey->audio));
    }
}

static inline void play(struct pokey *pokey, int64_t cycle)
{
    bool solo = pokey->audio.heard == POKEY_SOLO;
    if (solo && pokey->pairs[PAIR_34].timer[POKEY_HIGH].next > cycle)
        return;
    if (solo && !pokey->audio.filtered && !needs_pair_12(pokey))
        play_solo(pokey, cycle);
    else
        play_pulses(pokey, cycle);
}

__attribute__((noinline)) static void step(struct pokey *pokey)
{
    int first = needs_pair_12(pokey) ? PAIR_12 : PAIR_34;
    run_pairs(pokey, first, pokey->now - 1);
    if (pokey->written[POKEY_IRQEN] & IRQ_TIMERS)
        latch_timer_irqs(pokey);
    restart_timers(pokey);
    if (pokey->transmitter.shift_at == pokey->now && pokey_transmitter_shift(&pokey->transmitter))
        raise_irqs(pokey, IRQ_OUTPUT_READY);
    run_pairs(pokey, first, pokey->now);
    if (pokey->written[POKEY_SKCTL] & SKCTL_TWO_TONE)
        step_two_tone(pokey);
    if (pokey->scan_at == pokey->now)
        step_keyboard(pokey);
    pokey_settle(pokey);
}

static int64_t next_shift(const struct pokey *pokey)
{
    if (!pokey_transmitter_active(&pokey->transmitter))
        return CLOCK_NEVER;
    if (pokey->transmitter.shift_at > pokey->now)
        return pokey->transmitter.shift_at;
    int pair = pokey_output_clock(pokey);
    return pair == NO_PAIR ? CLOCK_NEVER : pokey->pairs[pair].timer[POKEY_HIGH].next;
}

static void schedule(struct pokey *pokey)
{
    uint8_t skctl = pokey->written[POKEY_SKCTL];
    bool scanning = skctl & SKCTL_SCAN && !pokey_keyboard_settled(&pokey->keyboard, skctl & SKCTL_DEBOUNCE);
    pokey->scan_at = scanning ? pokey_divider_tick(pokey->khz15, pokey->now, 1) : CLOCK_NEVER;

    int64_t due = clock_earlier(pokey->scan_at, pokey_restart_at(pokey));
    uint8_t timers = pokey->written[POKEY_IRQEN] & ~pokey->irqs & IRQ_TIMERS;
    if (timers)
        due = clock_earlier(due, pokey_timer_irq_at(pokey, timers));
    due = clock_earlier(due, next_shift(pokey));
    if (pokey->receiver.pulses_left > 0)
        due = clock_earlier(due, pokey_receiver_reaches(pokey, 0));
    pokey->due = due;
}

void pokey_settle(struct pokey *pokey)
{
    bool irq = pokey_irq_status(pokey) & pokey->written[POKEY_IRQEN];
    if (irq != pokey->pin.level) {
        pokey->pin.before = pokey_irq(pokey);
        pokey->pin.level = irq;
        pokey->pin.from = pokey->now + 1;
    }
    bool data_out = pokey->written[POKEY_SKCTL] & SKCTL_TWO_TONE ? pokey->tone : sending_mark(pokey);
    if (data_out != pokey->data_out) {
        pokey->data_out = data_out;
        pokey->port.drive(pokey->port.context, pokey_ns(pokey, pokey->now), SERIAL_DATA_OUT, data_out);
    }
    if (pokey->sound)
        sound_set_level(pokey->sound, pokey->now, SOUND_POKEY, pokey_audio_level(&pokey->audio));
    schedule(pokey);
}

/* DATA IN has its new level from the cycle after the one last run. The samples of the old level are taken
 * only now, all at once. */
static inline void hear_edge(struct pokey *pokey)
{
    struct pokey_receiver *receiver = &pokey->receiver;
    run_serial_pair(pokey, pokey->now);
    receiver->level = !receiver->level;
    if (receiver->level || receiver->pulses_left > 0 || pokey_initializing(pokey) ||
        pokey_input_clock(pokey) == NO_PAIR)
        return;
    pokey_receiver_start(receiver, pokey->pairs[PAIR_34].held);
    pokey_pair_hold(&pokey->pairs[PAIR_34], pokey->now + 1, false);
    schedule(pokey);
}

/* How far the devices may run before POKEY could drive a line. A transmitter whose clock waits for a start
 * bit could do so soon after any edge. */
static inline int64_t horizon(const struct pokey *pokey, int64_t cycle)
{
    int64_t limit = clock_earlier(pokey->due, cycle);
    if (!pokey->pairs[PAIR_34].held || !pokey_transmitter_active(&pokey->transmitter) ||
        pokey_output_clock(pokey) != PAIR_34)
        return limit;
    int64_t quiet_ns = pokey->port.quiet_until(pokey->port.context);
    return clock_earlier(limit, clock_later(pokey->now, pokey_cycle(pokey, quiet_ns)) + 4);
}

__attribute__((noinline)) static void hear_edge_at(struct pokey *pokey, int64_t ns)
{
    pokey->now = clock_later(pokey->now, pokey_cycle(pokey, ns) - 1);
    if (pokey->sound && pokey->audio.heard)
        play(pokey, clock_earlier(pokey->now, pokey->due - 1));
    hear_edge(pokey);
}

void pokey_run(struct pokey *pokey, int64_t cycle)
{
    while (pokey->now < cycle) {
        int64_t limit = horizon(pokey, cycle), edge_ns;
        if (pokey->port.take_edge(pokey->port.context, pokey_ns(pokey, limit), &edge_ns)) {
            hear_edge_at(pokey, edge_ns);
            continue;
        }
        pokey->now = limit;
        if (pokey->sound && pokey->audio.heard)
            play(pokey, clock_earlier(limit, pokey->due - 1));
        if (limit == pokey->due)
            step(pokey);
    }
}
