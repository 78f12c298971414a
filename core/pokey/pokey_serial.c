#include "core/pokey/pokey_serial.h"

void pokey_receiver_start(struct pokey_receiver *receiver, bool asynchronous)
{
    receiver->samples_next |= asynchronous;
    receiver->pulses_left = POKEY_BYTE_PULSES + !receiver->samples_next;
}

void pokey_receiver_reset_clock(struct pokey_receiver *receiver)
{
    receiver->samples_next = false;
    receiver->pulses_left += receiver->pulses_left % 2;
}

bool pokey_transmitter_shift(struct pokey_transmitter *transmitter)
{
    if (transmitter->bits_left > 0)
        transmitter->bits_left--;
    bool load = transmitter->bits_left == 0 && transmitter->loaded;
    if (load) {
        transmitter->shifter = (uint16_t)(POKEY_STOP_BIT | transmitter->serout << 1);
        transmitter->bits_left = POKEY_FRAME_BITS;
        transmitter->loaded = false;
    }
    if (transmitter->bits_left > 0) {
        transmitter->bit = transmitter->shifter & 1;
        transmitter->shifter >>= 1;
    }
    return load;
}
