/* The sectors of one file or folder, in order, as far as they can be followed. */
#ifndef FMS_HOST_TRAIL_H
#define FMS_HOST_TRAIL_H

#include "fms/host/volume.h"

#include <stddef.h>

struct piece {
    uint16_t sector;        /* 0 for a hole in a sparse file */
    uint16_t start, length; /* of the contents within the sector */
    bool is_map;
};

struct flaw {
    const char *rule; /* NULL where there is none */
    char text[100];
};

struct trail {
    struct volume *volume;
    struct piece *pieces;
    unsigned count;
    size_t size;          /* of the contents */
    struct flaw flaw;     /* why it stops early */
    unsigned misnumbered; /* the first sector that carries another file's number, or 0 */
    /* Pieces that may still be added, over any number of trails. It bounds the work on a disk where
     * thousands of entries share one long chain. */
    unsigned allowance;
    unsigned *visits, visit; /* by sector: the number of the last trail that passed it */
};

bool trail_open(struct trail *trail, struct volume *volume);
void trail_close(struct trail *trail);
void trail_renew_allowance(struct trail *trail);
void trail_start(struct trail *trail);

/* All return false once the trail has a flaw. */
bool trail_add(struct trail *trail, unsigned sector, unsigned start, unsigned length);
bool trail_add_map(struct trail *trail, unsigned sector);
bool trail_add_hole(struct trail *trail, unsigned length);
bool trail_fail(struct trail *trail, const char *rule, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* The contents, which the caller frees, or NULL. */
uint8_t *trail_gather(const struct trail *trail);
void trail_overwrite(const struct trail *trail, size_t offset, const uint8_t *bytes, size_t size);

#endif
