#include "frontend/report/capture.h"
#include "tests/support/command.h"
#include "tests/support/suite.h"

#include <stdio.h>
#include <string.h>

#define WIRES "$var wire 1 ! command $end $var wire 1 \" data_out $end $var wire 1 # data_in $end\n"
#define HEADER "$timescale 1 us $end " WIRES "$enddefinitions $end\n"

enum { TEXT_SIZE = 256 };

static void on_event(void *context, const struct sio_event *event)
{
    char *text = context;
    size_t length = strlen(text);
    snprintf(text + length, TEXT_SIZE - length, "%lld:%d ", (long long)event->ns, event->detail & 7);
}

/* The edges as "ns:levels ", or the error. A byte at a time, so that every word is split. */
static const char *read_dump(const char *dump, size_t size, struct capture_options options)
{
    char text[TEXT_SIZE] = "";
    struct error error;
    struct capture *capture = capture_create(&options, (struct sio_observer){text, on_event, NULL});
    bool good = true;
    for (size_t i = 0; i < size && good; i++)
        good = capture_feed(capture, (const uint8_t *)dump + i, 1, &error);
    good = good && capture_finish(capture, &error);
    capture_destroy(capture);
    return suite_text("%s", good ? text : error.text);
}

static const char *const cases[][2] = {
    {HEADER "#0 1! 1\" 1#\n#5 0!\n#900 0\" #950 0#", "5000:6 900000:4 950000:0 "},
    {HEADER "$dumpvars x! z\" b1 # $end #7 b0 # $comment #3 0! $end r1.5 % #90 Z#", "7000:3 90000:7 "},
    {"\xEF\xBB\xBF$timescale\r\n\t10ps\r\n$end " WIRES "$enddefinitions $end #1234567 0!", "12345:6 "},
    {"META samplerate: 1000\n$timescale 1 ms $end " WIRES "$enddefinitions $end #2 0!", "2000000:6 "},
    {HEADER "#10 0# #12 1# #100 0! #120 1! #200 0# #203 1#", "200000:3 203000:7 "},
    {HEADER "#10 0! #12 0# #17 1# #22 0\" #90 1!", "10000:6 12000:2 17000:6 22000:4 90000:5 "},
    {HEADER "#10 0# #50 1# #6", "10000:3 50000:7 "},
    {HEADER "#10 0#\n#9 1#\n", "line 4: the time #9 is before"},
    {HEADER "#99999999999999999999999 0#\n", "beyond the limit"},
    {HEADER "#1 hello\n", "\"hello\" is neither"},
    {WIRES "$enddefinitions $end\n", "no $timescale"},
    {"$timescale 1 parsec $end\n", "timescale \"1parsec\""},
    {"$timescale 1 us $end $var wire 8 ! command $end $enddefinitions $end\n", "pick one with --command"},
    {"$timescale 1 us $end $var wire 1 c cmd $end " WIRES "$enddefinitions $end\n", "several signals"},
    {"", "not a value change dump"},
};

START_TEST(dump_gives_its_edges_or_a_clear_error)
{
    const char *dump = cases[_i][0], *expected = cases[_i][1];
    const char *text = read_dump(dump, strlen(dump), (struct capture_options){.glitch_ns = 2500});
    if (expected[strlen(expected) - 1] == ' ')
        ck_assert_str_eq(text, expected);
    else
        command_expect_text(text, expected);
}
END_TEST

START_TEST(scope_picks_one_of_two_signals)
{
    const char dump[] =
        "$timescale 1ns $end $scope module a $end " WIRES "$upscope $end $scope module b $end "
        "$var reg 1 $ command $end $upscope $end $enddefinitions $end #1 0! #2 0$\n";
    ck_assert_str_eq(read_dump(dump, strlen(dump), (struct capture_options){.names = {"b.command"}}), "2:6 ");
}
END_TEST

START_TEST(endless_header_is_refused)
{
    static char dump[CAPTURE_MAX_HEADER + 2] = "$comment ";
    command_expect_text(read_dump(dump, sizeof dump, (struct capture_options){0}), "limit of 1 MiB");
}
END_TEST

void suite_add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, dump_gives_its_edges_or_a_clear_error, 0, sizeof cases / sizeof cases[0]);
    tcase_add_test(tests, scope_picks_one_of_two_signals);
    tcase_add_test(tests, endless_header_is_refused);
}
