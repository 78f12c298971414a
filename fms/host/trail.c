#include "fms/host/trail.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Every sector of the largest disk, and the holes of the largest sparse file (16 MiB in 128 bytes). */
enum { MAX_PIECES = VOLUME_MAX_SECTORS + 131072 };

bool trail_open(struct trail *trail, struct volume *volume)
{
    trail->volume = volume;
    trail->pieces = malloc(MAX_PIECES * sizeof *trail->pieces);
    trail->visits = calloc(volume->sector_count + 1, sizeof *trail->visits);
    return trail->pieces && trail->visits;
}

void trail_close(struct trail *trail)
{
    free(trail->pieces);
    free(trail->visits);
}

void trail_renew_allowance(struct trail *trail)
{
    trail->allowance = MAX_PIECES;
}

void trail_start(struct trail *trail)
{
    trail->count = 0;
    trail->size = 0;
    trail->flaw.rule = NULL;
    trail->misnumbered = 0;
    trail->visit++;
}

bool trail_fail(struct trail *trail, const char *rule, const char *format, ...)
{
    if (trail->flaw.rule)
        return false;
    trail->flaw.rule = rule;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(trail->flaw.text, sizeof trail->flaw.text, format, arguments);
    va_end(arguments);
    return false;
}

static bool append(struct trail *trail, struct piece piece)
{
    if (trail->flaw.rule)
        return false;
    if (trail->allowance == 0)
        return trail_fail(trail, "cross-link", "the files together claim far more sectors than there are");
    trail->allowance--;
    trail->pieces[trail->count++] = piece;
    trail->size += piece.length;
    return true;
}

static bool enter(struct trail *trail, unsigned sector)
{
    if (!volume_has(trail->volume, sector))
        return trail_fail(trail, "link", "it leads to sector %u, which is not on the disk", sector);
    if (trail->visits[sector] == trail->visit)
        return trail_fail(trail, "loop", "it loops back to sector %u", sector);
    if (!volume_is_readable(trail->volume, sector))
        return trail_fail(trail, "bad-sector", "sector %u cannot be read", sector);
    trail->visits[sector] = trail->visit;
    return true;
}

bool trail_add(struct trail *trail, unsigned sector, unsigned start, unsigned length)
{
    return enter(trail, sector) &&
           append(trail, (struct piece){(uint16_t)sector, (uint16_t)start, (uint16_t)length, false});
}

bool trail_add_map(struct trail *trail, unsigned sector)
{
    return enter(trail, sector) && append(trail, (struct piece){.sector = (uint16_t)sector, .is_map = true});
}

bool trail_add_hole(struct trail *trail, unsigned length)
{
    return append(trail, (struct piece){.length = (uint16_t)length});
}

uint8_t *trail_gather(const struct trail *trail)
{
    uint8_t *bytes = malloc(trail->size + 1);
    size_t done = 0;
    for (unsigned i = 0; bytes && i < trail->count; i++) {
        const struct piece *piece = &trail->pieces[i];
        memcpy(bytes + done, volume_read(trail->volume, piece->sector) + piece->start, piece->length);
        done += piece->length;
    }
    return bytes;
}

void trail_overwrite(const struct trail *trail, size_t offset, const uint8_t *bytes, size_t size)
{
    for (unsigned i = 0; i < trail->count && size > 0; i++) {
        const struct piece *piece = &trail->pieces[i];
        if (offset >= piece->length) {
            offset -= piece->length;
            continue;
        }
        size_t part = piece->length - offset < size ? piece->length - offset : size;
        memcpy(volume_change(trail->volume, piece->sector) + piece->start + offset, bytes, part);
        bytes += part;
        size -= part;
        offset = 0;
    }
}
