/* POKEY at $D200: timers, sound, noise, keyboard, paddles and the serial port, exact to the cycle.
 *
 * It lags behind the machine and catches up when it is touched, from one event to the next, and the result
 * does not depend on how often that happens. It is POKEY that takes the bus's edges and drives DATA OUT, so
 * running it also brings the bus and the drives up to date. Cycles never go back from one call to the next.
 */
#ifndef CORE_POKEY_POKEY_H
#define CORE_POKEY_POKEY_H

#include "core/pokey/pokey_audio.h"
#include "core/pokey/pokey_keyboard.h"
#include "core/pokey/pokey_pots.h"
#include "core/pokey/pokey_registers.h"
#include "core/pokey/pokey_serial.h"
#include "core/pokey/pokey_timers.h"
#include "core/pokey/sound.h"
#include "core/serial_port.h"

struct pokey {
    int64_t now; /* the cycle last run */
    int64_t due; /* the next one in which something happens inside the chip */
    struct clock clock;
    struct serial_port port;
    uint8_t written[POKEY_REGISTER_MASK + 1]; /* the last value written to each register */
    uint8_t irqs;                             /* that are latched */
    uint8_t errors;                           /* the SKSTAT bits that SKRES clears */
    struct {
        int64_t from; /* the pin has `level` from this cycle on, and `before` until then */
        bool level, before;
    } pin;

    struct pokey_divider khz64, khz15;
    struct pokey_pair pairs[2]; /* timers 1 and 2, and 3 and 4; they lag until somebody needs them */
    int64_t stimer_at;          /* when a write to STIMER takes effect */
    int64_t resync_at[2];       /* when a pulse of timer 1 or 2 restarts both, in two-tone mode */
    bool tone;                  /* the two-tone flip-flop */
    bool data_out;
    struct pokey_receiver receiver;
    struct pokey_transmitter transmitter;
    /* No part of the chip: how far the CPU has got with the latest byte, and when the machine is to note
     * where the CPU is, should it have got no further. */
    bool serin_read, dealt_with, polled;
    int64_t unread_at[2];

    struct pokey_keyboard keyboard;
    int64_t scan_from; /* when the keyboard scan was switched on */
    int64_t scan_at;   /* its next tick that matters */
    struct pokey_pots pots;
    struct pokey_noise noise;

    struct pokey_audio audio;
    struct sound *sound; /* NULL while nobody listens */
    bool speaker;
};

/* For the machine. `cycle` is that of the bus access; reading and writing catch up first. */

void pokey_init(struct pokey *pokey, struct clock clock, struct serial_port port, int64_t cycle);
/* Keeps what is outside the chip: the port and DATA IN, the keys, the paddles and the sound. */
void pokey_power_cycle(struct pokey *pokey, int64_t cycle);
/* With the sound that is on its way, where somebody listens. */
void pokey_state(struct pokey *pokey, struct state *state);

uint8_t pokey_read(struct pokey *pokey, int64_t cycle, uint16_t address, uint16_t pc);
/* False where that leaves the IRQ pin and pokey_next_event() as they were. */
bool pokey_write(struct pokey *pokey, int64_t cycle, uint16_t address, uint8_t value, uint16_t pc);
/* Without side effects, and so without catching up: only RANDOM and the paddles heed `cycle`. */
uint8_t pokey_peek(const struct pokey *pokey, int64_t cycle, uint16_t address);

/* Catches up to and including `cycle`. */
void pokey_run(struct pokey *pokey, int64_t cycle);

/* The IRQ pin in the cycle last run, true for active. It follows IRQST by one cycle. */
static inline bool pokey_irq(const struct pokey *pokey)
{
    return pokey->now >= pokey->pin.from ? pokey->pin.level : pokey->pin.before;
}

/* Both look ahead from the cycle last run, and may be early. They hold until the next write, a change of
 * the keys or paddles, or something that the machine or the user does to the bus. */

/* The first cycle in which the IRQ pin may change or a byte come in with its interrupt on, or CLOCK_NEVER. */
int64_t pokey_next_event(const struct pokey *pokey);
/* The first cycle in which reading a register may give another value; 0 where every read counts. */
int64_t pokey_steady_until(const struct pokey *pokey, uint16_t address);

/* GTIA's console speaker, which is mixed into the sound. */
void pokey_set_speaker(struct pokey *pokey, int64_t cycle, bool level);

/* For the user, between two runs of the machine. */

/* Holds one key down, by its code in KBCODE, with SHIFT and CONTROL as its top bits say. The scan sees a key
 * that goes down or up within 9 ms. */
void pokey_key_down(struct pokey *pokey, uint8_t code);
void pokey_key_up(struct pokey *pokey); /* SHIFT and CONTROL too */
void pokey_set_break(struct pokey *pokey, bool down);
/* Any keys at all, or SHIFT alone. */
void pokey_set_keys(struct pokey *pokey, struct pokey_keys keys);

/* `position` is what the paddle reads, up to POKEY_POT_MAX, or POKEY_POT_UNPLUGGED as at first. */
void pokey_set_paddle(struct pokey *pokey, int paddle, uint8_t position);

/* Sends the output to `sound`, which stays the caller's, or to nobody for NULL. The run is the same. */
void pokey_set_sound(struct pokey *pokey, struct sound *sound);
/* sound_take() up to the cycle last run. */
size_t pokey_take_samples(struct pokey *pokey, int16_t *samples, size_t capacity);

#endif
