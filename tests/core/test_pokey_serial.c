#include "tests/core/support/pokey_jig.h"
#include "tests/support/suite.h"

enum { T = 1000, HALF_BIT = 47, BIT = 2 * HALF_BIT, BYTE = 10 * BIT, STOP_SAMPLE = 19 * HALF_BIT };
enum { RECEIVE = 0x13, SEND = 0x23 };

/* The bus's usual 19,040 baud. Timer 4 pulses first at T + 3 + HALF_BIT, and timer 2 every 20 cycles. */
static void start(struct pokey_jig *jig, uint8_t skctl, uint8_t irqen)
{
    jig_init(jig);
    jig_write(jig, 1, POKEY_AUDCTL, 0x78);
    jig_write(jig, 2, POKEY_AUDF1, 20 - 7);
    jig_write(jig, 3, POKEY_AUDF3, HALF_BIT - 7);
    jig_write(jig, T, POKEY_STIMER, 0);
    jig_write(jig, T + 4, POKEY_SKCTL, skctl);
    jig_write(jig, T + 5, POKEY_IRQEN, irqen);
}

START_TEST(a_byte_goes_out_low_bit_first_between_start_and_stop_bits)
{
    struct pokey_jig jig;
    start(&jig, SEND, IRQ_OUTPUT_READY);
    jig_write(&jig, T + 6, POKEY_SEROUT, 0x31);
    int64_t load = T + 3 + HALF_BIT + 3;
    ck_assert_int_eq(jig_wait(&jig, POKEY_IRQST, 0x18, IRQ_OUTPUT_DONE, 9 * T), load);
    ck_assert_int_eq(jig_wait(&jig, POKEY_IRQST, IRQ_OUTPUT_DONE, 0, 9 * T), load + BYTE);
    const int edges[] = {0, 1, 2, 5, 7, 9};
    ck_assert_int_eq(jig.out_count, 6);
    for (int i = 0; i < 6; i++)
        ck_assert_int_eq(jig.out[i], load + edges[i] * BIT);
}

START_TEST(each_mode_sends_with_its_own_clock)
{
    const int bit_cycles[] = {0, 0, BIT, 0, BIT, 0, 40, 40}; /* 3 and 5 wait for a byte to come in */
    struct pokey_jig jig;
    start(&jig, (uint8_t)(_i << 4 | 3), 0);
    jig_write(&jig, T + 6, POKEY_SEROUT, 0xFF);
    pokey_run(&jig.pokey, 9 * T);
    ck_assert_int_eq(jig.out_count, bit_cycles[_i] ? 2 : 0);
    ck_assert_int_eq(jig.out[1] - jig.out[0], bit_cycles[_i]);
}

START_TEST(a_second_byte_written_too_soon_replaces_the_first)
{
    struct pokey_jig jig;
    start(&jig, SEND, 0);
    jig_write(&jig, T + 6, POKEY_SEROUT, 0x55);
    jig_write(&jig, T + 10, POKEY_SEROUT, 0x00);
    pokey_run(&jig.pokey, 9 * T);
    ck_assert_int_eq(jig.out_count, 2);
    ck_assert_int_eq(jig.out[1] - jig.out[0], 9 * BIT);
}

START_TEST(initialization_stops_a_byte_and_leaves_the_line_as_it_is)
{
    struct pokey_jig jig;
    start(&jig, SEND, 0);
    jig_write(&jig, T + 6, POKEY_SEROUT, 0x00);
    jig_write(&jig, T + 3 * BIT, POKEY_SKCTL, 0);
    jig_write(&jig, T + 4 * BIT, POKEY_SKCTL, SEND);
    ck_assert_uint_eq(jig_read(&jig, 9 * T, POKEY_IRQST), 0xF7);
    ck_assert_int_eq(jig.out_count, 1);
    pokey_power_cycle(&jig.pokey, 10 * T);
    ck_assert_int_eq(jig.out[1], 10 * T);
}

START_TEST(force_break_pulls_the_line_low)
{
    struct pokey_jig jig;
    start(&jig, SEND | SKCTL_BREAK, 0);
    jig_write(&jig, 2 * T, POKEY_SKCTL, SEND);
    ck_assert_int_eq(jig.out[0], T + 4);
    ck_assert_int_eq(jig.out[1], 2 * T);
}

START_TEST(two_tone_sends_timer_1_for_a_mark_and_timer_2_for_a_space)
{
    struct pokey_jig jig;
    jig_init(&jig);
    jig_write(&jig, 1, POKEY_AUDF1, 5);
    jig_write(&jig, 2, POKEY_AUDF2, 7);
    jig_write(&jig, 3, POKEY_SKCTL, _i ? 0x8B : 0x0B);
    pokey_run(&jig.pokey, 9 * T);
    for (int edge = 5; edge < 10; edge++)
        ck_assert_int_eq(jig.out[edge] - jig.out[edge - 1], _i ? 8 * 28 : 6 * 28);
}

START_TEST(a_byte_comes_in_at_the_middle_of_its_stop_bit)
{
    struct pokey_jig jig;
    start(&jig, RECEIVE, IRQ_INPUT_READY);
    jig_send(&jig, 2 * T, BIT, 0x43, true);
    ck_assert_int_eq(jig_wait(&jig, POKEY_SKSTAT, SKSTAT_SPACE, 0, 9 * T), 2 * T);
    ck_assert_int_eq(jig_wait(&jig, POKEY_SKSTAT, SKSTAT_RECEIVING, 0, 9 * T), 2 * T + HALF_BIT);
    ck_assert_int_eq(jig_wait(&jig, POKEY_IRQST, IRQ_INPUT_READY, 0, 9 * T), 2 * T + STOP_SAMPLE);
    ck_assert_uint_eq(jig_read(&jig, 2 * T + STOP_SAMPLE, POKEY_SKSTAT), 0xFF);
    ck_assert_uint_eq(jig_read(&jig, 4 * T, POKEY_SERIN), 0x43);
    ck_assert_int_eq(jig.received.ns, clock_to_ns(CLOCK_NTSC, 2 * T + STOP_SAMPLE));
}

START_TEST(the_synchronous_mode_samples_on_the_running_clock)
{
    struct pokey_jig jig;
    start(&jig, SEND, IRQ_INPUT_READY);
    int64_t sample = T + 3 + 10 * BIT;
    jig_send(&jig, sample - 10, BIT, 0xA7, true);
    ck_assert_int_eq(jig_wait(&jig, POKEY_IRQST, IRQ_INPUT_READY, 0, 9 * T), sample + 9 * BIT);
    ck_assert_uint_eq(jig_read(&jig, 9 * T, POKEY_SERIN), 0xA7);
}

START_TEST(without_a_clock_only_the_direct_input_sees_the_line)
{
    struct pokey_jig jig;
    start(&jig, 0x03, IRQ_INPUT_READY);
    jig_send(&jig, 2 * T, BIT, 0x00, true);
    ck_assert_uint_eq(jig_read(&jig, 2 * T + 4 * BIT, POKEY_SKSTAT), 0xFF & ~SKSTAT_SPACE);
    ck_assert_uint_eq(jig_read(&jig, 9 * T, POKEY_IRQST), 0xF7);
    ck_assert_int_eq(jig.received_count, 0);
}

START_TEST(a_slow_sender_gives_garbage_and_a_framing_error)
{
    struct pokey_jig jig;
    start(&jig, RECEIVE, IRQ_INPUT_READY);
    jig_send(&jig, 2 * T, 2 * BIT, 0x05, true);
    ck_assert_uint_eq(jig_read(&jig, 2 * T + BYTE, POKEY_SERIN), 0x66);
    ck_assert(jig.received.framing_error);
    ck_assert_uint_eq(jig_read(&jig, 9 * T, POKEY_SKSTAT), 0xFF & ~SKSTAT_FRAMING);
    jig_write(&jig, 9 * T + 1, POKEY_SKRES, 0);
    ck_assert_uint_eq(jig_read(&jig, 9 * T + 2, POKEY_SKSTAT), 0xFF);
}

START_TEST(overrun_means_that_the_interrupt_was_still_pending)
{
    struct pokey_jig jig;
    start(&jig, RECEIVE, _i ? IRQ_INPUT_READY : 0);
    jig_send(&jig, 2 * T, BIT, 1, true);
    jig_send(&jig, 2 * T + BYTE, BIT, 2, true);
    ck_assert_uint_eq(jig_read(&jig, 2 * T + BYTE, POKEY_SERIN), 1);
    ck_assert_uint_eq(jig_read(&jig, 9 * T, POKEY_SERIN), 2);
    ck_assert_uint_eq(jig_read(&jig, 9 * T, POKEY_SKSTAT), _i ? 0xFF & ~SKSTAT_INPUT_OVERRUN : 0xFF);
    ck_assert_int_eq(jig.received.overrun, _i);
}

START_TEST(timer_4_stands_still_until_a_start_bit)
{
    struct pokey_jig jig;
    start(&jig, RECEIVE, IRQ_TIMER_4);
    jig_send(&jig, 5 * T, BIT, 0xFF, true);
    ck_assert_int_eq(jig_wait(&jig, POKEY_IRQST, IRQ_TIMER_4, 0, 9 * T), 5 * T + HALF_BIT + 1);
}

START_TEST(a_stream_of_bytes_wakes_the_machine_twice_for_each)
{
    struct pokey_jig jig;
    start(&jig, RECEIVE, IRQ_INPUT_READY);
    for (int i = 0; i < 128; i++)
        jig_send(&jig, 2 * T + i * (BYTE + 30), BIT, (uint8_t)(i * 7), true);
    int wakes = 0, bytes = 0;
    for (; pokey_next_event(&jig.pokey) < CLOCK_NEVER; wakes++) {
        pokey_run(&jig.pokey, pokey_next_event(&jig.pokey));
        if (pokey_irq(&jig.pokey)) {
            ck_assert_uint_eq(jig_read(&jig, jig.pokey.now + 1, POKEY_SERIN), (uint8_t)(bytes++ * 7));
            jig_write(&jig, jig.pokey.now + 4, POKEY_IRQEN, 0);
            jig_write(&jig, jig.pokey.now + 4, POKEY_IRQEN, IRQ_INPUT_READY);
        }
    }
    ck_assert_int_eq(bytes, 128);
    ck_assert_int_le(wakes, 2 * 128);
}

void suite_add_tests(TCase *tests)
{
    tcase_add_test(tests, a_byte_goes_out_low_bit_first_between_start_and_stop_bits);
    tcase_add_loop_test(tests, each_mode_sends_with_its_own_clock, 0, 8);
    tcase_add_test(tests, a_second_byte_written_too_soon_replaces_the_first);
    tcase_add_test(tests, initialization_stops_a_byte_and_leaves_the_line_as_it_is);
    tcase_add_test(tests, force_break_pulls_the_line_low);
    tcase_add_loop_test(tests, two_tone_sends_timer_1_for_a_mark_and_timer_2_for_a_space, 0, 2);
    tcase_add_test(tests, a_byte_comes_in_at_the_middle_of_its_stop_bit);
    tcase_add_test(tests, the_synchronous_mode_samples_on_the_running_clock);
    tcase_add_test(tests, without_a_clock_only_the_direct_input_sees_the_line);
    tcase_add_test(tests, a_slow_sender_gives_garbage_and_a_framing_error);
    tcase_add_loop_test(tests, overrun_means_that_the_interrupt_was_still_pending, 0, 2);
    tcase_add_test(tests, timer_4_stands_still_until_a_start_bit);
    tcase_add_test(tests, a_stream_of_bytes_wakes_the_machine_twice_for_each);
}
