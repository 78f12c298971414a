#include "tests/core/support/pokey_jig.h"
#include "tests/support/suite.h"

#include <math.h>
#include <stdlib.h>

enum { RATE = 48000, SAMPLES = 8000, WARM_UP = 200000, LENGTH = 300000 };
#define CYCLES_PER_SECOND (315e6 / 176)

struct recording {
    struct pokey_jig jig;
    int16_t samples[SAMPLES];
};

static void start(struct recording *recording, uint8_t skctl, uint8_t audctl)
{
    jig_init(&recording->jig);
    pokey_set_sound(&recording->jig.pokey, sound_create(CLOCK_NTSC, RATE));
    jig_write(&recording->jig, 0, POKEY_SKCTL, skctl);
    jig_write(&recording->jig, 0, POKEY_AUDCTL, audctl);
}

static void play(struct recording *recording, int channel, uint8_t audf, uint8_t audc)
{
    jig_write(&recording->jig, 0, POKEY_AUDF1 + 2 * channel, audf);
    jig_write(&recording->jig, 0, POKEY_AUDC1 + 2 * channel, audc);
    jig_write(&recording->jig, 0, POKEY_STIMER, 0);
}

/* A sixth of a second, once the amplifiers have settled. */
static void record(struct recording *recording)
{
    struct pokey *pokey = &recording->jig.pokey;
    pokey_run(pokey, WARM_UP);
    pokey_take_samples(pokey, recording->samples, SAMPLES);
    pokey_run(pokey, WARM_UP + LENGTH);
    ck_assert_uint_eq(pokey_take_samples(pokey, recording->samples, SAMPLES), SAMPLES);
    sound_destroy(pokey->sound);
}

/* The amplitude at one frequency, in decibels below full scale, through a window with deep skirts. */
static double decibels(const struct recording *recording, double hertz)
{
    double real = 0, imaginary = 0;
    for (int i = 0; i < SAMPLES; i++) {
        double hann = sin(M_PI * i / SAMPLES) * sin(M_PI * i / SAMPLES);
        real += recording->samples[i] * hann * hann * cos(2 * M_PI * hertz * i / RATE);
        imaginary += recording->samples[i] * hann * hann * sin(2 * M_PI * hertz * i / RATE);
    }
    return 20 * log10(hypot(real, imaginary) / (SAMPLES * 3.0 / 16) / INT16_MAX + 1e-9);
}

static void assert_pitch(const struct recording *recording, double hertz)
{
    double level = decibels(recording, hertz);
    ck_assert_double_gt(level, -30);
    ck_assert_double_gt(level, decibels(recording, hertz - 0.5));
    ck_assert_double_gt(level, decibels(recording, hertz + 0.5));
}

static const struct {
    uint8_t audctl, audf, audc;
    int period; /* of the waveform, in cycles */
} tones[] = {
    {0x00, 72, 0xAF, 2 * 73 * 28}, /* 437.8 Hz, the nearest to A */
    {0x01, 9, 0xEF, 2 * 10 * 114}, {0x40, 200, 0xAF, 2 * 204},
    {0x00, 6, 0xCF, 15 * 7 * 28},  {0x00, 1, 0x2F, 31 * 2 * 28},
};

START_TEST(a_tone_has_the_pitch_of_its_divisor)
{
    static struct recording recording;
    start(&recording, 3, tones[_i].audctl);
    play(&recording, 0, tones[_i].audf, tones[_i].audc);
    record(&recording);
    assert_pitch(&recording, CYCLES_PER_SECOND / tones[_i].period);
}

START_TEST(harmonics_above_half_the_sample_rate_do_not_fold_back)
{
    static struct recording recording;
    start(&recording, 3, AUDCTL_FAST_1);
    play(&recording, 0, 97, 0xAF);
    record(&recording);
    double hertz = CYCLES_PER_SECOND / (2 * 101), fundamental = decibels(&recording, hertz);
    for (int harmonic = 3; harmonic < 40; harmonic += 2)
        ck_assert_double_lt(decibels(&recording, fabs(remainder(harmonic * hertz, RATE))), fundamental - 80);
}

static int peak(const struct recording *recording)
{
    int most = 0;
    for (int i = 0; i < SAMPLES; i++)
        most = abs(recording->samples[i]) > most ? abs(recording->samples[i]) : most;
    return most;
}

START_TEST(an_ultrasonic_tone_is_silent)
{
    static struct recording recording;
    start(&recording, 3, _i ? AUDCTL_FAST_1 : 0);
    play(&recording, 0, 0, 0xAF);
    record(&recording);
    ck_assert_int_le(peak(&recording), 8);
}

START_TEST(channels_1_and_2_add_up_and_channels_1_and_3_cancel)
{
    static struct recording recording;
    start(&recording, 3, 0);
    play(&recording, 0, 72, 0xA4);
    play(&recording, 1 + _i, 72, 0xA4);
    record(&recording);
    ck_assert(_i ? peak(&recording) <= 8 : peak(&recording) > 2000);
}

START_TEST(the_high_pass_filter_sounds_the_difference_of_two_timers)
{
    static struct recording recording;
    start(&recording, 3, AUDCTL_FAST_1 | AUDCTL_FAST_3 | AUDCTL_FILTER_1);
    play(&recording, 0, 0x3B, 0xAF);
    play(&recording, 2, 0x3C, 0x00);
    record(&recording);
    assert_pitch(&recording, CYCLES_PER_SECOND / 63 - CYCLES_PER_SECOND / 64);
}

START_TEST(loading_sounds_one_half_wave_for_each_byte)
{
    static struct recording recording;
    start(&recording, 0x13, 0x28);
    play(&recording, 2, 0x28, 0xA0);
    play(&recording, 3, 0x00, 0xAF);
    for (int cycle = 1000; cycle < WARM_UP + LENGTH; cycle += 1880)
        jig_send(&recording.jig, cycle, 94, 0xF0, true);
    record(&recording);
    assert_pitch(&recording, CYCLES_PER_SECOND / (2 * 1880));
}

START_TEST(the_speaker_and_volume_only_mode_play_what_the_cpu_writes)
{
    static struct recording recording;
    start(&recording, 3, 0);
    struct pokey *pokey = &recording.jig.pokey;
    for (int half = 1; half * 500 <= LENGTH; half++) {
        if (_i)
            pokey_set_speaker(pokey, half * 500, half % 2);
        else
            jig_write(&recording.jig, half * 500, POKEY_AUDC2, half % 2 ? 0x1F : 0x10);
    }
    ck_assert_uint_eq(pokey_take_samples(pokey, recording.samples, SAMPLES), SAMPLES);
    sound_destroy(pokey->sound);
    assert_pitch(&recording, CYCLES_PER_SECOND / 1000);
}

START_TEST(samples_that_nobody_takes_are_dropped)
{
    static struct recording recording;
    start(&recording, 3, 0);
    play(&recording, 0, 72, 0xAF);
    struct pokey *pokey = &recording.jig.pokey;
    pokey_run(pokey, 50 * LENGTH);
    size_t count = pokey_take_samples(pokey, recording.samples, SAMPLES);
    count += pokey_take_samples(pokey, recording.samples, SAMPLES);
    ck_assert_uint_le(count, SOUND_BACKLOG);
    ck_assert_int_gt(peak(&recording), 2000);
    sound_destroy(pokey->sound);
}

void suite_add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_tone_has_the_pitch_of_its_divisor, 0, sizeof tones / sizeof *tones);
    tcase_add_test(tests, harmonics_above_half_the_sample_rate_do_not_fold_back);
    tcase_add_loop_test(tests, an_ultrasonic_tone_is_silent, 0, 2);
    tcase_add_loop_test(tests, channels_1_and_2_add_up_and_channels_1_and_3_cancel, 0, 2);
    tcase_add_test(tests, the_high_pass_filter_sounds_the_difference_of_two_timers);
    tcase_add_test(tests, loading_sounds_one_half_wave_for_each_byte);
    tcase_add_loop_test(tests, the_speaker_and_volume_only_mode_play_what_the_cpu_writes, 0, 2);
    tcase_add_test(tests, samples_that_nobody_takes_are_dropped);
}
