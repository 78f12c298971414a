/* The floating-point package, called at its documented addresses. */
#include "tests/roms/os/support/os_caller.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { FR0 = 0xD4, CIX = 0xF2, INBUFF = 0xF3, FLOAT_SIZE = 6 };
enum { AFP = 0xD800, FASC = 0xD8E6, IFP = 0xD9AA, FPI = 0xD9D2, FSUB = 0xDA60, FADD = 0xDA66, FMUL = 0xDADB };
enum { FDIV = 0xDB28, PLYEVL = 0xDD40, FLD0R = 0xDD89, FST0R = 0xDDA7, FMOVE = 0xDDB6, EXP = 0xDDC0 };
enum { EXP10 = 0xDDCC, LOG = 0xDECD, LOG10 = 0xDED1, ATAN_SERIES = 0xDFAE };

static bool succeeds(int routine)
{
    return !os_call(routine, 0, 0, 0).carry;
}

static bool parse(const char *text)
{
    os_poke_bytes(OS_BUFFER, text, strlen(text) + 1);
    os_poke_word(INBUFF, OS_BUFFER);
    os_poke(CIX, 0);
    return succeeds(AFP);
}

static const char *printed(void)
{
    os_call(FASC, 0, 0, 0);
    char text[32] = "";
    for (int i = 0, byte = 0; byte < 0x80 && i < 31; i++) {
        byte = os_peek(os_peek_word(INBUFF) + i);
        text[i] = (char)(byte & 0x7F);
    }
    return suite_text("%s", text);
}

static const char *calculate(const char *left, int routine, const char *right)
{
    parse(right);
    os_call(FMOVE, 0, 0, 0);
    parse(left);
    return succeeds(routine) ? printed() : "error";
}

START_TEST(number_is_stored_as_documented)
{
    os_start(_i);
    parse("-460.312");
    os_call(FST0R, 0, OS_CODE & 0xFF, OS_CODE >> 8);
    const uint8_t stored[FLOAT_SIZE] = {0xC1, 0x04, 0x60, 0x31, 0x20, 0x00};
    for (int i = 0; i < FLOAT_SIZE; i++)
        ck_assert_int_eq(os_peek(OS_CODE + i), stored[i]);
    parse("0");
    os_call(FLD0R, 0, OS_CODE & 0xFF, OS_CODE >> 8);
    ck_assert_str_eq(printed(), "-460.312");
}
END_TEST

START_TEST(text_is_read_as_far_as_it_is_a_number)
{
    static const struct {
        const char *text, *value;
        int length;
    } cases[] = {
        {"0", "0", 1},
        {"  +12,", "12", 5},
        {".5", "0.5", 2},
        {"0.010", "0.01", 5},
        {"1.2.3", "1.2", 3},
        {"1E", "1", 1},
        {"1E+5X", "100000", 4},
        {".001", "1.0E-03", 4},
        {"1E10", "1E+10", 4},
        {"-25E-9", "-2.5E-08", 6},
        {"1E-99", "0", 5},
        {"9.9E97", "9.9E+97", 6},
        {"1234567891", "1234567890", 10},
    };
    os_start(_i);
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        ck_assert(parse(cases[i].text));
        ck_assert_int_eq(os_peek(CIX), cases[i].length);
        ck_assert_str_eq(printed(), cases[i].value);
    }
    ck_assert(!parse("X") && !parse("-.") && !parse("1E98"));
}
END_TEST

START_TEST(integers_convert_both_ways_with_rounding)
{
    os_start(_i);
    for (int value = 0; value < 0x10000; value += 771) {
        os_poke_word(FR0, value);
        os_call(IFP, 0, 0, 0);
        ck_assert_str_eq(printed(), suite_text("%d", value));
        ck_assert(succeeds(FPI));
        ck_assert_int_eq(os_peek_word(FR0), value);
    }
    ck_assert(parse("255.5") && succeeds(FPI) && os_peek_word(FR0) == 256);
    ck_assert(parse(".49") && succeeds(FPI) && os_peek_word(FR0) == 0);
    ck_assert(parse("65536") && !succeeds(FPI));
    ck_assert(parse("-1") && !succeeds(FPI));
}
END_TEST

START_TEST(operations_cut_off_and_report_what_is_out_of_range)
{
    os_start(_i);
    ck_assert_str_eq(calculate("99.5", FADD, ".5"), "100");
    ck_assert_str_eq(calculate("1", FSUB, "1.00000001"), "-1E-08");
    ck_assert_str_eq(calculate("-7", FADD, "7"), "0");
    ck_assert_str_eq(calculate("1E20", FADD, "1"), "1E+20");
    ck_assert_str_eq(calculate("99999", FMUL, "-99999"), "-9999800001");
    ck_assert_str_eq(calculate(".001", FMUL, "0"), "0");
    ck_assert_str_eq(calculate("2", FDIV, "3"), "0.6666666666");
    ck_assert_str_eq(calculate("1", FDIV, "0"), "error");
    ck_assert_str_eq(calculate("1E50", FMUL, "1E50"), "error");
    ck_assert_str_eq(calculate("9E97", FADD, "9E97"), "error");
    ck_assert_str_eq(calculate("0", LOG, "0"), "error");
    ck_assert_str_eq(calculate("-1", LOG10, "0"), "error");
    ck_assert_str_eq(calculate("98", EXP10, "0"), "error");
    ck_assert_str_eq(calculate("-37", EXP10, "0"), "1.0E-37");
    ck_assert_str_eq(calculate("0", EXP, "0"), "1");
    ck_assert_str_eq(calculate("1E-5", LOG10, "0"), "-5");
}
END_TEST

static void expect_close(double left, int routine, double right, double wanted, double tolerance)
{
    const char *result = calculate(suite_text("%.6f", left), routine, suite_text("%.6f", right));
    ck_assert_msg(fabs(strtod(result, NULL) - wanted) <= tolerance, "$%04X of %f and %f gave %s, not %.10g",
                  routine, left, right, result, wanted);
}

START_TEST(results_agree_with_the_host_to_eight_digits)
{
    os_start(MACHINE_800XL);
    for (int i = 1; i <= 150; i++) {
        double x = (i * 7654321 % 40000000 - 20000000) / 1e6;
        double y = (i * 1234577 % 90000000) / 1e6;
        expect_close(x, FADD, y, x + y, 1e-9);
        expect_close(x, FSUB, y, x - y, 1e-9);
        expect_close(x, FMUL, y, x * y, fabs(x * y) * 1e-8);
        expect_close(x, FDIV, y, x / y, fabs(x / y) * 1e-8);
        expect_close(x, EXP, 0, exp(x), exp(x) * 4e-8);
        expect_close(x, EXP10, 0, pow(10, x), pow(10, x) * 2e-8);
        expect_close(y, LOG, 0, log(y), 6e-8);
        expect_close(y, LOG10, 0, log10(y), 2e-8);
    }
}
END_TEST

START_TEST(polynomial_with_the_table_for_basic_gives_the_arctangent)
{
    os_start(_i);
    parse(".25");
    ck_assert(!os_call(PLYEVL, 11, ATAN_SERIES & 0xFF, ATAN_SERIES >> 8).carry);
    ck_assert_double_eq_tol(strtod(printed(), NULL) * 0.5, atan(0.5), 2e-9);
}
END_TEST

void suite_add_tests(TCase *tests)
{
    os_add_for_both(tests, number_is_stored_as_documented);
    os_add_for_both(tests, text_is_read_as_far_as_it_is_a_number);
    os_add_for_both(tests, integers_convert_both_ways_with_rounding);
    os_add_for_both(tests, operations_cut_off_and_report_what_is_out_of_range);
    tcase_add_test(tests, results_agree_with_the_host_to_eight_digits);
    os_add_for_both(tests, polynomial_with_the_table_for_basic_gives_the_arctangent);
}
