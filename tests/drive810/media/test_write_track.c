#include "tests/drive810/media/support/sample_disks.h"
#include "tests/support/suite.h"

#include <string.h>

static uint8_t fed[2 * TRACK_MAX_BYTES];
static size_t fed_count;
static uint64_t random_state;

static void feed(uint8_t byte, size_t count)
{
    memset(fed + fed_count, byte, count);
    fed_count += count;
}

static void feed_mark(bool mfm, uint8_t mark)
{
    feed(0, mfm ? 12 : 6);
    feed(0xF5, mfm ? 3 : 0);
    feed(mark, 1);
}

static void feed_id(bool mfm, int number, int size_code, bool good_crc)
{
    feed_mark(mfm, TRACK_ID_MARK);
    feed(0, 2);
    feed(number, 1);
    feed(size_code, 1);
    feed(good_crc ? 0xF7 : 0, good_crc ? 1 : 2);
    feed(mfm ? 0x4E : 0, mfm ? 22 : 11);
}

static void feed_data(bool mfm, uint8_t mark, size_t size)
{
    feed_mark(mfm, mark);
    feed(0xFF, size);
    feed(0xF7, 1);
    feed(mfm ? 0x4E : 0, mfm ? 24 : 12);
}

static void feed_track(bool mfm, int count, int size_code)
{
    for (int number = 1; number <= count; number++) {
        feed_id(mfm, number, size_code, true);
        feed_data(mfm, TRACK_DATA_MARK, 128 << size_code);
    }
}

static struct diskette *format(struct geometry before, bool mfm, int32_t angle_us)
{
    struct diskette *diskette = sample_disk(before);
    diskette_write_track(diskette, 0, mfm, angle_us, fed, fed_count);
    return diskette;
}

/* The CRCs of track 0's first ID and of a blank data field were worked out from the data sheet's polynomial.
 */
static const struct {
    bool mfm;
    int count, size_code;
    unsigned id_crc, data_crc, sectors;
} densities[] = {{false, 18, 0, 0xD2C3, 0xA580, 720},
                 {true, 26, 0, 0xEA2D, 0x9A17, 1040},
                 {true, 18, 1, 0xFA0C, 0xFBE5, 720}};

START_TEST(formatting_track_0_sets_the_density_and_gives_the_known_crcs)
{
    size_t size = 128 << densities[_i].size_code;
    feed_track(densities[_i].mfm, densities[_i].count, densities[_i].size_code);
    feed(0, TRACK_TURN_US / (densities[_i].mfm ? 32 : 64) - fed_count - 2 * densities[_i].count);
    struct diskette *diskette = format(GEOMETRY_DSDD, densities[_i].mfm, 0);
    const struct track *track = &diskette->tracks[0];
    ck_assert_int_eq(track->count, densities[_i].count);
    ck_assert_uint_eq(diskette->geometry.sector_count, densities[_i].sectors);
    ck_assert_uint_eq(diskette->geometry.sector_size, size);
    uint8_t bytes[TRACK_MAX_FIELD];
    track_read_id(track, &track->sectors[0], bytes);
    ck_assert_uint_eq(bytes[4] << 8 | bytes[5], densities[_i].id_crc);
    ck_assert(track_read_data(track, &track->sectors[0], bytes, size, &random_state));
    ck_assert(!track_read_data(track, &track->sectors[0], bytes, size + 2, &random_state));
    ck_assert_uint_eq(bytes[size] << 8 | bytes[size + 1], densities[_i].data_crc);
    ck_assert_uint_eq(diskette_read(diskette, 5, bytes), 0);
    ck_assert_uint_eq(bytes[0], 0);
}
END_TEST

START_TEST(angles_follow_from_the_start_and_the_bytes_written)
{
    feed(0, 256);
    feed_track(false, 18, 0);
    const struct track *track = &format(GEOMETRY_SD, false, 1000)->tracks[0];
    ck_assert_int_eq(track->count, 18);
    ck_assert_int_eq(track->sectors[0].angle_us, 1000 + (256 + 6) * 64);
    ck_assert_int_eq(track->sectors[1].angle_us - track->sectors[0].angle_us, 173 * 64);
}
END_TEST

START_TEST(more_than_a_turn_overwrites_its_own_start)
{
    feed_track(false, 20, 0);
    uint8_t bytes[128];
    struct diskette *diskette = format(GEOMETRY_SD, false, 0);
    ck_assert_uint_eq(diskette_read(diskette, 2, bytes), SECTOR_MISSING);
    ck_assert_uint_eq(diskette_read(diskette, 3, bytes), 0);
}
END_TEST

START_TEST(less_than_a_turn_leaves_the_rest_and_spoils_the_sector_that_it_cuts)
{
    feed(0, 173);
    uint8_t bytes[128];
    struct diskette *diskette = format(GEOMETRY_SD, false, 5000); /* within sector 18, which 1 and 3 follow */
    ck_assert_uint_eq(diskette_read(diskette, 18, bytes), SECTOR_CRC);
    ck_assert_uint_eq(diskette_read(diskette, 1, bytes), SECTOR_MISSING);
    ck_assert_uint_eq(diskette_read(diskette, 3, bytes), 0);
}
END_TEST

START_TEST(firmware_can_write_every_kind_of_bad_sector)
{
    feed_id(false, 1, 0, false);
    feed_data(false, TRACK_DATA_MARK, 128);
    feed_id(false, 2, 0, true);
    feed_id(false, 3, 0, true);
    feed_data(false, TRACK_DELETED_MARK, 128);
    feed_id(false, 4, 1, true);
    feed_data(false, TRACK_DATA_MARK, 256);
    feed_id(false, 5, 0, true);
    feed_data(false, TRACK_DATA_MARK, 20); /* the next sector lies within this one */
    feed_id(false, 6, 0, true);
    feed_data(false, TRACK_DATA_MARK, 128);
    struct diskette *diskette = format(GEOMETRY_ED, false, 0);
    const unsigned expected[] = {
        SECTOR_MISSING | SECTOR_ID_CRC, SECTOR_MISSING, SECTOR_DELETED, SECTOR_LONG, SECTOR_CRC, 0};
    uint8_t bytes[128] = {0};
    for (unsigned i = 0; i < 6; i++)
        ck_assert_uint_eq(diskette_read(diskette, i + 1, bytes), expected[i]);
    diskette_write_field(diskette, 0, 4, TRACK_DATA_MARK, bytes, 128, 128);
    ck_assert_uint_eq(diskette_read(diskette, 5, bytes), 0);
    ck_assert_uint_eq(diskette_read(diskette, 6, bytes), SECTOR_MISSING);
}
END_TEST

START_TEST(read_track_shows_the_fields_where_they_lie)
{
    uint8_t raw[TRACK_MAX_BYTES];
    ck_assert_uint_eq(track_read_raw(&sample_disk(GEOMETRY_SD)->tracks[0], 11072 - 640, raw, &random_state),
                      3255);
    ck_assert_mem_eq(raw + 9, "\0\xFE\0\0\1\0\xD2\xC3\0", 9);
    ck_assert_uint_eq(raw[10 + 7 + 17], TRACK_DATA_MARK);
    ck_assert_uint_eq(raw[10 + 7 + 18], (uint8_t)~sample_byte(1, 0));
}
END_TEST

void suite_add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, formatting_track_0_sets_the_density_and_gives_the_known_crcs, 0, 3);
    tcase_add_test(tests, angles_follow_from_the_start_and_the_bytes_written);
    tcase_add_test(tests, more_than_a_turn_overwrites_its_own_start);
    tcase_add_test(tests, less_than_a_turn_leaves_the_rest_and_spoils_the_sector_that_it_cuts);
    tcase_add_test(tests, firmware_can_write_every_kind_of_bad_sector);
    tcase_add_test(tests, read_track_shows_the_fields_where_they_lie);
}
