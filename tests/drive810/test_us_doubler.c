#include "tests/drive810/support/desk.h"

#include <string.h>

enum { FAST_DIVISOR = 10, PERCOM_SIZE = 12 };

static const uint8_t single_block[PERCOM_SIZE] = {40, 1, 0, 18, 0, 0, 0, 128, 0xFF};
static const uint8_t enhanced_block[PERCOM_SIZE] = {40, 1, 0, 26, 0, 4, 0, 128, 0xFF};
static const uint8_t double_block[PERCOM_SIZE] = {40, 1, 0, 18, 0, 4, 1, 0, 0xFF};

static struct desk *desk;

static void set_up(struct geometry geometry)
{
    desk = desk_open((struct drive_config){.model = DRIVE_US_DOUBLER}, desk_disk(geometry));
}

static struct desk_reply fetch(uint8_t command, size_t size)
{
    return desk_ask(desk, (struct desk_request){.command = command, .read_size = size});
}

static uint8_t send(uint8_t command, const uint8_t *bytes, size_t size)
{
    return desk_ask(desk, (struct desk_request){.command = command, .data = bytes, .write_size = size})
        .result;
}

static void change_speed(int divisor)
{
    desk->divisor = divisor;
    ck_assert_int_eq(fetch('S', 4).ack, 0);
}

static int pitch_us(const struct track *track)
{
    int first = track->sectors[1].angle_us - track->sectors[0].angle_us;
    int second = track->sectors[2].angle_us - track->sectors[1].angle_us;
    return first < second ? first : second;
}

START_TEST(each_density_is_found_and_read)
{
    set_up((struct geometry[]){GEOMETRY_SD, GEOMETRY_ED, GEOMETRY_DD}[_i]);
    ck_assert_int_eq(desk_status(desk) >> 8, ((int[]){0x00, 0x80, 0x20}[_i]));
    unsigned last = desk->disk->geometry.sector_count;
    desk_expect_pattern(desk_read(desk, 3), 3, 128);
    desk_expect_pattern(desk_read(desk, 4), 4, desk->disk->geometry.sector_size);
    desk_expect_pattern(desk_read(desk, last), last, desk->disk->geometry.sector_size);
    ck_assert_int_eq(desk_read(desk, last + 1).ack, 'N');
    ck_assert_int_eq(desk_status(desk) & 0x0700, 0);
}
END_TEST

START_TEST(both_speeds_carry_double_density_on_ntsc_and_pal)
{
    set_up(GEOMETRY_DD);
    desk->clock = _i ? CLOCK_PAL : CLOCK_NTSC;
    ck_assert_int_eq(fetch(0x3F, 1).data[0], FAST_DIVISOR);
    for (int fast = 1; fast >= 0; fast--) {
        change_speed(fast ? FAST_DIVISOR : DESK_STANDARD_DIVISOR);
        for (unsigned sector = 2; sector < 300; sector += 37) {
            ck_assert_int_eq(desk_write(desk, 'W', sector + fast).result, 'C');
            struct desk_reply reply = desk_read(desk, sector + fast);
            int size = sector == 2 ? 128 : 256;
            ck_assert(reply.result == 'C' && reply.frame_good);
            ck_assert_int_eq(reply.data[size - 1], (uint8_t)((sector + fast) ^ (size - 1)));
            desk_expect_near(reply.frame_us, (size + 1) * (fast ? 220 : 534) + 40, 40);
        }
    }
}
END_TEST

START_TEST(replies_keep_the_bus_windows_at_high_speed)
{
    set_up(GEOMETRY_SD);
    change_speed(FAST_DIVISOR);
    ck_assert_int_ge(fetch('S', 4).result_us, 190 + 250);
    ck_assert_int_ge(fetch(0x3F, 1).result_us, 190 + 250);
    ck_assert_int_ge(desk_write(desk, 'P', 1).data_ack_us, 850);
}
END_TEST

START_TEST(percom_block_picks_the_next_format)
{
    const uint8_t *block = (const uint8_t *[]){single_block, enhanced_block, double_block}[_i];
    struct geometry wanted = (struct geometry[]){GEOMETRY_SD, GEOMETRY_ED, GEOMETRY_DD}[_i];
    set_up(_i ? GEOMETRY_SD : GEOMETRY_DD);
    struct desk_reply reply = fetch(0x4E, PERCOM_SIZE);
    ck_assert_mem_eq(reply.data, single_block, PERCOM_SIZE);
    ck_assert_int_eq(send(0x4F, block, PERCOM_SIZE), 'C');
    reply = fetch(0x4E, PERCOM_SIZE);
    ck_assert_mem_eq(reply.data, block, PERCOM_SIZE);
    reply = fetch(0x21, wanted.sector_size);
    ck_assert(reply.result == 'C' && reply.frame_good && reply.data[0] == 0xFF && reply.data[1] == 0xFF);
    ck_assert_mem_eq(&desk->disk->geometry, &wanted, sizeof wanted);
    ck_assert_int_eq(pitch_us(&desk->disk->tracks[5]), _i == 1 ? 7648 : 10816);
    ck_assert_int_eq(desk_write(desk, 'W', wanted.sector_count).result, 'C');
}
END_TEST

START_TEST(impossible_counts_give_way_to_the_density)
{
    set_up(GEOMETRY_SD);
    ck_assert_int_eq(send(0x4F, (uint8_t[PERCOM_SIZE]){80, 3, 1, 0, 1, 4, 2, 0}, PERCOM_SIZE), 'C');
    struct desk_reply reply = fetch(0x4E, PERCOM_SIZE);
    ck_assert_mem_eq(reply.data, double_block, PERCOM_SIZE);
}
END_TEST

START_TEST(skewed_format_follows_its_list_and_its_track_count)
{
    static const uint8_t order[] = {1, 14, 9, 4, 17, 12, 7, 2, 15, 10, 5, 18, 13, 8, 3, 16, 11, 6};
    uint8_t frame[128] = {0};
    memcpy(frame, double_block, PERCOM_SIZE);
    memcpy(frame + PERCOM_SIZE, order, sizeof order);
    frame[0] = 2;
    set_up(GEOMETRY_DD);
    change_speed(FAST_DIVISOR);
    ck_assert_int_eq(send(0x66, frame, sizeof frame), 'C');
    desk_expect_pattern(desk_read(desk, 37), 37, 256);
    desk_read(desk, 19);
    int64_t start_ns = desk->now_ns;
    for (unsigned sector = 20; sector <= 36; sector++)
        ck_assert_int_eq(desk_read(desk, sector).data[200], 0);
    ck_assert_int_lt(desk->now_ns - start_ns, 7 * 208333 * NS_PER_US); /* the usual order takes 16 turns */
}
END_TEST

START_TEST(open_door_refuses_sector_commands)
{
    set_up(GEOMETRY_DD);
    drive_set_door(desk->drive, true, desk->now_ns);
    ck_assert_int_eq(desk_read(desk, 4).ack, 'N');
    ck_assert_int_eq(desk_status(desk) & 0x80, 0);
}
END_TEST

START_TEST(cut_data_frame_is_given_up_at_the_next_command)
{
    set_up(GEOMETRY_SD);
    struct desk_request request = {.command = 'P', .aux = 1, .data = single_block, .write_size = PERCOM_SIZE};
    ck_assert_int_eq(desk_ask(desk, request).data_ack, 0);
    int tries = 1;
    while (fetch('S', 4).result != 'C' && tries < 14)
        tries++;
    ck_assert_int_le(tries, 4);
    desk_expect_pattern(desk_read(desk, 1), 1, 128);
}
END_TEST

void suite_add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, each_density_is_found_and_read, 0, 3);
    tcase_add_loop_test(tests, both_speeds_carry_double_density_on_ntsc_and_pal, 0, 2);
    tcase_add_test(tests, replies_keep_the_bus_windows_at_high_speed);
    tcase_add_loop_test(tests, percom_block_picks_the_next_format, 0, 3);
    tcase_add_test(tests, impossible_counts_give_way_to_the_density);
    tcase_add_test(tests, skewed_format_follows_its_list_and_its_track_count);
    tcase_add_test(tests, open_door_refuses_sector_commands);
    tcase_add_test(tests, cut_data_frame_is_given_up_at_the_next_command);
}
