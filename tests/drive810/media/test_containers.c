#include "tests/drive810/media/support/sample_disks.h"
#include "tests/support/command.h"
#include "tests/support/suite.h"

#include <stdlib.h>
#include <string.h>

#define COUNT(array) ((int)(sizeof(array) / sizeof *(array)))

static struct error error;
static struct remarks assumed;
static struct container found;
static uint8_t file[2 << 20];
static size_t size;

static void encode(const struct diskette *diskette, struct container container)
{
    uint8_t *bytes = container_encode(diskette, container, &size, &error);
    ck_assert_msg(bytes, "%s", error.text);
    memset(file, 0, sizeof file);
    memcpy(file, bytes, size);
    free(bytes);
}

static struct diskette *decode(void)
{
    return sample_keep(container_decode(file, size, &found, &assumed, &error), &error);
}

static void expect_refusal(const char *cause)
{
    ck_assert_ptr_null(container_decode(file, size, &found, &assumed, &error));
    command_expect_text(error.text, cause);
}

static void claim(size_t bytes)
{
    file[2] = bytes >> 4;
    file[3] = bytes >> 12;
    file[6] = bytes >> 20;
}

static const char *losses(const struct diskette *diskette, enum container_kind kind)
{
    struct remarks lost = {""};
    container_losses(diskette, (struct container){kind}, true, &lost);
    return suite_text("%s", lost.text);
}

static const struct {
    struct container container;
    struct geometry geometry;
    size_t size; /* 0 where the format does not fix it */
} trips[] = {
    {{CONTAINER_ATR}, {128, 720}, 92176},
    {{CONTAINER_ATR}, {128, 1040}, 133136},
    {{CONTAINER_ATR}, {256, 720}, 183952},
    {{CONTAINER_ATR, false, BOOT_SLOTS}, {256, 720}, 184336},
    {{CONTAINER_ATR}, {128, 1}, 144},
    {{CONTAINER_ATR}, {256, 2}, 272},
    {{CONTAINER_ATR}, {256, 5000}, 1279632},
    {{CONTAINER_ATR}, {512, 100}, 51216},
    {{CONTAINER_ATR, true}, {128, 720}, 0},
    {{CONTAINER_XFD, true}, {128, 1040}, 0},
    {{CONTAINER_XFD}, {128, 720}, 92160},
    {{CONTAINER_XFD}, {256, 720}, 183936},
    {{CONTAINER_XFD, false, BOOT_SLOTS}, {256, 1440}, 368640},
    {{CONTAINER_ATX}, {128, 720}, 0},
    {{CONTAINER_ATX}, {128, 1040}, 0},
    {{CONTAINER_ATX}, {256, 720}, 0},
    {{CONTAINER_DCM}, {128, 720}, 0},
    {{CONTAINER_DCM}, {128, 1040}, 0},
    {{CONTAINER_DCM}, {256, 720}, 0},
    {{CONTAINER_PRO}, {128, 720}, 100816},
    {{CONTAINER_PRO}, {128, 1040}, 145616},
};

START_TEST(what_is_written_reads_back_with_nothing_assumed)
{
    struct diskette *diskette = sample_disk(trips[_i].geometry);
    uint8_t runs[DISKETTE_MAX_SECTOR_SIZE] = {0};
    diskette_write(diskette, 10, runs);
    memset(runs + 20, 7, 50);
    diskette_write(diskette, 11, runs);
    encode(diskette, trips[_i].container);
    ck_assert(!trips[_i].size || size == trips[_i].size);
    sample_expect_equal_sectors(decode(), diskette);
    ck_assert_int_eq(found.kind, trips[_i].container.kind);
    ck_assert_int_eq(found.gzip, trips[_i].container.gzip);
    ck_assert_str_eq(assumed.text, "");
}
END_TEST

START_TEST(blank_disk_survives_each_format)
{
    struct diskette *blank = sample_keep(diskette_new(GEOMETRY_SD, &error), &error);
    encode(blank, (struct container){_i});
    sample_expect_equal_sectors(decode(), blank);
}
END_TEST

START_TEST(atx_keeps_every_flaw_and_angle)
{
    struct diskette *before = sample_protected_disk();
    encode(before, (struct container){CONTAINER_ATX});
    struct diskette *after = decode();
    sample_expect_equal_sectors(before, after);
    ck_assert_int_eq(after->tracks[1].count, 18);
    for (int i = 0; i < 18; i++) {
        const struct track_sector *a = &before->tracks[1].sectors[i], *b = &after->tracks[1].sectors[i];
        ck_assert_int_eq(a->number, b->number);
        ck_assert_int_eq(a->angle_us / 8 * 8, b->angle_us);
        ck_assert_int_eq(a->weak_from, b->weak_from);
        ck_assert_uint_eq(diskette_field_flaws(a, 128), diskette_field_flaws(b, 128));
    }
    ck_assert_str_eq(losses(before, CONTAINER_ATX), "");
}
END_TEST

START_TEST(pro_keeps_errors_and_duplicates_but_not_weak_bits)
{
    struct diskette *before = sample_protected_disk();
    encode(before, (struct container){CONTAINER_PRO});
    struct diskette *after = decode();
    uint8_t bytes[128];
    for (unsigned number = SAMPLE_CRC; number <= SAMPLE_MISSING; number++)
        ck_assert_uint_eq(diskette_read(after, number, bytes),
                          diskette_read(before, number, bytes) & ~SECTOR_WEAK);
    const struct track_sector *copies[TRACK_MAX_SECTORS];
    ck_assert_int_eq(diskette_find_fields(after, SAMPLE_TWICE, copies), 2);
    ck_assert_int_gt(copies[1]->angle_us - copies[0]->angle_us, TRACK_TURN_US / 3);
    ck_assert_str_eq(losses(before, CONTAINER_PRO), "1 weak sector; the sectors' positions and timing");
}
END_TEST

START_TEST(plain_formats_name_all_that_they_lose)
{
    ck_assert_str_eq(losses(sample_protected_disk(), CONTAINER_ATR),
                     "3 missing sectors (written as blank); 1 CRC error; 1 deleted mark; 1 long sector; "
                     "1 duplicate sector; 1 weak sector; the sectors' positions and timing");
    ck_assert_str_eq(losses(sample_disk((struct geometry){128, 4}), CONTAINER_ATR), "");
}
END_TEST

START_TEST(format_refuses_a_geometry_that_it_cannot_hold)
{
    struct diskette *diskette = sample_disk((struct geometry){128, 2000});
    for (int kind = CONTAINER_XFD; kind <= CONTAINER_PRO; kind++) {
        ck_assert_ptr_null(container_encode(diskette, (struct container){kind}, &size, &error));
        command_expect_text(error.text, "use ATR");
    }
    struct diskette *scrap = sample_disk((struct geometry){128, 1});
    ck_assert_ptr_null(container_encode(scrap, (struct container){CONTAINER_XFD}, &size, &error));
    command_expect_text(error.text, "could not be recognised again");
}
END_TEST

START_TEST(each_kind_of_dcm_record_edits_the_sector_before)
{
    static const uint8_t archive[] = {
        0xFA, 0x81, 2, 0,               /* the only pass, from sector 2 */
        0xC2, 9,    1, 2, 3, 4,         /* 124 nines, then 1 2 3 4 */
        0xC1, 1,    6, 5,               /* starts 5 6 */
        0x44, 127,  8, 9, 0,            /* ends in 8; on to sector 9 */
        0xC6,                           /* the same */
        0xC3, 0,    3, 7, 4, 1, 128, 2, /* 7 7 7 1, then twos */
        0x45,
    };
    memcpy(file, archive, size = sizeof archive);
    struct diskette *diskette = decode();
    const struct {
        unsigned number;
        const char *start, *end;
    } expected[] = {{1, "\0\0\0\0", "\0\0\0\0"},  {2, "\t\t\t\t", "\1\2\3\4"},  {3, "\5\6\t\t", "\1\2\3\4"},
                    {4, "\5\6\t\t", "\1\2\3\10"}, {9, "\5\6\t\t", "\1\2\3\10"}, {10, "\7\7\7\1", "\2\2\2\2"}};
    for (int i = 0; i < COUNT(expected); i++) {
        uint8_t bytes[128];
        diskette_read(diskette, expected[i].number, bytes);
        ck_assert_mem_eq(bytes, expected[i].start, 4);
        ck_assert_mem_eq(bytes + 124, expected[i].end, 4);
    }
}
END_TEST

static const struct {
    enum container_kind kind;
    size_t claimed;
    int extra; /* bytes added to the file */
    uint8_t filler;
    const char *remark;
} oddities[] = {
    {CONTAINER_ATR, 133120, 0, 0, "header claims 133120 bytes"},
    {CONTAINER_ATR, 92160 - 1280, 0, 0, "taking its 720 sectors"},
    {CONTAINER_ATR, 0, 0, 0, "taking its 720 sectors"},
    {CONTAINER_ATR, 92160 + 16, 0, 0, "taking its 720 sectors"},
    {CONTAINER_ATR, 92160, 112, 0x1A, "ignoring 112 bytes"},
    {CONTAINER_ATR, 92160, 1024, 0, "ignoring 1024 bytes"},
    {CONTAINER_ATR, 92160, 300, 'x', "ignoring 300 bytes"},
    {CONTAINER_ATR, 92160, -28, 0, "last sector is cut"},
    {CONTAINER_XFD, 0, 128, 0x1A, "ignoring 128 bytes"},
    {CONTAINER_XFD, 0, -28, 0, "last sector is cut"},
};

START_TEST(wrong_length_opens_like_a_clean_image_with_a_remark)
{
    struct diskette *diskette = sample_disk(GEOMETRY_SD);
    uint8_t last[128] = {1, 2, 3};
    diskette_write(diskette, 720, last);
    encode(diskette, (struct container){oddities[_i].kind});
    if (oddities[_i].kind == CONTAINER_ATR)
        claim(oddities[_i].claimed);
    memset(file + size, oddities[_i].filler, 2048);
    size += oddities[_i].extra;
    sample_expect_equal_sectors(decode(), diskette);
    command_expect_text(assumed.text, oddities[_i].remark);
}
END_TEST

START_TEST(sectors_that_the_header_claims_beyond_the_file_are_blank)
{
    encode(sample_disk((struct geometry){128, 4}), (struct container){CONTAINER_ATR});
    claim(92160);
    struct diskette *diskette = decode();
    uint8_t bytes[128];
    ck_assert_uint_eq(diskette_read(diskette, 720, bytes), 0);
    ck_assert_uint_eq(bytes[0], 0);
    command_expect_text(assumed.text, "claims 720 sectors but the file holds 4");
}
END_TEST

START_TEST(three_boot_layouts_open_under_either_header_size)
{
    struct diskette *diskette = sample_disk(GEOMETRY_DD);
    encode(diskette, (struct container){CONTAINER_ATR, false, _i / 2});
    claim(_i % 2 ? 184320 : 183936);
    sample_expect_equal_sectors(decode(), diskette);
    ck_assert_int_eq(found.boot_layout, _i / 2);
}
END_TEST

START_TEST(padding_after_packed_boot_sectors_is_not_taken_for_slots)
{
    struct diskette *diskette = sample_disk(GEOMETRY_DD);
    encode(diskette, (struct container){CONTAINER_ATR});
    size += 384;
    sample_expect_equal_sectors(decode(), diskette);
}
END_TEST

START_TEST(blank_boot_sectors_do_not_confuse_the_full_layouts)
{
    struct diskette *diskette = sample_disk(GEOMETRY_DD);
    const uint8_t blank[128] = {0};
    for (unsigned number = 1; number <= 3; number++)
        if (_i >> number & 1)
            diskette_write(diskette, number, blank);
    encode(diskette, (struct container){CONTAINER_ATR, false, _i & 1 ? BOOT_SLOTS : BOOT_PADDED});
    sample_expect_equal_sectors(decode(), diskette);
}
END_TEST

START_TEST(protect_flag_counts_only_in_a_header_without_junk)
{
    encode(sample_disk(GEOMETRY_SD), (struct container){.protect_flag = true});
    ck_assert(decode()->write_protected);
    memset(file + 7, 0xFF, 9);
    struct diskette *diskette = decode();
    ck_assert(!diskette->write_protected);
    ck_assert_uint_eq(diskette->geometry.sector_count, 720);
    command_expect_text(assumed.text, "junk");
}
END_TEST

START_TEST(cut_file_is_refused)
{
    static const struct container kinds[] = {
        {CONTAINER_ATX}, {CONTAINER_DCM}, {CONTAINER_PRO}, {CONTAINER_ATR, true}};
    encode(sample_disk(GEOMETRY_SD), kinds[_i]);
    size = size / 2 | 1;
    expect_refusal("cut short");
}
END_TEST

START_TEST(atx_with_a_wild_length_or_offset_is_refused)
{
    static const int places[] = {28, 48, 48 + 10, 48 + 20, 48 + 32, 48 + 32 + 8 + 4};
    encode(sample_disk(GEOMETRY_SD), (struct container){CONTAINER_ATX});
    memset(file + places[_i], 0xFF, 4);
    expect_refusal("damaged ATX");
}
END_TEST

START_TEST(other_files_are_not_taken_for_xfd)
{
    size = 92160;
    memset(file, 'a', size);
    expect_refusal("text, not a disk image");
    memcpy(file, "\xEF\xBB\xBF\n<!DOCTYPE html>", 20);
    file[19] = ' ';
    expect_refusal("web page");
    memcpy(file, "PK\3\4", 5);
    expect_refusal("ZIP");
    memset(file, 0xFF, size = 8192);
    expect_refusal("not a disk image");
    size = 0;
    expect_refusal("empty");
}
END_TEST

void suite_add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, what_is_written_reads_back_with_nothing_assumed, 0, COUNT(trips));
    tcase_add_loop_test(tests, blank_disk_survives_each_format, CONTAINER_ATR, CONTAINER_PRO + 1);
    tcase_add_test(tests, atx_keeps_every_flaw_and_angle);
    tcase_add_test(tests, pro_keeps_errors_and_duplicates_but_not_weak_bits);
    tcase_add_test(tests, plain_formats_name_all_that_they_lose);
    tcase_add_test(tests, format_refuses_a_geometry_that_it_cannot_hold);
    tcase_add_test(tests, each_kind_of_dcm_record_edits_the_sector_before);
    tcase_add_loop_test(tests, wrong_length_opens_like_a_clean_image_with_a_remark, 0, COUNT(oddities));
    tcase_add_test(tests, sectors_that_the_header_claims_beyond_the_file_are_blank);
    tcase_add_loop_test(tests, three_boot_layouts_open_under_either_header_size, 0, 6);
    tcase_add_test(tests, padding_after_packed_boot_sectors_is_not_taken_for_slots);
    tcase_add_loop_test(tests, blank_boot_sectors_do_not_confuse_the_full_layouts, 0, 16);
    tcase_add_test(tests, protect_flag_counts_only_in_a_header_without_junk);
    tcase_add_loop_test(tests, cut_file_is_refused, 0, 4);
    tcase_add_loop_test(tests, atx_with_a_wild_length_or_offset_is_refused, 0, 6);
    tcase_add_test(tests, other_files_are_not_taken_for_xfd);
}
