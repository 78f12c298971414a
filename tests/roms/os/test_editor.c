/* E:, the screen editor. */
#include "tests/roms/os/support/os_caller.h"

#define ESCAPE "\x1B"
#define UP "\x1C"
#define DOWN "\x1D"
#define LEFT "\x1E"
#define RIGHT "\x1F"
#define CLEAR "\x7D"
#define BACKSPACE "\x7E"
#define TAB "\x7F"
#define DELETE_LINE "\x9C"
#define INSERT_LINE "\x9D"
#define CLEAR_TAB "\x9E"
#define SET_TAB "\x9F"
#define DELETE "\xFE"
#define INSERT "\xFF"

enum { CRSINH = 0x2F0, FINE = 0x26E, TXTMSC = 0x294, VSCROL = 0xD405 };
enum { KEY_X = 0x16, KEY_SPACE = 0x21, KEY_RETURN = 0x0C, KEY_UP = 0x8E };

/* On a screen four columns wide. The rows are joined by bars. */
static const struct {
    const char *output, *rows;
    int row, column;
} edits[] = {
    {"ab" EOL "c", "ab|c||", 1, 1},
    {"abcdef", "abcd|ef||", 1, 2},
    {"x" EOL "y" UP LEFT "abcde", "abcd|e|y|", 1, 1},
    {"a" DOWN "b" UP UP, "a| b||", 23, 2},
    {LEFT "a" UP RIGHT RIGHT RIGHT RIGHT "b", "b  a|||", 0, 1},
    {"abc" CLEAR "d", "d|||", 0, 1},
    {"abcde" BACKSPACE BACKSPACE, "abc|||", 0, 3},
    {"a" EOL BACKSPACE, "a|||", 1, 0},
    {"abcd" UP INSERT, " abc|d||", 0, 0},
    {"x" EOL "abc" LEFT LEFT LEFT INSERT INSERT, "x|  ab|c|", 1, 0},
    {"abcde" EOL "f" UP UP DELETE, "acde|f||", 0, 1},
    {"abcdef" EOL "g" UP DELETE_LINE, "g|||", 0, 0},
    {"a" EOL "b" INSERT_LINE "c", "a|c|b|", 1, 1},
    {"ab" SET_TAB LEFT LEFT TAB "c", "abc|||", 0, 3},
    {"ab" SET_TAB CLEAR_TAB LEFT LEFT TAB "c", "ab|c||", 1, 1},
    {"a" ESCAPE CLEAR "b", "a}b|||", 0, 3},
};
enum { EDIT_COUNT = sizeof edits / sizeof *edits };

START_TEST(control_characters_edit_logical_lines)
{
    os_start(_i % 2);
    OS_POKE(LMARGN, 0, 3);
    os_print(suite_text(CLEAR "%s", edits[_i / 2].output));
    ck_assert_str_eq(suite_text("%s|%s|%s|%s", os_row(0), os_row(1), os_row(2), os_row(3)),
                     edits[_i / 2].rows);
    ck_assert_int_eq(os_peek(ROWCRS), edits[_i / 2].row);
    ck_assert_int_eq(os_peek(COLCRS), edits[_i / 2].column);
}
END_TEST

START_TEST(scrolling_takes_a_whole_logical_line)
{
    os_start(_i);
    os_print(suite_text("%050d" EOL, 0));
    for (int line = 1; line <= 22; line++)
        os_print(suite_text("%d" EOL, line));
    ck_assert_str_eq(os_row(0), "  1");
    ck_assert_str_eq(os_row(21), "  22");
    ck_assert_int_eq(os_peek(ROWCRS), 22);
}
END_TEST

START_TEST(cursor_is_inverse_video_unless_inhibited)
{
    os_start(_i);
    int screen = os_peek_word(SAVMSC);
    os_print("A" LEFT);
    ck_assert_int_eq(os_peek_word(screen + 2), 0x00A1);
    os_poke(CRSINH, 1);
    os_print(RIGHT);
    ck_assert_int_eq(os_peek_word(screen + 2), 0x0021);
}
END_TEST

START_TEST(cursor_off_the_screen_is_an_error)
{
    os_start(_i);
    os_poke(ROWCRS, 24);
    ck_assert_int_eq(os_put_byte(0, 'X'), 141);
    ck_assert_int_eq(os_peek(ROWCRS), 0);
}
END_TEST

static const char *input(const int *keys)
{
    os_begin_cio(0, GET_RECORD, NULL, 120);
    for (; *keys; keys++)
        os_press(*keys, 30);
    os_press(KEY_RETURN, 30);
    ck_assert_int_eq(os_finish().y, SUCCESS);
    return os_transferred(0);
}

START_TEST(input_leaves_out_the_prompt_and_trailing_spaces)
{
    os_start(_i);
    os_print("NAME?");
    ck_assert_str_eq(input((const int[]){KEY_SPACE, KEY_X, KEY_SPACE, 0}), " X" EOL);
    ck_assert_str_eq(input((const int[]){0}), EOL);
    ck_assert_int_eq(os_peek(ROWCRS), 2);
}
END_TEST

START_TEST(return_takes_the_whole_line_that_the_cursor_went_to)
{
    os_start(_i);
    const char *line = suite_text("%060d" EOL, 7);
    os_print(line);
    ck_assert_str_eq(input((const int[]){KEY_UP, 0}), line);
}
END_TEST

START_TEST(forced_read_needs_no_key)
{
    os_start(_i);
    os_open(1, "E:", READING | WRITING | 1, 0);
    os_print("ON SCREEN" EOL UP);
    ck_assert_int_eq(os_cio(1, GET_RECORD, NULL, 40), SUCCESS);
    ck_assert_str_eq(os_transferred(1), "ON SCREEN" EOL);
}
END_TEST

START_TEST(text_goes_to_the_window_or_ends_full_screen_graphics)
{
    os_start(_i);
    os_open(6, "S:", WRITING | 16, 7);
    os_print("1" EOL "2" EOL "3" EOL "4" EOL "5");
    ck_assert_str_eq(os_text_at(os_peek_word(TXTMSC)), "  2");
    ck_assert_int_eq(os_peek(DINDEX), 7);
    os_cio(6, CLOSE, NULL, 0);
    os_open(6, "S:", WRITING, 7);
    os_print("TEXT");
    ck_assert_int_eq(os_peek(DINDEX), 0);
    ck_assert_str_eq(os_row(0), "  TEXT");
}
END_TEST

START_TEST(fine_scrolling_moves_a_scan_line_each_frame)
{
    os_start(MACHINE_800XL);
    os_poke(FINE, 0xFF);
    os_open(1, "E:", WRITING, 0);
    os_print(UP "LAST" EOL);
    int before = machine_video_register(os_machine(), VSCROL);
    os_run_ms(50);
    ck_assert_int_eq(machine_video_register(os_machine(), VSCROL) - before, 3);
    os_run_ms(200);
    ck_assert_int_eq(machine_video_register(os_machine(), VSCROL), 0);
    ck_assert_str_eq(os_row(22), "  LAST");
}
END_TEST

START_TEST(well_known_inner_addresses_print)
{
    os_start(_i);
    os_call(_i == MACHINE_800 ? 0xF6A4 : 0xF2B0, '>', 0, 0);
    os_poke_bytes(OS_BUFFER, "LINE" EOL, 5);
    os_call(_i == MACHINE_800 ? 0xF385 : 0xC642, 0, OS_BUFFER & 0xFF, OS_BUFFER >> 8);
    ck_assert_str_eq(os_row(0), "  >LINE");
}
END_TEST

void suite_add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, control_characters_edit_logical_lines, 0, 2 * EDIT_COUNT);
    os_add_for_both(tests, scrolling_takes_a_whole_logical_line);
    os_add_for_both(tests, cursor_is_inverse_video_unless_inhibited);
    os_add_for_both(tests, cursor_off_the_screen_is_an_error);
    os_add_for_both(tests, input_leaves_out_the_prompt_and_trailing_spaces);
    os_add_for_both(tests, return_takes_the_whole_line_that_the_cursor_went_to);
    os_add_for_both(tests, forced_read_needs_no_key);
    os_add_for_both(tests, text_goes_to_the_window_or_ends_full_screen_graphics);
    os_add_for_both(tests, well_known_inner_addresses_print);
    tcase_add_test(tests, fine_scrolling_moves_a_scan_line_each_frame);
}
