#include "support.h"

#include "base/calendar.h"
#include "base/number.h"
#include "model/snbt.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static size_t significant_digits(const char *text)
{
    const char *first = text + strcspn(text, "123456789");
    size_t count = 0;
    size_t zeros = 0;
    for (const char *at = first; *at && to_lower(*at) != 'e'; at++) {
        count += *at != '.';
        zeros = *at == '0' ? zeros + 1 : *at == '.' ? zeros : 0;
    }
    return count - zeros;
}

static bool reads_as(const char *text, double value, Precision precision)
{
    return precision == PRECISION_SINGLE ? (double)strtof(text, NULL) == value
                                         : strtod(text, NULL) == value;
}

START_TEST(reals_are_shortest_and_read_back)
{
    Random random = {1};
    Buffer text = {0};

    for (int i = 0; i < 60000; i++) {
        const Precision precision = i % 2 ? PRECISION_SINGLE : PRECISION_DOUBLE;
        const double wide = ldexp(i % 5 ? (double)(random_bits(&random) >> 11) : 1,
                                  (int)random_below(&random, 170) - 120);
        const double value = precision == PRECISION_SINGLE ? (double)(float)wide : wide;
        char shorter[40];
        buffer_clear(&text);
        number_put_real(&text, value, precision, REAL_JAVA);
        const size_t digits = significant_digits(buffer_string(&text));
        snprintf(shorter, sizeof shorter, "%.*e", (int)digits - 2, value);
        if (!reads_as(buffer_string(&text), value, precision) ||
            (digits > 1 && reads_as(shorter, value, precision)))
            ck_abort_msg("%a was written %s", value, buffer_string(&text));
    }
    buffer_free(&text);
}
END_TEST

START_TEST(reals_switch_notation_where_java_and_python_do)
{
    static const struct {
        double value;
        const char *texts;
    } cases[] = {{0.001, "0.001 0.001"},       {1e-4, "1.0E-4 0.0001"},
                 {1e-5, "1.0E-5 1e-05"},       {9999999, "9999999.0 9999999.0"},
                 {1e7, "1.0E7 10000000.0"},    {1e16, "1.0E16 1e+16"},
                 {-0.0, "-0.0 -0.0"},          {5e-324, "5.0E-324 5e-324"},
                 {-HUGE_VAL, "-Infinity -inf"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Buffer text = {0};
        number_put_real(&text, cases[i].value, PRECISION_DOUBLE, REAL_JAVA);
        buffer_put(&text, ' ');
        number_put_real(&text, cases[i].value, PRECISION_DOUBLE, REAL_PYTHON);
        ck_assert_str_eq(buffer_string(&text), cases[i].texts);
        buffer_free(&text);
    }
}
END_TEST

START_TEST(dates_and_durations_read_back)
{
    Random random = {2};
    Buffer text = {0};
    int64_t ticks = 0;

    for (int i = 0; i < 5000; i++) {
        const int64_t date = (int64_t)(random_bits(&random) % (uint64_t)LAST_DATE_TICKS);
        const int64_t duration =
            i == 0 ? INT64_MIN : (int64_t)random_bits(&random) / (1 + i % 7 * 99999);
        buffer_clear(&text);
        calendar_put_date(&text, date);
        ck_assert(calendar_parse_date(buffer_bytes(&text), &ticks) && ticks == date);
        buffer_clear(&text);
        calendar_put_duration(&text, duration);
        ck_assert(calendar_parse_duration(buffer_bytes(&text), &ticks) && ticks == duration);
    }
    ck_assert(calendar_parse_date(bytes_of("1970-01-01"), &ticks) && ticks == UNIX_EPOCH_TICKS);
    ck_assert(!calendar_parse_date(bytes_of("2100-02-29"), &ticks));
    ck_assert(calendar_parse_duration(bytes_of("1d 2h 3m 4.5s"), &ticks) &&
              ticks == INT64_C(937845000000));
    buffer_free(&text);
}
END_TEST

START_TEST(text_converts_between_encodings)
{
    static const struct {
        TextEncoding to;
        const char *typed;
        const char *stored;
    } cases[] = {
        {TEXT_JAVA, "\xf0\x9f\x98\x80", "\xed\xa0\xbd\xed\xb8\x80"},
        {TEXT_JAVA, "a\xff\xf0\x9f\x98\x80", "a\xff\xf0\x9f\x98\x80"},
        {TEXT_LATIN1, "caf\xc3\xa9", "caf\xe9"},
        {TEXT_LATIN1, "\xe6\x89\x93\xc3\xa9", "\xe6\x89\x93\xc3\xa9"},
        {TEXT_LATIN1, "\xc3\x83\xc2\xa9",
         "\xc3\x83\xc2\xa9"}, /* as Latin-1 it would read as UTF-8 */
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Buffer stored = {0};
        text_convert(&stored, bytes_of(cases[i].typed), TEXT_UTF8, cases[i].to);
        ck_assert_str_eq(buffer_string(&stored), cases[i].stored);
        ck_assert(
            text_equal(buffer_bytes(&stored), cases[i].to, bytes_of(cases[i].typed), TEXT_UTF8));
        buffer_free(&stored);
    }
}
END_TEST

/* `expected` is the compact form, or "!" and part of the error. */
static void check_snbt(SnbtSource source, const char *text, const char *expected)
{
    Arena arena = {0};
    SnbtReader reader = {&arena, {TEXT_UTF8, false}, source, .text = bytes_of(text)};
    Buffer result = {0};
    Tag tag;
    Error error;

    if (snbt_read_all(&reader, NULL, &tag, &error))
        snbt_write_compact(&result, &tag, reader.dialect);
    else
        buffer_printf(&result, "!%s", error.message);
    const char *got = buffer_string(&result);
    ck_assert_msg(expected[0] == '!' ? got[0] == '!' && strstr(got, expected + 1)
                                     : strcmp(got, expected) == 0,
                  "%s gave %s, not %s", text, got, expected);
    buffer_free(&result);
    arena_free(&arena);
}

START_TEST(snbt_follows_the_games_grammar)
{
    static const char *const cases[][2] = {
        {"255ub", "-1b"},
        {"0xFFFFFFFF", "-1"},
        {"255b", "!-128 to 127"},
        {"-0x1", "!out of range"},
        {"-0x1si", "-1"},
        {"0x1b", "27"},
        {"0x1ub", "1b"},
        {"0b", "0b"},
        {"0b1", "1"},
        {"007", "!leading zero"},
        {"007.5", "7.5d"},
        {"1e3", "1000.0d"},
        {"1__0", "10"},
        {".5F", "0.5f"},
        {"1.", "1.0d"},
        {"1e39f", "!out of range"},
        {"2147483648", "!out of range"},
        {"TRUE", "1b"},
        {"word", "\"word\""},
        {"[L;1,2b,]", "[L;1L,2L]"},
        {"[B;1s]", "!only byte"},
        {"[1,'a',{}]", "[1,\"a\",{}]"},
        {"bool(5)", "1b"},
        {"uuid('ffffffff-0002-0003-0004-000000000005')", "[I;-1,131075,262144,5]"},
        {"'\\s\\x41\\u00e9\\ud83d\\ude00\\n'", "\" Aé😀\\n\""},
        {"'\\q'", "!unknown escape"},
        {"'say \"hi\"'", "'say \"hi\"'"},
        {"{a:1,}", "{a:1}"},
        {"{a:1} x", "!nothing after"},
        {"{a:1\nb:2}", "!expected ','"},
        {"NaNd", "NaNd"},
        {"NaN", "\"NaN\""},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        check_snbt(SNBT_TYPED, cases[i][0], cases[i][1]);
#if HAVE_LIBUNISTRING
    check_snbt(SNBT_TYPED, "'\\N{Snowman}'", "\"☃\"");
#endif
}
END_TEST

START_TEST(snbt_files_may_be_old_or_ftbs)
{
    check_snbt(SNBT_FILE, "[300b,007,1a]", "[\"300b\",\"007\",\"1a\"]");
    check_snbt(SNBT_FILE, "{\n# note\na = [i;1\n2]\n// more\nb: NaN\nc: -∞}",
               "{a:[I;1,2],b:NaNd,c:-Infinityd}");
}
END_TEST

Suite *text_suite(void)
{
    Suite *suite = suite_create("text");
    TCase *tests = tcase_create("text");
    tcase_add_test(tests, reals_are_shortest_and_read_back);
    tcase_add_test(tests, reals_switch_notation_where_java_and_python_do);
    tcase_add_test(tests, dates_and_durations_read_back);
    tcase_add_test(tests, text_converts_between_encodings);
    tcase_add_test(tests, snbt_follows_the_games_grammar);
    tcase_add_test(tests, snbt_files_may_be_old_or_ftbs);
    suite_add_tcase(suite, tests);
    return suite;
}
