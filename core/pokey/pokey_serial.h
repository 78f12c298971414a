/* POKEY's two shift registers (AHRM 5.6). Each halves the pulses of a timer to get its bit clock. */
#ifndef CORE_POKEY_POKEY_SERIAL_H
#define CORE_POKEY_POKEY_SERIAL_H

#include <stdbool.h>
#include <stdint.h>

enum {
    POKEY_FRAME_BITS = 10,
    POKEY_FRAME_MASK = (1 << POKEY_FRAME_BITS) - 1,
    POKEY_STOP_BIT = 1 << (POKEY_FRAME_BITS - 1),
    POKEY_BYTE_PULSES = 19, /* from the edge of a start bit to the middle of the stop bit */
    POKEY_SHIFT_CYCLES = 3, /* from a pulse to the output, as Acid800 measures it in pokey_sertiming */
};

struct pokey_receiver {
    int pulses_left; /* until the stop bit is sampled; 0 while it waits for a start bit */
    uint16_t shifter;
    bool samples_next; /* the clock's flip-flop: the next pulse is one that samples */
    bool level;        /* of DATA IN */
    uint8_t serin;
};

struct pokey_transmitter {
    int64_t shift_at; /* the cycle of the latest edge of the bit clock, which may be just ahead */
    int bits_left;    /* to end, counting the one on the wire; 0 while idle */
    uint16_t shifter;
    bool shifts_next; /* the clock's flip-flop */
    bool bit;         /* the shifter's output, which nothing resets */
    bool loaded;      /* SEROUT holds a byte */
    uint8_t serout;
};

/* A start bit begins. An asynchronous receiver starts its clock afresh. */
void pokey_receiver_start(struct pokey_receiver *receiver, bool asynchronous);
void pokey_receiver_reset_clock(struct pokey_receiver *receiver);

/* Takes pulses during which DATA IN did not change. Returns true if the last one sampled a stop bit,
 * whose level is still `level`; the byte is then in `serin`. */
static inline bool pokey_receiver_clock(struct pokey_receiver *receiver, int64_t pulses)
{
    int samples = (int)((pulses + receiver->samples_next) / 2);
    receiver->samples_next ^= pulses & 1;
    if (receiver->pulses_left == 0)
        return false;

    unsigned ones = receiver->level ? POKEY_FRAME_MASK << POKEY_FRAME_BITS : 0;
    receiver->shifter = (uint16_t)((receiver->shifter | ones) >> samples & POKEY_FRAME_MASK);
    receiver->pulses_left -= (int)pulses;
    if (receiver->pulses_left > 0)
        return false;
    receiver->serin = (uint8_t)(receiver->shifter >> 1);
    return true;
}

/* Takes pulses, the last of them in `cycle`. Each edge of the bit clock matters only while it is active. */
static inline void pokey_transmitter_clock(struct pokey_transmitter *transmitter, int64_t pulses,
                                           int64_t cycle)
{
    transmitter->shifts_next ^= pulses & 1;
    if (!transmitter->shifts_next)
        transmitter->shift_at = cycle + POKEY_SHIFT_CYCLES;
}

/* The edge at `shift_at`. Returns true if it took a byte from SEROUT. */
bool pokey_transmitter_shift(struct pokey_transmitter *transmitter);

static inline bool pokey_transmitter_active(const struct pokey_transmitter *transmitter)
{
    return transmitter->loaded || transmitter->bits_left > 0;
}

#endif
