/* When a song's ticks sound. */
#include "support.h"

#include "command/families.h"
#include "session/script.h"
#include "song/timing.h"

static Timing timing_after(const char *commands)
{
    Buffer out = {0};
    Session session = {
        .settings.jobs = 1, .families = command_families, .out = &out, .messages = &out};
    Timing timing = {0};
    Error error;

    ASSERT_OK(file_create("-", FORMAT_NBS, &(ReadOptions){0}, &session.file, &error));
    ASSERT_OK(session_add_file(&session, session.file, &error));
    ASSERT_OK(script_run(&session, (Script){.text = bytes_of(commands)}, &error));
    ASSERT_OK(timing_build(&timing, session.file->document, &error));
    session_free(&session);
    buffer_free(&out);
    return timing;
}

START_TEST(a_changer_counts_from_its_own_tick)
{
    Timing timing = timing_after("tempo 10; tempo --at 20 5; tempo --at 30 20");

    ck_assert_double_eq_tol(timing_seconds(&timing, 20), 2, 1e-9);
    ck_assert_double_eq_tol(timing_seconds(&timing, 21), 2.2, 1e-9);
    ck_assert_double_eq_tol(timing_seconds(&timing, 50), 5, 1e-9);
    ck_assert_double_eq_tol(timing_at(&timing, 19)->tempo, 10, 1e-9);
    ck_assert_double_eq_tol(timing_at(&timing, 20)->tempo, 5, 1e-9);
    timing_free(&timing);
}
END_TEST

START_TEST(each_moment_has_the_tick_that_sounds_then)
{
    Timing timing = timing_after("tempo 7.25; tempo --at 0 3; tempo --at 11 40; tempo --at 12 1");

    ck_assert_double_eq_tol(timing_at(&timing, 0)->tempo, 3, 1e-9);
    for (int32_t tick = 0; tick < 40; tick++) {
        ck_assert_int_eq(timing_tick(&timing, timing_seconds(&timing, tick) + 1e-3), tick);
        ck_assert_int_eq(timing_tick(&timing, timing_seconds(&timing, tick + 1) - 1e-3), tick);
    }
    timing_free(&timing);
}
END_TEST

START_TEST(a_clock_has_minutes_and_seconds)
{
    Buffer text = {0};
    timing_put_clock(&text, 72);
    buffer_put(&text, ' ');
    timing_put_clock(&text, 605);
    ck_assert_str_eq(buffer_string(&text), "1:12 10:05");
    buffer_free(&text);
}
END_TEST

Suite *timing_suite(void)
{
    Suite *suite = suite_create("timing");
    TCase *tests = tcase_create("timing");
    tcase_add_test(tests, a_changer_counts_from_its_own_tick);
    tcase_add_test(tests, each_moment_has_the_tick_that_sounds_then);
    tcase_add_test(tests, a_clock_has_minutes_and_seconds);
    suite_add_tcase(suite, tests);
    return suite;
}
