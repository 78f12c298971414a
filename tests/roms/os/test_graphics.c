/* S:: the graphics modes, plotting, drawing and filling, and the character sets. */
#include "tests/roms/os/support/os_caller.h"

#include <string.h>

enum { SCREEN = 6, WINDOW = 16, KEEP = 32, DRAW = 17, FILL = 18, ATACHR = 0x2FB, FILDAT = 0x2FD };
enum { PCOLR1 = 0x2C1, TOP = 0xA000, LEFT_EDGE = 32, TOP_EDGE = 24 };

/* The memory that each mode takes, without and with a text window, is from Mapping the Atari. */
static const struct {
    int columns, rows, full_bytes, split_bytes;
    bool text;
} modes[] = {
    {40, 24, 992, 992, true},      {20, 24, 672, 674, true},     {20, 12, 420, 424, true},
    {40, 24, 432, 434, false},     {80, 48, 696, 694, false},    {80, 48, 1176, 1174, false},
    {160, 96, 2184, 2174, false},  {160, 96, 4200, 4190, false}, {320, 192, 8138, 8112, false},
    {80, 192, 8138, 8138, false},  {80, 192, 8138, 8138, false}, {80, 192, 8138, 8138, false},
    {40, 24, 1152, 1154, true},    {40, 12, 660, 664, true},     {160, 192, 4296, 4270, false},
    {160, 192, 8138, 8112, false},
};

static int graphics(int mode, int flags)
{
    os_cio(SCREEN, CLOSE, NULL, 0);
    return os_open(SCREEN, "S:", READING | WRITING | flags, mode);
}

static void position(int x, int y)
{
    os_poke(ROWCRS, y);
    os_poke_word(COLCRS, x);
}

static int plot(int x, int y, int colour)
{
    position(x, y);
    return os_put_byte(SCREEN, colour);
}

static int locate(int x, int y)
{
    position(x, y);
    os_begin_cio(SCREEN, GET_BYTES, NULL, 0);
    return os_finish().a;
}

static int draw_to(int x, int y, int command)
{
    position(x, y);
    return os_cio(SCREEN, command, NULL, 0);
}

/* The top left corner as digits, with a bar after each row. */
static const char *corner(int columns, int rows)
{
    const char *text = "";
    for (int y = 0; y < rows; y++)
        for (int x = 0; x < columns; x++)
            text = suite_text("%s%d%s", text, locate(x, y), x + 1 == columns ? "|" : "");
    return text;
}

START_TEST(mode_has_its_documented_size)
{
    os_start(_i / 16);
    int mode = _i % 16;
    ck_assert_int_eq(graphics(mode, WINDOW), SUCCESS);
    ck_assert_int_eq(TOP - os_peek_word(SDLSTL), modes[mode].split_bytes);
    ck_assert_int_eq(graphics(mode, 0), SUCCESS);
    ck_assert_int_eq(TOP - os_peek_word(SDLSTL), modes[mode].full_bytes);
    ck_assert_int_eq(os_peek_word(MEMTOP), os_peek_word(SDLSTL) - 1);
    ck_assert_int_eq(plot(modes[mode].columns, 0, 1), 141);
    ck_assert_int_eq(plot(0, modes[mode].rows, 1), 141);
}
END_TEST

START_TEST(point_near_the_last_corner_shows_in_its_place)
{
    os_start(MACHINE_800XL);
    graphics(_i, 0);
    os_poke(PCOLR1, 0x48); /* colour 1 of mode 10 */
    OS_POKE(0x2F0, 1);     /* no cursor */
    int x = modes[_i].columns - 2;
    int y = modes[_i].rows - 1;
    int colour = modes[_i].text ? '#' : 1;
    plot(x, y, colour);
    ck_assert_int_eq(locate(x, y), colour);
    machine_set_drawing(os_machine(), true);
    os_run_ms(60);

    const uint8_t *picture = machine_picture(os_machine());
    int width = 320 / modes[_i].columns;
    int height = 192 / modes[_i].rows;
    int delay = _i == 10 ? 2 : 0; /* GTIA shows this mode a colour clock late */
    uint8_t paper = picture[(TOP_EDGE + 96) * PICTURE_WIDTH + LEFT_EDGE + 160];
    int inside = 0;
    int outside = 0;
    for (int row = 96; row < 192; row++)
        for (int column = 0; column < 320 - delay; column++)
            if (picture[(TOP_EDGE + row) * PICTURE_WIDTH + LEFT_EDGE + delay + column] != paper)
                *(column / width == x && row / height == y ? &inside : &outside) += 1;
    ck_assert_int_eq(outside, 0);
    ck_assert_int_ge(inside, modes[_i].text ? width * height / 4 : width * height);
}
END_TEST

START_TEST(line_steps_along_its_longer_side)
{
    os_start(_i);
    graphics(7, 0);
    plot(0, 0, 1);
    ck_assert_int_eq(draw_to(6, 2, DRAW), SUCCESS);
    os_poke(ATACHR, 2);
    draw_to(5, 0, DRAW);
    ck_assert_str_eq(corner(7, 3), "1100020|0011120|0000011|");
    ck_assert_int_eq(draw_to(160, 0, DRAW), 141);
}
END_TEST

START_TEST(line_crosses_column_256_both_ways)
{
    os_start(_i);
    graphics(8, 0);
    plot(0, 0, 1);
    draw_to(319, 0, DRAW);
    draw_to(0, 1, DRAW);
    int screen = os_peek_word(SAVMSC);
    for (int i = 0; i < 80; i++)
        ck_assert_int_eq(os_peek(screen + i), i < 60 ? 0xFF : 0);
}
END_TEST

START_TEST(fill_runs_right_from_each_point_to_the_next_colour)
{
    os_start(_i);
    graphics(5, 0);
    plot(5, 0, 1);
    draw_to(5, 3, DRAW);
    plot(0, 0, 2);
    os_poke(FILDAT, 3);
    draw_to(2, 2, FILL);
    ck_assert_str_eq(corner(7, 4), "2000010|0233310|0023310|0000010|");
}
END_TEST

START_TEST(opening_clears_the_screen_unless_told_not_to)
{
    os_start(_i);
    graphics(7, 0);
    plot(3, 3, 2);
    graphics(7, KEEP);
    ck_assert_int_eq(locate(3, 3), 2);
    graphics(7, 0);
    ck_assert_int_eq(locate(3, 3), 0);
}
END_TEST

START_TEST(mode_that_would_reach_the_application_is_refused)
{
    os_start(_i);
    os_poke_word(APPMHI, 0x9000);
    ck_assert_int_eq(graphics(8, 0), 147);
    ck_assert_int_eq(os_peek(DINDEX), 0);
    ck_assert_int_eq(graphics(6, 0), SUCCESS);
}
END_TEST

START_TEST(characters_differ_and_the_second_set_replaces_29)
{
    os_start(MACHINE_800XL);
    uint8_t sets[2][128][8];
    for (int i = 0; i < 1024; i++) {
        sets[0][i / 8][i % 8] = os_peek(0xE000 + i);
        sets[1][i / 8][i % 8] = os_peek(0xCC00 + i);
    }
    for (int code = 0; code < 128; code++) {
        bool replaced = (code >= 64 && code <= 90) || code == 96 || code == 123;
        ck_assert_int_eq(memcmp(sets[0][code], sets[1][code], 8) != 0, replaced);
        for (int other = 0; other < code; other++)
            ck_assert(memcmp(sets[0][code], sets[0][other], 8) != 0 &&
                      memcmp(sets[1][code], sets[1][other], 8) != 0);
    }
}
END_TEST

void suite_add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, mode_has_its_documented_size, 0, 2 * 16);
    tcase_add_loop_test(tests, point_near_the_last_corner_shows_in_its_place, 0, 16);
    os_add_for_both(tests, line_steps_along_its_longer_side);
    os_add_for_both(tests, line_crosses_column_256_both_ways);
    os_add_for_both(tests, fill_runs_right_from_each_point_to_the_next_colour);
    os_add_for_both(tests, opening_clears_the_screen_unless_told_not_to);
    os_add_for_both(tests, mode_that_would_reach_the_application_is_refused);
    tcase_add_test(tests, characters_differ_and_the_second_set_replaces_29);
}
