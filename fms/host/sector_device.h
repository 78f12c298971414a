/* All that a file system knows of a disk: numbered sectors of one size, from 1. */
#ifndef FMS_HOST_SECTOR_DEVICE_H
#define FMS_HOST_SECTOR_DEVICE_H

#include <stdbool.h>
#include <stdint.h>

struct sector_device {
    void *context;
    unsigned sector_count;
    unsigned sector_size; /* 128, 256 or 512 */
    /* `bytes` has sector_size bytes. A disk of 256-byte sectors uses the first 128 in sectors 1 to 3.
     * Both return false for a missing or bad sector. `write` may be NULL. */
    bool (*read)(void *context, unsigned sector, uint8_t *bytes);
    bool (*write)(void *context, unsigned sector, const uint8_t *bytes);
};

/* A disk in plain memory, where every sector takes sector_size bytes, the first three too. */
struct sector_array {
    uint8_t *bytes;
    unsigned sector_count;
    unsigned sector_size;
};

struct sector_device sector_array_device(struct sector_array *array);

#endif
