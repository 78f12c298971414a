#include "drive810/media/track.h"

#include "core/random.h"

#include <stdlib.h>
#include <string.h>

enum {
    CRC_START = 0xFFFF,
    CRC_AFTER_MFM_SYNC = 0xCDB4, /* three bytes of $A1 */
    MFM_SYNC = 0xA1,
    MFM_SYNC_COUNT = 3,
    MFM_ZERO_COUNT = 12,
    MFM_GAP = 0x4E,
    BLANK = 0xFF,
};

uint16_t track_crc(uint16_t crc, const uint8_t *bytes, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        unsigned x = (crc >> 8) ^ bytes[i];
        x ^= x >> 4;
        crc = (uint16_t)((crc << 8) ^ (x << 12) ^ (x << 5) ^ x);
    }
    return crc;
}

uint16_t track_crc_before_mark(bool mfm)
{
    return mfm ? CRC_AFTER_MFM_SYNC : CRC_START;
}

int32_t track_angle(int64_t us)
{
    return (int32_t)((us % TRACK_TURN_US + TRACK_TURN_US) % TRACK_TURN_US);
}

int32_t track_sector_length_us(const struct track *track, const struct track_sector *sector)
{
    int data_field = sector->mark ? sector->gap_bytes + 1 + sector->size + 2 : 0;
    return (TRACK_ID_BYTES + data_field) * track_byte_us(track);
}

static void append_crc(const struct track *track, uint8_t mark, uint8_t *field, size_t size, bool wrong)
{
    uint16_t crc = track_crc(track_crc(track_crc_before_mark(track->mfm), &mark, 1), field, size);
    if (wrong)
        crc = (uint16_t)~crc;
    field[size] = (uint8_t)(crc >> 8);
    field[size + 1] = (uint8_t)crc;
}

void track_read_id(const struct track *track, const struct track_sector *sector, uint8_t bytes[6])
{
    bytes[0] = sector->track;
    bytes[1] = sector->side;
    bytes[2] = sector->number;
    bytes[3] = sector->size_code;
    append_crc(track, TRACK_ID_MARK, bytes, 4, sector->id_crc_error);
}

static void read_field(const struct track_sector *sector, uint8_t *bytes, size_t count, uint64_t *random)
{
    size_t stored = count < sector->stored ? count : sector->stored;
    for (size_t i = 0; i < stored; i++)
        bytes[i] = (uint8_t)~sector->data[i];
    memset(bytes + stored, BLANK, count - stored);
    if (sector->weak_from >= 0)
        for (size_t i = (size_t)sector->weak_from; i < count; i++)
            bytes[i] = (uint8_t)random_next(random);
}

static bool field_is_sound(const struct track_sector *sector)
{
    return !sector->data_crc_error && sector->weak_from < 0;
}

/* One turn of a track, being drawn. */
struct canvas {
    const struct track *track;
    uint8_t *bytes;
    int size;
};

static void draw_field(struct canvas *canvas, int at, uint8_t mark, const uint8_t *field, int count)
{
    at += canvas->size;
    if (canvas->track->mfm)
        for (int i = 1; i <= MFM_SYNC_COUNT + MFM_ZERO_COUNT; i++)
            canvas->bytes[(at - i) % canvas->size] = i <= MFM_SYNC_COUNT ? MFM_SYNC : 0;
    canvas->bytes[at % canvas->size] = mark;
    for (int i = 0; i < count; i++)
        canvas->bytes[(at + 1 + i) % canvas->size] = field[i];
}

size_t track_read_raw(const struct track *track, int32_t angle_us, uint8_t bytes[TRACK_MAX_BYTES],
                      uint64_t *random)
{
    int byte_us = track_byte_us(track);
    struct canvas canvas = {track, bytes, TRACK_TURN_US / byte_us};
    memset(bytes, track->mfm ? MFM_GAP : 0, (size_t)canvas.size);
    for (int i = 0; i < track->count; i++) {
        const struct track_sector *sector = &track->sectors[i];
        int at = track_angle((int64_t)sector->angle_us - angle_us) / byte_us;
        uint8_t field[TRACK_MAX_FIELD + 2];
        track_read_id(track, sector, field);
        draw_field(&canvas, at, TRACK_ID_MARK, field, TRACK_ID_BYTES - 1);
        if (!sector->mark)
            continue;
        read_field(sector, field, sector->size, random);
        append_crc(track, sector->mark, field, sector->size, !field_is_sound(sector));
        draw_field(&canvas, at + TRACK_ID_BYTES + sector->gap_bytes, sector->mark, field, sector->size + 2);
    }
    return (size_t)canvas.size;
}

bool track_read_data(const struct track *track, const struct track_sector *sector, uint8_t *bytes,
                     size_t size, uint64_t *random)
{
    read_field(sector, bytes, size < sector->size ? size : sector->size, random);
    if (size > sector->size) {
        uint8_t raw[TRACK_MAX_BYTES];
        size_t turn = track_read_raw(track, sector->angle_us, raw, random);
        for (size_t i = sector->size; i < size; i++)
            bytes[i] = raw[(TRACK_ID_BYTES + sector->gap_bytes + 1 + i) % turn];
    }
    return size == sector->size && field_is_sound(sector);
}

/* Most sectors of many disks are blank, and they all share this. */
static const uint8_t blank_field[TRACK_MAX_FIELD];

static void free_data(const struct track_sector *sector)
{
    if (sector->data != blank_field)
        free((uint8_t *)sector->data);
}

bool track_set_data(struct track_sector *sector, const uint8_t *data, size_t size)
{
    const uint8_t *kept = blank_field;
    if (data && memcmp(data, blank_field, size) != 0) {
        uint8_t *copy = malloc(size);
        if (!copy)
            return false;
        kept = memcpy(copy, data, size);
    }
    free_data(sector);
    sector->data = kept;
    sector->stored = sector->size = (uint16_t)size;
    sector->mark = TRACK_DATA_MARK;
    sector->data_crc_error = false;
    sector->weak_from = -1;
    return true;
}

struct track_sector *track_add(struct track *track, int track_number, int number, const uint8_t *data,
                               size_t size)
{
    if (track->count == TRACK_MAX_SECTORS)
        return NULL;
    struct track_sector *sector = &track->sectors[track->count];
    *sector = (struct track_sector){
        .track = (uint8_t)track_number,
        .number = (uint8_t)number,
        .index = (uint8_t)track->count,
        .gap_bytes = track->mfm ? TRACK_MFM_GAP_BYTES : TRACK_FM_GAP_BYTES,
        .weak_from = -1,
    };
    while (track_field_size(sector->size_code) < size)
        sector->size_code++;
    if (size && !track_set_data(sector, data, size))
        return NULL;
    track->count++;
    return sector;
}

void track_sort(struct track *track)
{
    for (int i = 1; i < track->count; i++) {
        struct track_sector sector = track->sectors[i];
        int at = i;
        for (; at > 0 && track->sectors[at - 1].angle_us > sector.angle_us; at--)
            track->sectors[at] = track->sectors[at - 1];
        track->sectors[at] = sector;
    }
    for (int i = 0; i < track->count; i++)
        track->sectors[i].index = (uint8_t)i;
}

void track_erase(struct track *track, int32_t angle_us, int64_t length_us)
{
    int kept = 0;
    for (int i = 0; i < track->count; i++) {
        struct track_sector sector = track->sectors[i];
        int32_t ahead_us = track_angle((int64_t)sector.angle_us - angle_us);
        if (ahead_us < length_us) {
            free_data(&sector);
            continue;
        }
        sector.index = (uint8_t)kept;
        track->sectors[kept++] = sector;
    }
    track->count = kept;
}

void track_clear(struct track *track)
{
    if (!track->count && !track->mfm && !track->positioned)
        return; /* its memory need never be touched */
    track_erase(track, 0, TRACK_TURN_US);
    track->mfm = track->positioned = false;
}
