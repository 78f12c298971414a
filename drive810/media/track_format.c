/* Write Track: from the bytes that firmware feeds a controller to the fields that a later read finds. */
#include "drive810/media/track.h"

#include <stdlib.h>

enum {
    WRITE_SYNC = 0xF5,       /* MFM: $A1 with a missing clock */
    WRITE_INDEX_SYNC = 0xF6, /* MFM: $C2 with a missing clock */
    WRITE_CRC = 0xF7,
    /* A controller gives up on a data mark that comes later than this after the ID (FD179X data sheet). */
    FM_MARK_WINDOW = 30,
    MFM_MARK_WINDOW = 43,
};

/* What reached the disk. `marks` tells the bytes that a controller recognises as address marks. */
struct recording {
    bool mfm;
    uint8_t *bytes;
    bool *marks;
    size_t count;
};

static bool is_data_mark(uint8_t byte)
{
    return byte >= TRACK_DELETED_MARK && byte <= TRACK_DATA_MARK;
}

static void record(struct recording *recording, const uint8_t *fed, size_t count)
{
    uint16_t crc = 0xFFFF;
    bool after_sync = false, after_crc = false;
    for (size_t i = 0; i < count; i++) {
        uint8_t byte = fed[i];
        after_crc = byte == WRITE_CRC && !after_crc; /* a second $F7 in a row is plain data */
        if (after_crc) {
            uint8_t *pair = &recording->bytes[recording->count];
            pair[0] = (uint8_t)(crc >> 8);
            pair[1] = (uint8_t)crc;
            recording->count += 2;
            crc = track_crc(crc, pair, 2);
            after_sync = false;
            continue;
        }
        bool mark = (byte == TRACK_ID_MARK || is_data_mark(byte)) && (after_sync || !recording->mfm);
        after_sync = recording->mfm && byte == WRITE_SYNC;
        if (mark)
            crc = track_crc_before_mark(recording->mfm);
        if (after_sync)
            byte = 0xA1;
        else if (recording->mfm && byte == WRITE_INDEX_SYNC)
            byte = 0xC2;
        crc = track_crc(crc, &byte, 1);
        recording->marks[recording->count] = mark;
        recording->bytes[recording->count++] = byte;
    }
}

/* For the field of `size` bytes behind the mark at `at`. */
static bool crc_is_good(const struct recording *recording, size_t at, size_t size)
{
    size_t length = 1 + size + 2;
    return at + length <= recording->count &&
           track_crc(track_crc_before_mark(recording->mfm), &recording->bytes[at], length) == 0;
}

static void take_data_field(const struct recording *recording, size_t id_end, struct track_sector *sector)
{
    size_t window_end = id_end + (recording->mfm ? MFM_MARK_WINDOW : FM_MARK_WINDOW);
    size_t at = id_end;
    while (at < recording->count && at < window_end && !recording->marks[at])
        at++;
    if (at == recording->count || at == window_end || !is_data_mark(recording->bytes[at]))
        return;
    size_t size = track_field_size(sector->size_code);
    uint8_t data[TRACK_MAX_FIELD] = {0};
    for (size_t i = 0; i < size && at + 1 + i < recording->count; i++)
        data[i] = (uint8_t)~recording->bytes[at + 1 + i];
    if (!track_set_data(sector, data, size))
        return;
    sector->mark = recording->bytes[at];
    sector->gap_bytes = (uint8_t)(at - id_end);
    sector->data_crc_error = !crc_is_good(recording, at, size);
}

static void take_fields(const struct recording *recording, int32_t angle_us, struct track *track)
{
    int byte_us = track_byte_us(track);
    size_t turn = (size_t)(TRACK_TURN_US / byte_us);
    size_t first = recording->count > turn ? recording->count - turn : 0;
    for (size_t at = first; at + TRACK_ID_BYTES <= recording->count; at++) {
        const uint8_t *id = &recording->bytes[at];
        if (!recording->marks[at] || id[0] != TRACK_ID_MARK)
            continue;
        struct track_sector *sector = track_add(track, id[1], id[3], NULL, 0);
        if (!sector)
            return;
        sector->angle_us = track_angle(angle_us + (int64_t)at * byte_us);
        sector->side = id[2];
        sector->size_code = id[4];
        sector->id_crc_error = !crc_is_good(recording, at, 4);
        take_data_field(recording, at + TRACK_ID_BYTES, sector);
    }
}

static void overwrite(struct track *track, bool mfm, int32_t angle_us, size_t count)
{
    if (track->mfm != mfm)
        track_clear(track);
    track->mfm = mfm;
    track->positioned = true;
    track_erase(track, angle_us, (int64_t)count * track_byte_us(track));
    for (int i = 0; i < track->count; i++) {
        struct track_sector *sector = &track->sectors[i];
        if (track_angle((int64_t)angle_us - sector->angle_us) < track_sector_length_us(track, sector))
            sector->data_crc_error = true;
    }
}

void track_format(struct track *track, bool mfm, int32_t angle_us, const uint8_t *bytes, size_t count)
{
    struct recording recording = {mfm, malloc(2 * count), calloc(2 * count, sizeof(bool)), 0};
    if (recording.bytes && recording.marks) {
        record(&recording, bytes, count);
        overwrite(track, mfm, angle_us, recording.count);
        take_fields(&recording, angle_us, track);
        track_sort(track);
    }
    free(recording.bytes);
    free(recording.marks);
}
