#include "tests/drive810/media/support/sample_disks.h"

#include "tests/support/suite.h"

#include <stdlib.h>
#include <string.h>

static struct diskette *kept[64];
static size_t kept_count;

static void free_kept(void)
{
    while (kept_count)
        diskette_free(kept[--kept_count]);
}

struct diskette *sample_keep(struct diskette *diskette, const struct error *error)
{
    ck_assert_msg(diskette, "%s", error->text);
    ck_assert_uint_lt(kept_count, sizeof kept / sizeof(void *));
    if (!kept_count)
        atexit(free_kept);
    return kept[kept_count++] = diskette;
}

uint8_t sample_byte(unsigned number, unsigned offset)
{
    return 1 + (offset % 2 ? number / 255 + offset : number + offset) % 255;
}

struct diskette *sample_disk(struct geometry geometry)
{
    struct error error;
    struct diskette *diskette = sample_keep(diskette_new(geometry, &error), &error);
    for (unsigned number = 1; number <= geometry.sector_count; number++) {
        uint8_t bytes[DISKETTE_MAX_SECTOR_SIZE];
        for (unsigned i = 0; i < sizeof bytes; i++)
            bytes[i] = sample_byte(number, i);
        diskette_write(diskette, number, bytes);
    }
    return diskette;
}

static struct track_sector *field(struct diskette *diskette, unsigned number)
{
    const struct track_sector *found[TRACK_MAX_SECTORS];
    ck_assert_int_eq(diskette_find_fields(diskette, number, found), 1);
    return (struct track_sector *)found[0];
}

struct diskette *sample_protected_disk(void)
{
    struct diskette *diskette = sample_disk(GEOMETRY_SD);
    field(diskette, SAMPLE_CRC)->data_crc_error = true;
    field(diskette, SAMPLE_DELETED)->mark = TRACK_DELETED_MARK;
    field(diskette, SAMPLE_WEAK)->weak_from = 100;
    field(diskette, SAMPLE_LONG)->size_code = 1;
    field(diskette, SAMPLE_LONG)->size = 256;
    field(diskette, SAMPLE_NO_DATA)->mark = 0;
    field(diskette, SAMPLE_ID_CRC)->id_crc_error = true;
    struct track_sector *second = field(diskette, SAMPLE_MISSING);
    second->number = SAMPLE_TWICE - 18;
    ck_assert(track_set_data(second, NULL, second->stored));
    diskette->tracks[1].positioned = true;
    return diskette;
}

void sample_expect_equal_sectors(const struct diskette *a, const struct diskette *b)
{
    ck_assert_uint_eq(a->geometry.sector_size, b->geometry.sector_size);
    ck_assert_uint_eq(a->geometry.sector_count, b->geometry.sector_count);
    for (unsigned number = 1; number <= a->geometry.sector_count; number++) {
        uint8_t first[DISKETTE_MAX_SECTOR_SIZE] = {0}, second[DISKETTE_MAX_SECTOR_SIZE] = {0};
        diskette_read(a, number, first);
        diskette_read(b, number, second);
        if (memcmp(first, second, sizeof first) != 0)
            ck_abort_msg("sector %u differs", number);
    }
}
