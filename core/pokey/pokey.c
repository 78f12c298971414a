/* POKEY's registers, and what the user connects to it. */
#include "core/pokey/pokey_internal.h"

#include <string.h>

/* Cycles after a write (AHRM 5.2, 5.3), counted as Acid800's pokey_inittiming and pokey_timertiming do. */
enum {
    STIMER_CYCLES = 3,     /* from STIMER to the reload */
    FIRST_64KHZ_TICK = 21, /* from the end of initialization mode */
    FIRST_15KHZ_TICK = 80,
};

#define SPEAKER_LEVEL 0.2F /* about that of a channel at volume 12 */

static void connect_timers(struct pokey *pokey)
{
    uint8_t audctl = pokey->written[POKEY_AUDCTL];
    struct pokey_divider slow = audctl & AUDCTL_15KHZ ? pokey->khz15 : pokey->khz64;
    pokey_pair_connect(&pokey->pairs[PAIR_12], pokey->now,
                       audctl & AUDCTL_FAST_1 ? POKEY_MACHINE_CLOCK : slow, slow, audctl & AUDCTL_LINK_12);
    pokey_pair_connect(&pokey->pairs[PAIR_34], pokey->now,
                       audctl & AUDCTL_FAST_3 ? POKEY_MACHINE_CLOCK : slow, slow, audctl & AUDCTL_LINK_34);
    pokey_noise_set_mode(&pokey->noise, pokey->now, audctl & AUDCTL_POLY9, pokey_initializing(pokey));
}

void pokey_init(struct pokey *pokey, struct clock clock, struct serial_port port, int64_t cycle)
{
    struct pokey_timer stopped = {.next = CLOCK_NEVER, .last = -CLOCK_NEVER};
    *pokey = (struct pokey){
        .now = cycle,
        .clock = clock,
        .port = port,
        .khz64 = {CLOCK_NEVER, POKEY_64KHZ_CYCLES},
        .khz15 = {CLOCK_NEVER, POKEY_15KHZ_CYCLES},
        .pairs = {{.timer = {stopped, stopped}}, {.timer = {stopped, stopped}}},
        .stimer_at = CLOCK_NEVER,
        .polled = true,
        .unread_at = {CLOCK_NEVER, CLOCK_NEVER},
        .resync_at = {CLOCK_NEVER, CLOCK_NEVER},
        .data_out = true,
        .receiver = {.level = true},
        .transmitter = {.shift_at = cycle, .shifts_next = true, .bit = true},
        .keyboard = {.kbcode = 0xFF},
    };
    pokey_pots_init(&pokey->pots);
    pokey_noise_init(&pokey->noise, cycle);
    pokey_audio_init(&pokey->audio);
    connect_timers(pokey);
    pokey_settle(pokey);
}

void pokey_power_cycle(struct pokey *pokey, int64_t cycle)
{
    pokey_run(pokey, cycle);
    struct pokey old = *pokey;
    pokey_init(pokey, old.clock, old.port, old.now);
    pokey->data_out = old.data_out;
    pokey->receiver.level = old.receiver.level;
    pokey->sound = old.sound;
    pokey->speaker = old.speaker;
    memcpy(pokey->pots.position, old.pots.position, sizeof old.pots.position);
    pokey_set_keys(pokey, old.keyboard.pressed);
}

static uint8_t skstat(const struct pokey *pokey)
{
    int left = pokey->receiver.pulses_left;
    bool receiving = left >= POKEY_BYTE_PULSES
                         ? pokey_receiver_reaches(pokey, POKEY_BYTE_PULSES - 1) <= pokey->now
                         : left > 0;
    return (uint8_t) ~(pokey->errors | pokey_keyboard_status(&pokey->keyboard) |
                       (receiving ? SKSTAT_RECEIVING : 0) | (pokey->receiver.level ? 0 : SKSTAT_SPACE));
}

__attribute__((noinline)) static uint8_t peek_random(const struct pokey *pokey, int64_t cycle)
{
    struct pokey_noise noise = pokey->noise;
    return pokey_noise_random(&noise, cycle);
}

uint8_t pokey_peek(const struct pokey *pokey, int64_t cycle, uint16_t address)
{
    int index = address & POKEY_REGISTER_MASK;
    cycle = clock_later(cycle, pokey->now);
    switch (index) {
    case POKEY_KBCODE: return pokey->keyboard.kbcode;
    case POKEY_RANDOM: return peek_random(pokey, cycle);
    case POKEY_SERIN: return pokey->receiver.serin;
    case POKEY_IRQST: return (uint8_t)~pokey_irq_status(pokey);
    case POKEY_SKSTAT: return skstat(pokey);
    default: return index <= POKEY_ALLPOT ? pokey_pots_read(&pokey->pots, cycle, index) : 0xFF;
    }
}

static void note_access(const struct pokey *pokey, enum serial_activity_kind kind, int index, uint8_t value,
                        uint16_t pc)
{
    struct serial_activity activity = {
        .ns = pokey_ns(pokey, pokey->now),
        .kind = kind,
        .address = (uint16_t)(POKEY_BASE + index),
        .pc = pc,
        .value = value,
    };
    pokey->port.report(pokey->port.context, &activity);
}

/* Once a byte is read and acknowledged, the CPU has a little more than a byte's time to look for the next. */
static void follow_serin(struct pokey *pokey)
{
    enum { PULSES_TO_POLL = 24 };
    if (!pokey->serin_read || pokey->irqs & IRQ_INPUT_READY || pokey->dealt_with)
        return;
    pokey->dealt_with = true;
    pokey->unread_at[0] = pokey->now + PULSES_TO_POLL * (int64_t)pokey_pair_period(&pokey->pairs[PAIR_34]);
    pokey->unread_at[1] = CLOCK_NEVER;
}

uint8_t pokey_read(struct pokey *pokey, int64_t cycle, uint16_t address, uint16_t pc)
{
    int index = address & POKEY_REGISTER_MASK;
    pokey_run(pokey, cycle);
    if (index == POKEY_RANDOM)
        return pokey_noise_random(&pokey->noise, pokey->now);
    if (index == POKEY_SERIN) {
        pokey->serin_read = true;
        follow_serin(pokey);
        pokey->polled = false;
        note_access(pokey, SERIAL_ACTIVITY_READ, index, pokey->receiver.serin, pc);
    } else if (index >= POKEY_IRQST && !pokey->polled) {
        pokey->polled = true;
        if (pokey->dealt_with)
            pokey->unread_at[0] = CLOCK_NEVER;
        note_access(pokey, SERIAL_ACTIVITY_POLL, index, 0, pc);
    }
    return pokey_peek(pokey, cycle, address);
}

static void enter_or_leave_initialization(struct pokey *pokey)
{
    bool entering = pokey_initializing(pokey);
    pokey->khz64.first = entering ? CLOCK_NEVER : pokey->now + FIRST_64KHZ_TICK;
    pokey->khz15.first = entering ? CLOCK_NEVER : pokey->now + FIRST_15KHZ_TICK;
    connect_timers(pokey);
    pokey->receiver.pulses_left = 0;
    pokey->transmitter.bits_left = 0;
    pokey->transmitter.loaded = false;
}

static void write_skctl(struct pokey *pokey, uint8_t old, uint8_t value)
{
    if (!(old & SKCTL_RUNNING) != !(value & SKCTL_RUNNING))
        enter_or_leave_initialization(pokey);
    if (!(value & SKCTL_CLOCKS)) {
        pokey_receiver_reset_clock(&pokey->receiver);
        pokey->transmitter.shifts_next = true;
    }
    if (!(value & SKCTL_TWO_TONE))
        pokey->tone = false;
    pokey_pair_hold(&pokey->pairs[PAIR_34], pokey->now,
                    value & SKCTL_ASYNC && pokey->receiver.pulses_left == 0);

    if (!(value & SKCTL_SCAN))
        pokey->keyboard.state = POKEY_KEY_IS_UP;
    else if (!(old & SKCTL_SCAN))
        pokey->scan_from = pokey->now;
    if ((old ^ value) & (SKCTL_RUNNING | SKCTL_FAST_POTS))
        pokey_pots_set_clock(&pokey->pots, pokey->now,
                             value & SKCTL_FAST_POTS ? POKEY_MACHINE_CLOCK : pokey->khz15);
}

/* An interrupt that a write calls for, which only the transmitter's can be, takes a cycle to be seen. */
static void write_irqen(struct pokey *pokey, uint8_t value)
{
    bool was_active = pokey->pin.level;
    pokey->irqs &= value;
    follow_serin(pokey);
    pokey_settle(pokey);
    if (pokey->pin.level && !was_active)
        pokey->pin.from++;
}

static void write_register(struct pokey *pokey, int index, uint8_t old, uint8_t value)
{
    switch (index) {
    case POKEY_AUDF1:
    case POKEY_AUDF2:
    case POKEY_AUDF3:
    case POKEY_AUDF4: pokey->pairs[index / 4].timer[index / 2 % 2].audf = value; break;
    case POKEY_AUDC1:
    case POKEY_AUDC2:
    case POKEY_AUDC3:
    case POKEY_AUDC4: pokey_audio_set_audc(&pokey->audio, index / 2, value); break;
    case POKEY_AUDCTL:
        if (value != old)
            connect_timers(pokey);
        pokey_audio_set_audctl(&pokey->audio, value);
        break;
    case POKEY_STIMER: pokey->stimer_at = pokey->now + STIMER_CYCLES; break;
    case POKEY_SKRES: pokey->errors = 0; break;
    case POKEY_POTGO: pokey_pots_start(&pokey->pots, pokey->now); break;
    case POKEY_SEROUT:
        pokey->transmitter.serout = value;
        pokey->transmitter.loaded = !pokey_initializing(pokey);
        break;
    case POKEY_SKCTL: write_skctl(pokey, old, value); break;
    default: break;
    }
}

/* Sampled sound that nobody hears, and what a handler writes for each byte. */
static bool leaves_time_alone(const struct pokey *pokey, int index)
{
    return index == POKEY_SKRES || (index <= POKEY_AUDC4 && index % 2 && !pokey->sound);
}

bool pokey_write(struct pokey *pokey, int64_t cycle, uint16_t address, uint8_t value, uint16_t pc)
{
    int index = address & POKEY_REGISTER_MASK;
    pokey_run(pokey, cycle);
    note_access(pokey, SERIAL_ACTIVITY_WRITE, index, value, pc);
    bool moves_events = !leaves_time_alone(pokey, index);
    if (moves_events && (index != POKEY_IRQEN || value & IRQ_TIMERS))
        pokey_run_timers(pokey);

    uint8_t old = pokey->written[index];
    pokey->written[index] = value;
    if (index == POKEY_IRQEN) {
        write_irqen(pokey, value);
    } else {
        write_register(pokey, index, old, value);
        if (moves_events)
            pokey_settle(pokey);
    }
    return moves_events;
}

void pokey_set_keys(struct pokey *pokey, struct pokey_keys keys)
{
    pokey_keyboard_press(&pokey->keyboard, keys);
    pokey_settle(pokey);
}

void pokey_key_down(struct pokey *pokey, uint8_t code)
{
    pokey_set_keys(pokey, pokey_keys_holding(pokey->keyboard.pressed, code));
}

void pokey_key_up(struct pokey *pokey)
{
    pokey_set_keys(pokey, pokey_keys_holding(pokey->keyboard.pressed, -1));
}

void pokey_set_break(struct pokey *pokey, bool down)
{
    struct pokey_keys keys = pokey->keyboard.pressed;
    keys.break_key = down;
    pokey_set_keys(pokey, keys);
}

void pokey_set_paddle(struct pokey *pokey, int paddle, uint8_t position)
{
    pokey_pots_set_position(&pokey->pots, pokey->now, paddle, position);
}

void pokey_set_speaker(struct pokey *pokey, int64_t cycle, bool level)
{
    if (level == pokey->speaker)
        return;
    pokey->speaker = level;
    if (pokey->sound) {
        pokey_run(pokey, cycle);
        sound_set_level(pokey->sound, pokey->now, SOUND_SPEAKER, level ? SPEAKER_LEVEL : 0);
    }
}

void pokey_set_sound(struct pokey *pokey, struct sound *sound)
{
    pokey_run_timers(pokey);
    pokey->sound = sound;
    if (sound) {
        sound_restart(sound, pokey->now);
        sound_set_level(sound, pokey->now, SOUND_SPEAKER, pokey->speaker ? SPEAKER_LEVEL : 0);
    }
    pokey_settle(pokey);
}

size_t pokey_take_samples(struct pokey *pokey, int16_t *samples, size_t capacity)
{
    return pokey->sound ? sound_take(pokey->sound, pokey->now, samples, capacity) : 0;
}
