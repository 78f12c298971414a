/* The byte that closes a frame: the sum of the others, with end-around carry. */
#ifndef SIO_CHECKSUM_H
#define SIO_CHECKSUM_H

#include <stddef.h>
#include <stdint.h>

static inline uint8_t sio_checksum_add(uint8_t sum, uint8_t byte)
{
    unsigned total = (unsigned)sum + byte;
    return (uint8_t)(total + (total >> 8));
}

/* A loop of fixed length, which compilers turn into vector instructions. */
static inline uint16_t sio_sum_16(const uint8_t *bytes)
{
    uint16_t sum = 0;
    for (int i = 0; i < 16; i++)
        sum += bytes[i];
    return sum;
}

static inline uint8_t sio_checksum(const uint8_t *bytes, size_t size)
{
    uint64_t sum = 0;
    size_t i = 0;
    for (; i + 16 <= size; i += 16)
        sum += sio_sum_16(bytes + i);
    for (; i < size; i++)
        sum += bytes[i];
    return sum ? (uint8_t)((sum - 1) % 255 + 1) : 0;
}

#endif
