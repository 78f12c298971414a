#ifndef SIO_CHECKSUM_H
#define SIO_CHECKSUM_H

#include "sio/protocol.h"

/* The byte that closes a frame. */
static inline uint8_t sio_checksum(const uint8_t *bytes, size_t size)
{
    uint8_t sum = 0;
    for (size_t i = 0; i < size; i++)
        sum = sio_checksum_add(sum, bytes[i]);
    return sum;
}

#endif
