#include "rig/symbols/expression.h"
#include "tests/support/command.h"
#include "tests/support/suite.h"

#include <string.h>

static uint8_t peek(void *context, uint16_t address)
{
    (void)context;
    return (uint8_t)(address + 1);
}

static struct expression expression;
static struct error error;

static bool evaluate(const char *text, int64_t *value)
{
    static const char names[] =
        "al 002000 .start\nal 000080 .x\nal 000005 .frames\nal 000300 .one::loop\nal 000301 .two::loop\n"
        "al 000302 .two::done\nal 000400 ._main\n";
    static struct cpu6502 cpu;
    struct labels labels = {0};

    cpu6502_init(&cpu, NULL, NULL);
    cpu.r = (struct cpu6502_registers){.pc = 0x2003, .a = 3, .x = 250, .y = 0, .s = 0xF0};
    cpu6502_set_status(&cpu.r, CPU_C);
    ck_assert(labels_read(&labels, (const uint8_t *)names, strlen(names), &error));
    bool parsed =
        expression_parse(&expression, text, (struct expression_names){&labels, &cpu6502_type}, &error);
    labels_free(&labels);
    return parsed &&
           expression_value(&expression,
                            &(struct expression_world){&cpu.core, {NULL, peek}, {7, 100, 12}, 5000}, value);
}

#pragma GCC diagnostic ignored "-Wparentheses"
#define AS_IN_C(expression)                                                                                  \
    {                                                                                                        \
#expression, expression                                                                              \
    }

static const struct {
    const char *text;
    int64_t value;
} values[] = {
    AS_IN_C(1 + 2 * 3 - 4 / 2 % 5),
    AS_IN_C(1 << 2 + 1 | 6 & 3 ^ 1),
    AS_IN_C(5 - 3 - 1 < 2 == 1),
    AS_IN_C(-7 / 2 + -7 % 2 + (-8 >> 1)),
    AS_IN_C(!0 + ~5 - -2),
    AS_IN_C(0 || 2 && 3),
    AS_IN_C(0   ? 1
            : 2 ? 3
                : 4),
    AS_IN_C(3 >= 3 != 2 <= 1),
    {"$10 + 0x10 + %101 + 0b11 + 010 + 'A'", 16 + 16 + 5 + 3 + 10 + 65},
    {"7%4 + 7 % %11", 4},
    {"A + X + y + s", 3 + 250 + 0xF0},
    {"pc == start+3", 1},
    {"p.c * 2 + P.Z", 2},
    {".x", 0x80},
    {"[$80] + [[$10]]", 0x81 + 0x12},
    {"word($FFFF)", 0x0100},
    {">start * 256 + <(start + 1)", 0x2001},
    {"scanline * 1000 + hpos + cycles", 105012},
    {"frames", 5},
    {"one::loop + done + main", 0x300 + 0x302 + 0x400},
    {"y && 1 / y", 0},
    {"1 << 64", 0},
    {"$8000000000000000 / -1 < 0", 1},
};

START_TEST(expression_has_its_value)
{
    int64_t value;

    ck_assert_msg(evaluate(values[_i].text, &value), "%s", error.text);
    ck_assert_int_eq(value, values[_i].value);
}
END_TEST

static const char *const mistakes[][2] = {
    {"a = 3", "compare with =="},
    {"(a + 1", ") is missing at the end"},
    {"[a", "] is missing"},
    {"a +", "a number or a name"},
    {"a 3", "an operator is missing"},
    {"strat", "did you mean start?"},
    {"12AB", "not a whole number"},
    {"", "missing at the end"},
    {"a ? 1", ": is missing"},
    {"loop", "one::loop or two::loop"},
    {"p.q", "unknown label"},
};

START_TEST(mistake_is_named)
{
    ck_assert(!evaluate(mistakes[_i][0], &(int64_t){0}));
    command_expect_text(error.text, mistakes[_i][1]);
}
END_TEST

START_TEST(long_or_deep_expression_is_refused)
{
    static char text[20001];

    for (size_t i = 0; i + 1 < sizeof text; i++)
        text[i] = (const char *[]){"((", "1+", "--", "1?"}[_i][i % 2];
    ck_assert(!evaluate(text, &(int64_t){0}));
    command_expect_text(error.text, "too long");
}
END_TEST

START_TEST(division_by_zero_has_no_value)
{
    ck_assert(!evaluate("1 % y", &(int64_t){0}));
}
END_TEST

START_TEST(only_fixed_addresses_outside_the_chips_count_as_plain_memory)
{
    ck_assert(evaluate("[start + 1] == 2", &(int64_t){0}));
    ck_assert_uint_eq(expression.needs, EXPRESSION_NAMES | EXPRESSION_MEMORY);
    ck_assert(evaluate("[$D40B]", &(int64_t){0}) && expression.needs & EXPRESSION_TIME);
    ck_assert(evaluate("[word($80)]", &(int64_t){0}) && expression.needs & EXPRESSION_TIME);
}
END_TEST

void suite_add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, expression_has_its_value, 0, sizeof values / sizeof *values);
    tcase_add_loop_test(tests, mistake_is_named, 0, sizeof mistakes / sizeof *mistakes);
    tcase_add_loop_test(tests, long_or_deep_expression_is_refused, 0, 4);
    tcase_add_test(tests, division_by_zero_has_no_value);
    tcase_add_test(tests, only_fixed_addresses_outside_the_chips_count_as_plain_memory);
}
