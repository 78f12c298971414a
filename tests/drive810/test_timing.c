/* Our firmware against the times of Atari's, which were taken by a program in the computer with revisions C
 * and K on Altirra 4.50's board-level drives, NTSC. They run until POKEY holds a byte. */
#include "tests/drive810/support/desk.h"

/* What that program adds to the times on the wires, as measured with it on siolab. */
enum { ACK_EXTRA_US = 515, DATA_ACK_EXTRA_US = 480, RESULT_EXTRA_US = -55, FRAME_EXTRA_US = -50 };
/* What it takes from a reply to the next pause: more after a sector, whose checksum it adds up. */
enum { PAUSE_US_PER_MS = 1007, AFTER_SECTOR_US = 1230, AFTER_OTHER_US = -60 };

enum { ANY_ANGLE = 1, SEEKS = 2, BAD_COMMAND_SUM = 4, BAD_DATA_SUM = 8 };

struct step {
    uint8_t command;
    unsigned sector;
    int pause_ms;
    unsigned flags;
    const char *replies;
    int ack_us, data_ack_us, result_us, frame_us;
    uint32_t data; /* the first four bytes, or two for a format */
};

static const struct step sd_810[] = {
    {0x53, 0, 2, 0, "AC", 861, 0, 828, 2591, 0x10FFE000},
    {0x52, 11, 2, ANY_ANGLE, "AC", 935, 0, 52909, 68320, 0},
    {0x52, 11, 2, 0, "AC", 935, 0, 130832, 68320, 0},
    {0x52, 0, 2, 0, "N", 1082, 0, 0, 0, 0},
    {0x53, 0, 2, 0, "AC", 848, 0, 835, 2591, 0x11FFE000},
    {0x52, 721, 2, 0, "N", 1102, 0, 0, 0, 0},
    {0x53, 0, 2, 0, "AC", 861, 0, 828, 2598, 0x11FFE000},
    {0x3F, 0, 2, 0, "N", 948, 0, 0, 0, 0},
    {0x53, 0, 2, 0, "AC", 861, 0, 828, 2598, 0x11FFE000},
    {0x52, 12, 2, BAD_COMMAND_SUM, "N", 968, 0, 0, 0, 0},
    {0x53, 0, 2, 0, "AC", 855, 0, 828, 2598, 0x11FFE000},
    {0x21, 0, 2, ANY_ANGLE, "AC", 808, 0, 33481506, 68313, 0xFFFF},
    {0x53, 0, 2, 0, "AC", 861, 0, 828, 2591, 0x10FFE000},
    {0x52, 1, 2, ANY_ANGLE, "AC", 935, 0, 130312, 68320, 0},
    {0x52, 2, 2, 0, "AC", 928, 0, 21009, 68320, 0},
    {0x52, 3, 2, 0, "AC", 941, 0, 43288, 68320, 0},
    {0x52, 4, 40, 0, "AC", 928, 0, 190713, 68320, 0},
    {0x52, 17, 40, 0, "AC", 928, 0, 70345, 68320, 0},
    {0x52, 18, 2, 0, "AC", 935, 0, 32327, 68320, 0},
    {0x52, 19, 30, SEEKS, "AC", 928, 0, 173379, 68313, 0},
    {0x52, 20, 2, 0, "AC", 941, 0, 21009, 68313, 0},
    {0x52, 360, 15, SEEKS, "AC", 935, 0, 255565, 68320, 0},
    {0x52, 361, 30, SEEKS, "AC", 928, 0, 173379, 68320, 0},
    {0x52, 720, 30, SEEKS, "AC", 928, 0, 190526, 68313, 0},
    {0x52, 4, 30, SEEKS, "AC", 928, 0, 381238, 68320, 0},
    {0x50, 5, 40, 0, "AAC", 935, 3575, 138765, 0, 0},
    {0x50, 6, 40, 0, "AAC", 941, 3575, 187665, 0, 0},
    {0x57, 7, 40, 0, "AAC", 988, 3575, 417465, 0, 0},
    {0x57, 8, 40, 0, "AAC", 988, 3575, 395953, 0, 0},
    {0x53, 0, 2, 0, "AC", 861, 0, 828, 2598, 0x10FFE000},
    {0x52, 7, 2, 0, "AC", 935, 0, 92977, 68313, 0x07060504},
    {0x50, 9, 2, BAD_DATA_SUM, "AN", 941, 3662, 0, 0, 0},
    {0x53, 0, 2, 0, "AC", 855, 0, 828, 2598, 0x12FFE000},
    {0x53, 0, 2000, 0, "AC", 861, 0, 828, 2598, 0x10FFE000},
    {0},
};

static const struct step protected_810[] = {
    {0x53, 0, 2, 0, "AC", 861, 0, 828, 2591, 0x10FFE000},
    {0x52, 11, 2, ANY_ANGLE, "AC", 935, 0, 152771, 68320, 0},
    {0x50, 12, 2, 0, "AAE", 948, 3569, 3929, 0, 0},
    {0x53, 0, 2, 0, "AC", 861, 0, 828, 2598, 0x1CFFE000},
    {0x50, 0, 2, 0, "N", 1082, 0, 0, 0, 0},
    {0x21, 0, 2, ANY_ANGLE, "AE", 801, 0, 284900, 68313, 0xFFFF},
    {0x53, 0, 2, 0, "AC", 855, 0, 835, 2598, 0x1CBFE000},
    {0x52, 13, 2, ANY_ANGLE, "AC", 941, 0, 81276, 68320, 0},
    {0x53, 0, 2, 0, "AC", 848, 0, 828, 2598, 0x10FFE000},
    {0},
};

static const struct step sd_1050[] = {
    {0x53, 0, 2, 0, "AC", 761, 0, 708, 2698, 0x10FFE000},
    {0x52, 11, 2, ANY_ANGLE, "AC", 835, 0, 50758, 70907, 0},
    {0x52, 11, 2, 0, "AC", 835, 0, 128348, 70914, 0},
    {0x52, 0, 2, 0, "N", 788, 0, 0, 0, 0},
    {0x53, 0, 2, 0, "AC", 761, 0, 708, 2698, 0x11FFE000},
    {0x52, 721, 2, 0, "N", 808, 0, 0, 0, 0},
    {0x53, 0, 2, 0, "AC", 761, 0, 708, 2698, 0x11DFE000},
    {0x3F, 0, 2, 0, "N", 768, 0, 0, 0, 0},
    {0x53, 0, 2, 0, "AC", 768, 0, 701, 2704, 0x11DFE000},
    {0x52, 12, 2, BAD_COMMAND_SUM, "", 0, 0, 0, 0, 0},
    {0x53, 0, 2, 0, "AC", 761, 0, 701, 2704, 0x10DFE000},
    {0x21, 0, 2, ANY_ANGLE, "AC", 748, 0, 33439427, 72071, 0xFFFF},
    {0x53, 0, 2, 0, "AC", 761, 0, 701, 2704, 0x10FFE000},
    {0x52, 1, 2, ANY_ANGLE, "AC", 835, 0, 138196, 70914, 0},
    {0x52, 2, 2, 0, "AC", 835, 0, 18509, 70914, 0},
    {0x52, 3, 2, 0, "AC", 835, 0, 40787, 70907, 0},
    {0x52, 4, 40, 0, "AC", 835, 0, 188228, 70907, 0},
    {0x52, 17, 40, 0, "AC", 835, 0, 67851, 70907, 0},
    {0x52, 18, 2, 0, "AC", 828, 0, 18509, 70914, 0},
    {0x52, 19, 30, SEEKS, "AC", 835, 0, 135658, 70914, 0},
    {0x52, 20, 2, 0, "AC", 835, 0, 18509, 70907, 0},
    {0x52, 360, 15, SEEKS, "AC", 835, 0, 445276, 70907, 0},
    {0x52, 361, 30, SEEKS, "AC", 835, 0, 135664, 70914, 0},
    {0x52, 720, 30, SEEKS, "AC", 835, 0, 542114, 70914, 0},
    {0x52, 4, 30, SEEKS, "AC", 835, 0, 955857, 70914, 0},
    {0x50, 5, 40, 0, "AAC", 815, 2018, 139346, 0, 0},
    {0x50, 6, 40, 0, "AAC", 815, 2012, 189349, 0, 0},
    {0x57, 7, 40, 0, "AAC", 808, 2012, 419989, 0, 0},
    {0x57, 8, 40, 0, "AAC", 808, 2012, 397697, 0, 0},
    {0x53, 0, 2, 0, "AC", 768, 0, 701, 2704, 0x10FFE000},
    {0x52, 7, 2, 0, "AC", 835, 0, 90913, 70914, 0x07060504},
    {0x50, 9, 2, BAD_DATA_SUM, "AN", 808, 2018, 0, 0, 0},
    {0x53, 0, 2, 0, "AC", 768, 0, 701, 2704, 0x12FFE000},
    {0x53, 0, 2000, 0, "AC", 768, 0, 701, 2704, 0x10DFE000},
    {0},
};

static const struct step ed_1050[] = {
    {0x4E, 0, 2, 0, "N", 768, 0, 0, 0, 0},
    {0x22, 0, 2, ANY_ANGLE, "AC", 741, 0, 33438317, 72071, 0xFFFF},
    {0x53, 0, 2, 0, "AC", 768, 0, 701, 2698, 0x90FFE000},
    {0x52, 1, 2, ANY_ANGLE, "AC", 828, 0, 133860, 70914, 0},
    {0x52, 2, 2, 0, "AC", 828, 0, 19032, 70907, 0},
    {0x52, 3, 2, 0, "AC", 828, 0, 36959, 70914, 0},
    {0x52, 26, 2, 0, "AC", 835, 0, 102794, 70907, 0},
    {0x52, 27, 30, SEEKS, "AC", 835, 0, 131306, 70907, 0},
    {0x52, 1040, 30, SEEKS, "AC", 835, 0, 1010872, 70907, 0},
    {0x52, 1041, 2, 0, "N", 808, 0, 0, 0, 0},
    {0x53, 0, 2, 0, "AC", 768, 0, 701, 2698, 0x91FFE000},
    {0x57, 1039, 2, 0, "AAC", 808, 2012, 356014, 0, 0},
    {0x52, 1039, 2, 0, "AC", 828, 0, 200630, 70907, 0x0F0E0D0C},
    {0x53, 0, 5000, 0, "AC", 768, 0, 701, 2698, 0x90FFE000},
    {0x53, 0, 10000, 0, "AC", 761, 0, 701, 2698, 0x80DBE000},
    {0x52, 1030, 2, ANY_ANGLE, "AC", 835, 0, 665632, 70907, 0},
    {0x53, 0, 2, 0, "AC", 761, 0, 701, 2704, 0x90FFE000},
    {0},
};

static const struct step protected_1050[] = {
    {0x53, 0, 2, 0, "AC", 768, 0, 701, 2704, 0x18FFE000},
    {0x52, 11, 2, ANY_ANGLE, "AC", 835, 0, 150411, 70907, 0},
    {0x50, 12, 2, 0, "AAE", 808, 2018, 492518, 0, 0},
    {0x53, 0, 2, 0, "AC", 761, 0, 708, 2704, 0x1CBFE000},
    {0x50, 0, 2, 0, "N", 768, 0, 0, 0, 0},
    {0x21, 0, 2, ANY_ANGLE, "AE", 755, 0, 522770, 72078, 0},
    {0x53, 0, 2, 0, "AC", 761, 0, 708, 2698, 0x1C9FE000},
    {0x52, 13, 2, ANY_ANGLE, "AC", 835, 0, 184144, 70907, 0},
    {0x53, 0, 2, 0, "AC", 768, 0, 708, 2698, 0x18FFE000},
    {0},
};

static void expect_time(int number, const char *what, int us, int wanted_us, int floor_us, int per_mille)
{
    int tolerance_us = (int)((int64_t)wanted_us * per_mille / 1000);
    if (wanted_us && abs(us - wanted_us) > (tolerance_us > floor_us ? tolerance_us : floor_us))
        ck_abort_msg("step %d: %s after %d us, not %d", number, what, us, wanted_us);
}

static void check_reply(int number, const struct step *step, const struct desk_reply *reply)
{
    char replies[] = {(char)reply->ack, (char)(reply->data_ack ? reply->data_ack : reply->result),
                      (char)(reply->data_ack ? reply->result : 0), 0};
    ck_assert_str_eq(replies, step->replies);
    int slack_us = step->flags & ANY_ANGLE ? TRACK_TURN_US : step->flags & SEEKS ? 15000 : 0;
    expect_time(number, "ACK", reply->ack_us + ACK_EXTRA_US, step->ack_us, 100, 0);
    expect_time(number, "data ACK", reply->data_ack_us + DATA_ACK_EXTRA_US, step->data_ack_us, 150, 50);
    expect_time(number, "result", reply->result_us + RESULT_EXTRA_US, step->result_us, 500 + slack_us, 20);
    expect_time(number, "frame", reply->frame_us + FRAME_EXTRA_US, step->frame_us, 150, 5);
    uint32_t data = 0;
    for (int i = 0; i < (step->command < 'P' ? 2 : 4); i++)
        data = data << 8 | reply->data[i];
    ck_assert_msg(data == step->data, "step %d: data %X, not %X", number, data, step->data);
    ck_assert_int_eq(reply->frame_good, step->frame_us != 0);
}

static void take_step(struct desk *desk, int number, const struct step *step)
{
    uint8_t data[128];
    for (size_t i = 0; i < sizeof data; i++)
        data[i] = (uint8_t)(step->sector ^ i);
    size_t read_size = step->command == 'S' ? 4 : 128;
    struct desk_request request = {.command = step->command,
                                   .aux = step->sector,
                                   .data = data,
                                   .write_size = step->data_ack_us ? sizeof data : 0,
                                   .read_size = step->frame_us ? read_size : 0,
                                   .bad_command_sum = step->flags & BAD_COMMAND_SUM,
                                   .bad_data_sum = step->flags & BAD_DATA_SUM};
    desk_wait_us(desk, step->pause_ms * PAUSE_US_PER_MS + AFTER_OTHER_US);
    struct desk_reply reply = desk_ask(desk, request);
    check_reply(number, step, &reply);
    if (request.read_size == 128)
        desk_wait_us(desk, AFTER_SECTOR_US);
}

START_TEST(firmware_times_like_the_original)
{
    static const struct {
        const struct step *steps;
        enum drive_model model;
        bool protected;
    } lists[] = {{sd_810, DRIVE_810, false},
                 {protected_810, DRIVE_810, true},
                 {sd_1050, DRIVE_1050, false},
                 {ed_1050, DRIVE_1050, false},
                 {protected_1050, DRIVE_1050, true}};
    struct diskette *disk = desk_disk(GEOMETRY_SD);
    struct error error;
    ck_assert(diskette_format(disk, GEOMETRY_SD, &error));
    disk->write_protected = lists[_i].protected;
    struct desk *desk = desk_open((struct drive_config){.model = lists[_i].model}, disk);
    desk_read(desk, 9); /* the last of the boot */
    for (int number = 0; lists[_i].steps[number].command; number++)
        take_step(desk, number, &lists[_i].steps[number]);
}
END_TEST

void suite_add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, firmware_times_like_the_original, 0, 5);
}
