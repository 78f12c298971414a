/* DCM, from Disk Communicator: passes of records, each of which edits the sector before it. */
#include "drive810/media/formats.h"

#include <string.h>

enum {
    SINGLE_FILE = 0xFA,
    MULTI_FILE = 0xF9,
    LAST_PASS = 0x80,
    DENSITY_SHIFT = 5,
    PASS_MASK = 0x1F,
    FOLLOWS_ON = 0x80, /* in a record's type: the next sector's number is left out */

    RECORD_CHANGE_START = 0x41,
    RECORD_DOS_SECTOR = 0x42,
    RECORD_RUNS = 0x43,
    RECORD_CHANGE_END = 0x44,
    RECORD_END_OF_PASS = 0x45,
    RECORD_SAME = 0x46,
    RECORD_RAW = 0x47,
    DOS_TAIL_AT = 123,

    PASS_LIMIT = 0x5E00, /* Disk Communicator reads a whole pass into a buffer of about 24 KiB */
};

static const enum density densities[] = {DENSITY_SINGLE, DENSITY_DOUBLE, DENSITY_ENHANCED};

struct reader {
    const uint8_t *next, *end;
    bool overrun;
    unsigned sector_size;
    uint8_t sector[256];
};

static uint8_t take(struct reader *reader)
{
    reader->overrun |= reader->next == reader->end;
    return reader->overrun ? 0 : *reader->next++;
}

static unsigned take_word(struct reader *reader)
{
    unsigned low = take(reader);
    return low | (unsigned)take(reader) << 8;
}

static void take_span(struct reader *reader, unsigned from, unsigned to)
{
    while (from < to)
        reader->sector[from++] = take(reader);
}

/* Literal runs and fills alternate, each given by where it ends. Past the start, 0 stands for 256. */
static bool take_runs(struct reader *reader)
{
    unsigned at = 0;
    for (unsigned run = 0; at < reader->sector_size && !reader->overrun; run++) {
        unsigned end = take(reader);
        if (end == 0 && run > 0)
            end = 256;
        if (end < at || end > reader->sector_size)
            return false;
        if (run % 2 == 0)
            take_span(reader, at, end);
        else
            memset(reader->sector + at, take(reader), end - at);
        at = end;
    }
    return true;
}

static bool take_record(struct reader *reader, int type)
{
    unsigned at = type == RECORD_CHANGE_START || type == RECORD_CHANGE_END ? take(reader) : 0;
    if (at >= reader->sector_size)
        return false;
    switch (type) {
    case RECORD_CHANGE_START:
        for (unsigned i = at + 1; i-- > 0;)
            reader->sector[i] = take(reader);
        return true;
    case RECORD_DOS_SECTOR:
        take_span(reader, DOS_TAIL_AT, 128);
        memset(reader->sector, reader->sector[DOS_TAIL_AT], DOS_TAIL_AT);
        return true;
    case RECORD_RUNS: return take_runs(reader);
    case RECORD_CHANGE_END:
    case RECORD_RAW: take_span(reader, at, reader->sector_size); return true;
    default: return type == RECORD_SAME;
    }
}

static bool take_pass(struct reader *reader, struct diskette *diskette, struct error *error)
{
    unsigned number = take_word(reader);
    for (;;) {
        int type = take(reader);
        if ((type & ~FOLLOWS_ON) == RECORD_END_OF_PASS)
            return true;
        bool sound = take_record(reader, type & ~FOLLOWS_ON);
        if (reader->overrun)
            return error_set(error, "it is cut short; get a fresh copy");
        if (!sound || !geometry_sector_bytes(diskette->geometry, number))
            return error_set(error, "the record for sector %u makes no sense; get a fresh copy", number);
        diskette_write_whole(diskette, number, reader->sector);
        number = type & FOLLOWS_ON ? number + 1 : take_word(reader);
    }
}

bool dcm_recognise(const uint8_t *bytes, size_t size)
{
    if (size < 5 || (bytes[0] != SINGLE_FILE && bytes[0] != MULTI_FILE) ||
        (bytes[1] >> DENSITY_SHIFT & 3) == 3)
        return false;
    int type = bytes[4] & ~FOLLOWS_ON;
    return type >= RECORD_CHANGE_START && type <= RECORD_RAW;
}

bool dcm_decode(struct decoding *decoding)
{
    static const char *const join = "join all parts of the archive into one file, in order";
    int density_bits = decoding->bytes[1] >> DENSITY_SHIFT & 3;
    struct geometry geometry = density_geometry(densities[density_bits]);
    decoding->diskette = diskette_new(geometry, decoding->error);
    if (!decoding->diskette)
        return false;
    struct reader reader = {
        decoding->bytes, decoding->bytes + decoding->size, false, geometry.sector_size, {0}};
    for (int pass = 1;; pass++) {
        int kind = take(&reader), info = take(&reader);
        if (reader.overrun || (kind != SINGLE_FILE && kind != MULTI_FILE) ||
            (info & PASS_MASK) != (pass & PASS_MASK))
            return error_set(decoding->error, "pass %d is missing; %s", pass, join);
        if (!take_pass(&reader, decoding->diskette, decoding->error))
            return false;
        if (info & LAST_PASS)
            return true;
    }
}

static unsigned run_length(const uint8_t *sector, unsigned at, unsigned size)
{
    unsigned end = at;
    while (end < size && sector[end] == sector[at])
        end++;
    return end - at;
}

/* Returns the length of the body, or 0 where runs save nothing. */
static size_t pack_runs(const uint8_t *sector, unsigned size, uint8_t *body)
{
    enum { WORTHWHILE_RUN = 4 };
    size_t used = 0;
    for (unsigned at = 0; at < size;) {
        unsigned end = at;
        while (end < size && run_length(sector, end, size) < WORTHWHILE_RUN)
            end++;
        if (used + (end - at) + 3 >= size)
            return 0;
        body[used++] = (uint8_t)end;
        memcpy(body + used, sector + at, end - at);
        used += end - at;
        at = end + run_length(sector, end, size);
        if (end < size) {
            body[used++] = (uint8_t)at;
            body[used++] = sector[end];
        }
    }
    return used;
}

/* The next sector after `number` that is not blank, or 0. */
static unsigned next_used(const struct diskette *diskette, unsigned number)
{
    unsigned size = diskette->geometry.sector_size;
    while (++number <= diskette->geometry.sector_count) {
        uint8_t sector[256];
        diskette_read_whole(diskette, number, sector);
        if (sector[0] != 0 || run_length(sector, 0, size) < size)
            return number;
    }
    return 0;
}

/* Returns the first sector of the next pass, or 0. No record leans on the one before, since readers differ
 * over what a pass starts from. */
static unsigned put_records(const struct diskette *diskette, unsigned number, struct encoding *encoding)
{
    unsigned size = diskette->geometry.sector_size;
    size_t limit = encoding->size + PASS_LIMIT;
    for (bool last = number == 0; !last;) {
        uint8_t sector[256], body[256];
        diskette_read_whole(diskette, number, sector);
        size_t packed = pack_runs(sector, size, body);
        unsigned next = next_used(diskette, number);
        last = next == 0 || encoding->size >= limit;
        bool follows = last || next == number + 1;
        encoding_put_number(encoding, (packed ? RECORD_RUNS : RECORD_RAW) | (follows ? FOLLOWS_ON : 0), 1);
        encoding_put(encoding, packed ? body : sector, packed ? packed : size);
        if (!follows)
            encoding_put_number(encoding, next, 2);
        number = next;
    }
    encoding_put_number(encoding, RECORD_END_OF_PASS, 1);
    return number;
}

void dcm_encode(const struct diskette *diskette, struct container container, struct encoding *encoding)
{
    (void)container;
    unsigned density_bits = 0, pass = 0, number = next_used(diskette, 0);
    for (unsigned bits = 0; bits < sizeof densities / sizeof *densities; bits++)
        if (densities[bits] == geometry_density(diskette->geometry))
            density_bits = bits;
    do {
        size_t info_at = encoding->size + 1;
        encoding_put_number(encoding, SINGLE_FILE, 2);
        encoding_put_number(encoding, number ? number : 1, 2);
        number = put_records(diskette, number, encoding);
        encoding_patch_number(encoding, info_at,
                              (number ? 0 : LAST_PASS) | density_bits << DENSITY_SHIFT | ++pass, 1);
    } while (number);
}
