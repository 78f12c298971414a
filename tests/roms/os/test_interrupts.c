/* The vertical blank, the IRQ dispatcher and the keyboard. */
#include "tests/roms/os/support/os_caller.h"

enum { SETVBV = 0xE45C, CDTMA2 = 0x228, CDTMF3 = 0x22A, VBREAK = 0x206, VTIMR1 = 0x210, COUNT = 0x610 };
enum { COLOR4 = 0x2C8, COLBK = 0xD01A, STICK0 = 0x278, PTRIG0 = 0x27C, STRIG0 = 0x284 };
enum { KEYDEF = 0x79, HELPFG = 0x2DC };
enum { KEY_A = 0x3F, KEY_1 = 0x1F, KEY_3 = 0x1A, KEY_CAPS = 0x3C, KEY_INVERSE = 0x27, KEY_HELP = 0x11 };
enum { SHIFT = 0x40, CONTROL = 0x80 };

#define INC_COUNT 0xEE, COUNT & 0xFF, COUNT >> 8
#define PLA_RTI 0x68, 0x40

static int background(void)
{
    return machine_video_register(os_machine(), COLBK);
}

START_TEST(clock_counts_frames)
{
    os_start(_i);
    OS_POKE(RTCLOK, 0, 0xFF, 0xFF);
    os_run_ms(1001);
    ck_assert_int_eq(os_peek_word(RTCLOK), 1);
    ck_assert_int_eq(os_peek(RTCLOK + 2), 59);
}
END_TEST

START_TEST(timers_call_their_routine_or_clear_their_flag_once)
{
    os_start(_i);
    OS_POKE(OS_CODE, INC_COUNT, 0x60);
    os_poke_word(CDTMA2, OS_CODE);
    os_call(SETVBV, 2, 1, 44); /* 300 frames */
    os_call(SETVBV, 3, 1, 44);
    os_run_ms(4900);
    ck_assert_int_eq(os_peek(COUNT), 0);
    ck_assert_int_ne(os_peek(CDTMF3), 0);
    os_run_ms(9000);
    ck_assert_int_eq(os_peek(COUNT), 1);
    ck_assert_int_eq(os_peek(CDTMF3), 0);
}
END_TEST

START_TEST(critic_holds_back_the_shadows_and_the_deferred_routine)
{
    os_start(_i);
    os_poke(CRITIC, 1);
    OS_POKE(OS_CODE, INC_COUNT, 0x4C, 0x62, 0xE4);
    os_call(SETVBV, 7, OS_CODE >> 8, 0);
    os_poke(COLOR4, 0x46);
    os_run_ms(100);
    ck_assert_int_eq(os_peek(COUNT) | background(), 0);
    os_poke(CRITIC, 0);
    os_run_ms(1001);
    ck_assert_int_eq(os_peek(COUNT), 60);
    ck_assert_int_eq(background(), 0x46);
}
END_TEST

START_TEST(attract_mode_dims_the_colours_until_a_key)
{
    os_start(_i);
    os_poke(COLOR4, 0x0E);
    os_poke(ATRACT, 0x80);
    os_run_ms(50);
    ck_assert_int_eq(background() & 0x08, 0);
    os_press(KEY_A, 30);
    ck_assert_int_eq(background(), 0x0E);
}
END_TEST

START_TEST(joysticks_reach_their_shadows)
{
    os_start(_i);
    machine_set_joystick(os_machine(), 1, STICK_LEFT | STICK_FIRE);
    os_run_ms(50);
    ck_assert_int_eq(os_peek_word(STICK0), 15 | 11 << 8);
    ck_assert_int_eq(os_peek_word(STRIG0), 1);
    ck_assert_int_eq(os_peek_word(PTRIG0 + 2), 1 << 8);
}
END_TEST

START_TEST(brk_and_a_pokey_timer_go_through_their_vectors)
{
    os_start(_i);
    OS_POKE(OS_CODE, INC_COUNT, PLA_RTI);
    os_poke_word(VBREAK, OS_CODE);
    OS_POKE(OS_BUFFER, 0x00, 0xEA, 0x60);
    struct os_result result = os_call(OS_BUFFER, 1, 2, 3);
    ck_assert_int_eq(os_peek(COUNT), 1);
    ck_assert(result.a == 1 && result.x == 2 && result.y == 3);

    os_poke_word(VTIMR1, OS_CODE);
    OS_POKE(OS_BUFFER, 0x8E, 0x00, 0xD2, 0x85, 0x10, 0x8D, 0x0E, 0xD2, 0x60); /* AUDF1, POKMSK, IRQEN */
    os_call(OS_BUFFER, 0xC1, 255, 0);
    os_run_ms(400); /* at 250 Hz */
    ck_assert_double_eq_tol(os_peek(COUNT), 101, 2);
}
END_TEST

static struct os_result read_keys(int first, int second)
{
    os_begin_cio(1, GET_BYTES, NULL, 0);
    os_press(first, 30);
    if (second)
        os_press(second, 30);
    return os_finish();
}

START_TEST(keys_obey_the_locks_and_inverse_video)
{
    os_start(_i);
    os_open(1, "K:", READING, 0);
    ck_assert_int_eq(read_keys(KEY_A, 0).a, 'A');
    ck_assert_int_eq(read_keys(KEY_1 | SHIFT, 0).a, '!');
    ck_assert_int_eq(read_keys(KEY_CAPS, KEY_A).a, 'a');
    ck_assert_int_eq(read_keys(KEY_CAPS | CONTROL, KEY_A).a, 1);
    ck_assert_int_eq(read_keys(KEY_INVERSE, KEY_1).a, '1' | 0x80);
    ck_assert_int_eq(read_keys(KEY_3 | CONTROL, 0).y, 136);
    os_begin_cio(1, GET_BYTES, NULL, 0);
    os_press_break();
    ck_assert_int_eq(os_finish().y, 128);
}
END_TEST

START_TEST(held_key_repeats_ten_times_a_second_after_a_delay)
{
    os_start(_i);
    os_begin_cio(0, GET_RECORD, NULL, 99);
    os_press(KEY_A, 1250);
    ck_assert_str_eq(os_row(0), "  AAAAAA");
}
END_TEST

START_TEST(control_1_holds_the_output)
{
    os_start(_i);
    os_press(KEY_1 | CONTROL, 30);
    os_begin_cio(0, PUT_BYTES, "X", 1);
    os_run_ms(100);
    ck_assert_str_eq(os_row(0), "");
    os_press(KEY_1 | CONTROL, 30);
    ck_assert_str_eq(os_row(0), "  X");
}
END_TEST

START_TEST(xl_has_help_and_a_key_table_that_can_be_replaced)
{
    os_start(MACHINE_800XL);
    os_press(KEY_HELP | SHIFT, 30);
    ck_assert_int_eq(os_peek(HELPFG), 81);
    ck_assert_int_eq(os_peek(CH), 0xFF);
    os_poke_word(KEYDEF, OS_CODE);
    os_poke(OS_CODE + KEY_1, '*');
    os_open(1, "K:", READING, 0);
    ck_assert_int_eq(read_keys(KEY_1, 0).a, '*');
}
END_TEST

void suite_add_tests(TCase *tests)
{
    os_add_for_both(tests, clock_counts_frames);
    os_add_for_both(tests, timers_call_their_routine_or_clear_their_flag_once);
    os_add_for_both(tests, critic_holds_back_the_shadows_and_the_deferred_routine);
    os_add_for_both(tests, attract_mode_dims_the_colours_until_a_key);
    os_add_for_both(tests, joysticks_reach_their_shadows);
    os_add_for_both(tests, brk_and_a_pokey_timer_go_through_their_vectors);
    os_add_for_both(tests, keys_obey_the_locks_and_inverse_video);
    os_add_for_both(tests, held_key_repeats_ten_times_a_second_after_a_delay);
    os_add_for_both(tests, control_1_holds_the_output);
    tcase_add_test(tests, xl_has_help_and_a_key_table_that_can_be_replaced);
}
