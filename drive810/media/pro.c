/* PRO, from APE's ProSystem: each sector with the status frame that a 1050 sent for it, then the duplicates.
 */
#include "drive810/media/formats.h"

#include "drive810/media/status.h"
#include "sio/checksum.h"

#include <string.h>

enum {
    HEADER_SIZE = 16,
    HAS_DUPLICATES = 2,
    RECORD_SIZE = 140,
    CONTROLLER_STATUS_AT = 1,
    CHECKSUM_AT = 4,
    DUPLICATE_COUNT_AT = 5,
    COPIES_AT = 6,
    DATA_AT = 12,
    SECTOR_SIZE = 128,
};

static unsigned big_endian(const uint8_t *bytes)
{
    return (unsigned)bytes[0] << 8 | bytes[1];
}

bool pro_recognise(const uint8_t *bytes, size_t size)
{
    return size >= HEADER_SIZE && bytes[2] == 'P' && (bytes[3] == '2' || bytes[3] == '3') &&
           (size % 128 != 0 || size == HEADER_SIZE + (size_t)big_endian(bytes) * RECORD_SIZE);
}

static bool take_copy(struct track *track, int track_number, int id, const uint8_t *record)
{
    unsigned flaws = status_to_flaws((uint8_t)~record[CONTROLLER_STATUS_AT]);
    if (flaws == SECTOR_MISSING)
        return true;
    struct track_sector *sector = track_add(track, track_number, id, record + DATA_AT, SECTOR_SIZE);
    if (!sector)
        return false;
    sector->id_crc_error = flaws & SECTOR_ID_CRC;
    sector->data_crc_error = flaws & SECTOR_CRC;
    if (flaws & SECTOR_DELETED)
        sector->mark = TRACK_DELETED_MARK;
    if (flaws & SECTOR_LONG)
        sector->size = (uint16_t)track_field_size(++sector->size_code);
    return true;
}

static bool take_sector(struct decoding *decoding, unsigned number, unsigned records)
{
    struct diskette *diskette = decoding->diskette;
    const uint8_t *first = decoding->bytes + HEADER_SIZE, *record = first + (number - 1) * RECORD_SIZE;
    int per_track = density_sectors_per_track(geometry_density(diskette->geometry));
    int track = (int)(number - 1) / per_track, id = (int)(number - 1) % per_track + 1;
    int duplicates = record[DUPLICATE_COUNT_AT];
    if (duplicates >= PRO_MAX_COPIES)
        return error_set(decoding->error, "sector %u claims %d duplicates; get a fresh copy", number,
                         duplicates);
    for (int i = 0; i <= duplicates; i++) {
        unsigned index = duplicates ? record[COPIES_AT + i] : 0;
        unsigned copy = index ? diskette->geometry.sector_count + index : number;
        if (copy > records)
            return error_set(decoding->error, "a duplicate of sector %u is not in the file; get a fresh copy",
                             number);
        if (!take_copy(&diskette->tracks[track], track, id, first + (copy - 1) * RECORD_SIZE))
            return error_set(decoding->error, "track %d has more than %d sectors", track, TRACK_MAX_SECTORS);
    }
    return true;
}

bool pro_decode(struct decoding *decoding)
{
    const uint8_t *header = decoding->bytes;
    unsigned records = big_endian(header), normal = header[3] == '3' ? big_endian(header + 6) : 0;
    if (decoding->size < HEADER_SIZE + (size_t)records * RECORD_SIZE)
        return error_set(decoding->error, "it is cut short; get a fresh copy");
    if (normal == 0)
        normal = records >= 1040 ? 1040 : records >= 720 ? 720 : records;
    if (normal == 0 || normal > records || normal > GEOMETRY_ED.sector_count)
        return error_set(decoding->error, "a count of %u sectors is impossible; get a fresh copy", normal);
    struct diskette *diskette = decoding->diskette =
        diskette_new((struct geometry){SECTOR_SIZE, normal}, decoding->error);
    if (!diskette)
        return false;
    unsigned per_track = (unsigned)density_sectors_per_track(geometry_density(diskette->geometry));
    for (unsigned number = 1; number <= normal; number++) {
        if ((number - 1) % per_track == 0)
            track_erase(&diskette->tracks[(number - 1) / per_track], 0, TRACK_TURN_US);
        if (!take_sector(decoding, number, records))
            return false;
    }
    diskette_lay_out_plainly(diskette);
    return true;
}

static void fill_record(uint8_t record[RECORD_SIZE], const struct track_sector *sector, bool enhanced)
{
    unsigned flaws = sector ? diskette_field_flaws(sector, SECTOR_SIZE) : SECTOR_MISSING;
    memset(record, 0, RECORD_SIZE);
    record[0] =
        DRIVE_STATUS_MOTOR_ON | (flaws ? DRIVE_STATUS_FAILED : 0) | (enhanced ? DRIVE_STATUS_ENHANCED : 0);
    record[CONTROLLER_STATUS_AT] = (uint8_t)~status_from_flaws(flaws);
    record[2] = DRIVE_STATUS_FORMAT_TIMEOUT;
    record[CHECKSUM_AT] = sio_checksum(record, CHECKSUM_AT);
    if (!(flaws & SECTOR_MISSING))
        memcpy(record + DATA_AT, sector->data, sector->stored < SECTOR_SIZE ? sector->stored : SECTOR_SIZE);
}

void pro_encode(const struct diskette *diskette, struct container container, struct encoding *encoding)
{
    (void)container;
    enum density density = geometry_density(diskette->geometry);
    unsigned normal = density_geometry(density).sector_count, extra_count = 0;
    const struct track_sector *extras[PRO_MAX_DUPLICATES];
    uint8_t record[RECORD_SIZE];
    encoding_put(encoding, NULL, HEADER_SIZE);
    for (unsigned number = 1; number <= normal; number++) {
        const struct track_sector *copies[TRACK_MAX_SECTORS];
        int count = diskette_find_fields(diskette, number, copies);
        fill_record(record, count ? copies[0] : NULL, density == DENSITY_ENHANCED);
        for (int i = 1; i < count && i < PRO_MAX_COPIES && extra_count < PRO_MAX_DUPLICATES; i++) {
            extras[extra_count++] = copies[i];
            record[COPIES_AT + ++record[DUPLICATE_COUNT_AT]] = (uint8_t)extra_count;
        }
        encoding_put(encoding, record, RECORD_SIZE);
    }
    for (unsigned i = 0; i < extra_count; i++) {
        fill_record(record, extras[i], density == DENSITY_ENHANCED);
        encoding_put(encoding, record, RECORD_SIZE);
    }
    unsigned records = normal + extra_count;
    const uint8_t header[] = {
        (uint8_t)(records >> 8), (uint8_t)records, 'P', '3', extra_count ? HAS_DUPLICATES : 0, 0,
        (uint8_t)(normal >> 8),  (uint8_t)normal};
    if (!encoding->failed)
        memcpy(encoding->bytes, header, sizeof header);
}
