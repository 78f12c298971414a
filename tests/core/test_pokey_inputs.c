/* The keyboard and the paddles. */
#include "tests/core/support/pokey_jig.h"
#include "tests/support/suite.h"

enum { LINE = 114, SCAN = 64 * LINE, T = 1000 };
enum { KEY_L = 0x00, KEY_J = 0x01, KEY_A = 0x3F };

static void start(struct pokey_jig *jig, uint8_t skctl)
{
    jig_init(jig);
    jig_write(jig, 1, POKEY_SKCTL, skctl);
    jig_write(jig, 2, POKEY_IRQEN, IRQ_KEY | IRQ_BREAK);
    pokey_run(&jig->pokey, T);
}

static uint8_t later(struct pokey_jig *jig, int index)
{
    return jig_read(jig, jig->pokey.now + 4 * SCAN, index);
}

START_TEST(a_key_counts_when_the_second_scan_finds_it)
{
    struct pokey_jig jig;
    start(&jig, 3);
    pokey_key_down(&jig.pokey, KEY_A | POKEY_KEY_SHIFT);
    int64_t first_sight = 1 + 80 + (KEY_A - 1) * LINE;
    ck_assert_int_eq(jig_wait(&jig, POKEY_IRQST, IRQ_KEY, 0, 9 * SCAN), first_sight + SCAN);
    ck_assert_uint_eq(later(&jig, POKEY_KBCODE), KEY_A | POKEY_KEY_SHIFT);
    ck_assert_uint_eq(later(&jig, POKEY_SKSTAT), 0xFF & ~(SKSTAT_KEY_DOWN | SKSTAT_SHIFT));
    ck_assert_int_eq(pokey_steady_until(&jig.pokey, POKEY_SKSTAT), CLOCK_NEVER);
    pokey_key_up(&jig.pokey);
    ck_assert_uint_eq(later(&jig, POKEY_SKSTAT), 0xFF);
    ck_assert_uint_eq(later(&jig, POKEY_KBCODE), KEY_A | POKEY_KEY_SHIFT);
}

START_TEST(a_key_on_top_of_a_pending_interrupt_is_an_overrun)
{
    struct pokey_jig jig;
    start(&jig, 3);
    pokey_key_down(&jig.pokey, KEY_A);
    ck_assert_uint_ne(later(&jig, POKEY_SKSTAT) & SKSTAT_KEY_OVERRUN, 0);
    pokey_key_down(&jig.pokey, KEY_J | POKEY_KEY_CONTROL);
    ck_assert_uint_eq(later(&jig, POKEY_SKSTAT) & SKSTAT_KEY_OVERRUN, 0);
    ck_assert_uint_eq(later(&jig, POKEY_KBCODE), KEY_J | POKEY_KEY_CONTROL);
}

static const struct {
    struct pokey_keys keys;
    uint8_t skctl, kbcode;
} chords[] = {
    {{.held = 1 << KEY_L | 1 << KEY_J}, 3, 0xFF},
    {{.held = 1 << KEY_L | 1 << KEY_J}, 2, KEY_J},
    {{.held = 1 << KEY_L}, 2, 0xFF},
    {{.held = 1 << KEY_L}, 1, 0xFF},
    {{.held = 1 << KEY_L, .modifiers = 0xC0}, 3, 0xFF}, /* the matrix adds V */
    {{.held = 1 << 8, .modifiers = 0xC0}, 3, 0xC8},
};

START_TEST(debounce_and_the_matrix_decide_which_chords_count)
{
    struct pokey_jig jig;
    start(&jig, chords[_i].skctl);
    pokey_set_keys(&jig.pokey, chords[_i].keys);
    ck_assert_uint_eq(later(&jig, POKEY_KBCODE), chords[_i].kbcode);
}

START_TEST(break_interrupts_once_for_each_press)
{
    struct pokey_jig jig;
    start(&jig, 3);
    pokey_set_break(&jig.pokey, true);
    ck_assert_uint_eq(later(&jig, POKEY_IRQST), 0xF7 & ~IRQ_BREAK);
    jig_write(&jig, jig.pokey.now + 1, POKEY_IRQEN, 0);
    jig_write(&jig, jig.pokey.now + 1, POKEY_IRQEN, IRQ_BREAK);
    ck_assert_uint_eq(later(&jig, POKEY_IRQST), 0xF7);
}

START_TEST(a_scan_counts_lines_until_each_paddle_has_charged)
{
    struct pokey_jig jig;
    start(&jig, 3);
    pokey_set_paddle(&jig.pokey, 1, 100);
    for (int64_t go = T + 1; go < 100000; go += 262 * LINE) {
        jig_write(&jig, go, POKEY_POTGO, 0);
        ck_assert_uint_eq(jig_read(&jig, go + 50 * LINE, POKEY_POT0 + 1), 50);
        ck_assert_uint_eq(jig_read(&jig, go + 50 * LINE, POKEY_ALLPOT), 0xFF);
        ck_assert_uint_eq(jig_read(&jig, go + 150 * LINE, POKEY_ALLPOT), 0xFD);
        ck_assert_uint_eq(jig_read(&jig, go + 230 * LINE, POKEY_ALLPOT), 0);
        ck_assert_uint_eq(jig_read(&jig, go + 230 * LINE, POKEY_POT0), 228);
        ck_assert_uint_eq(jig_read(&jig, go + 230 * LINE, POKEY_POT0 + 1), 100);
    }
}

START_TEST(a_scan_that_is_restarted_reads_too_low)
{
    struct pokey_jig jig;
    start(&jig, 3);
    pokey_set_paddle(&jig.pokey, 0, 100);
    jig_write(&jig, T + 1, POKEY_POTGO, 0);
    jig_write(&jig, T + 1 + 64 * LINE, POKEY_POTGO, 0);
    ck_assert_uint_eq(later(&jig, POKEY_POT0), 36);
}

START_TEST(a_fast_scan_shows_counts_in_transition_and_ends_at_229)
{
    const uint8_t counts[] = {0, 0, 0, 2, 0, 4, 4, 6, 0, 8, 8, 10, 8, 12, 12, 14, 0};
    struct pokey_jig jig;
    start(&jig, 3 | SKCTL_FAST_POTS);
    jig_write(&jig, 2 * T, POKEY_POTGO, 0);
    for (int i = 0; i < (int)sizeof counts; i++)
        ck_assert_uint_eq(jig_read(&jig, 2 * T + 1 + i, POKEY_POT0), counts[i]);
    ck_assert_int_eq(jig_wait(&jig, POKEY_ALLPOT, 0xFF, 0, 9 * T), 2 * T + 231);
    ck_assert_uint_eq(later(&jig, POKEY_POT0), 229);
}

void suite_add_tests(TCase *tests)
{
    tcase_add_test(tests, a_key_counts_when_the_second_scan_finds_it);
    tcase_add_test(tests, a_key_on_top_of_a_pending_interrupt_is_an_overrun);
    tcase_add_loop_test(tests, debounce_and_the_matrix_decide_which_chords_count, 0,
                        sizeof chords / sizeof *chords);
    tcase_add_test(tests, break_interrupts_once_for_each_press);
    tcase_add_test(tests, a_scan_counts_lines_until_each_paddle_has_charged);
    tcase_add_test(tests, a_scan_that_is_restarted_reads_too_low);
    tcase_add_test(tests, a_fast_scan_shows_counts_in_transition_and_ends_at_229);
}
