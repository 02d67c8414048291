/* The command parser: statements, words, options and arguments. */
#include "support.h"

#include "command/families.h"
#include "session/call.h"
#include "session/syntax.h"

/* `expected` has a | after each statement. */
static void assert_statements(const char *script, const char *expected)
{
    Buffer joined = {0};
    Error error;

    for (Bytes rest = bytes_of(script), statement; rest.size > 0;) {
        ASSERT_OK(syntax_take_statement(&rest, &statement, &error));
        if (statement.size > 0)
            buffer_printf(&joined, "%.*s|", BYTES_ARGS(statement));
    }
    ck_assert_str_eq(buffer_string(&joined), expected);
    buffer_free(&joined);
}

START_TEST(statements_end_only_outside_quotes_and_brackets)
{
    assert_statements("ls; pwd\n\n get a ;", "ls|pwd|get a|");
    assert_statements("set a \"x;y\"; set b [I;1,\n2]", "set a \"x;y\"|set b [I;1,\n2]|");
    assert_statements("set a 'q\\';'; ls", "set a 'q\\';'|ls|");
    assert_statements("note 0 0 F#4 # a comment; still\nls", "note 0 0 F#4|ls|");
}
END_TEST

START_TEST(an_open_bracket_is_blamed_where_it_opens)
{
    Bytes rest = bytes_of("set a {b:1; save");
    Bytes statement;
    Error error;

    ck_assert(!syntax_take_statement(&rest, &statement, &error));
    ck_assert_uint_eq(error.offset, 6);
    ck_assert_uint_eq(rest.size, 0);
}
END_TEST

static Session session = {.families = command_families};

static Call parsed(const char *text)
{
    Error error;
    Call call = {.session = &session, .text = bytes_of(text), .error = &error};
    ASSERT_OK(syntax_parse_call(&call));
    call.error = NULL;
    return call;
}

static void assert_refused(const char *text, const char *reason)
{
    Error error;
    Call call = {.session = &session, .text = bytes_of(text), .error = &error};
    ck_assert_msg(!syntax_parse_call(&call), "%s was taken", text);
    ck_assert_msg(strstr(error.message, reason), "%s: %s", text, error.message);
}

START_TEST(options_come_before_arguments)
{
    Call call = parsed("tree --depth=2 a.b");
    ck_assert(bytes_are(call_option(&call, "depth"), "2") && bytes_are(call.arguments[0], "a.b"));
    call = parsed("chunks --area -1,-2,3,4 --count");
    ck_assert(bytes_are(call_option(&call, "area"), "-1,-2,3,4") && call_has(&call, "count"));
    call = parsed("find -- --count");
    ck_assert(!call_has(&call, "count") && bytes_are(call.arguments[0], "--count"));
    call = parsed("goto -3 -4.5");
    ck_assert_uint_eq(call.count, 2);
    call = parsed("set a[{id: \"x y\"}].b two  words");
    ck_assert(bytes_are(call.arguments[0], "a[{id: \"x y\"}].b") &&
              bytes_are(call.arguments[1], "two  words"));
}
END_TEST

START_TEST(slips_are_named)
{
    assert_refused("sve", "save");
    assert_refused("tree --deep 2", "--deep");
    assert_refused("tree --depth", "--depth");
    assert_refused("rename a", "NAME");
    assert_refused("pwd a", "pwd");
}
END_TEST

START_TEST(any_text_reads_back_as_one_word)
{
    static const char alphabet[] = "ab -;#\"'\\[]{}()\n\t";
    Random random = {3};

    for (int i = 0; i < 5000; i++) {
        char text[8] = {0};
        Buffer word = {0};
        Error error;
        Call call = {.error = &error};
        Bytes statement;
        Bytes back;
        for (uint32_t size = random_below(&random, sizeof text); size-- > 0;)
            text[size] = alphabet[random_below(&random, sizeof alphabet - 1)];
        syntax_put_word(&word, bytes_of(text));
        Bytes rest = buffer_bytes(&word);
        ASSERT_OK(syntax_take_statement(&rest, &statement, &error));
        ASSERT_OK(call_text(&call, syntax_take_word(&statement), &back));
        if (!bytes_are(back, text) || rest.size + statement.size > 0)
            ck_abort_msg("%s came back as %.*s", buffer_string(&word), BYTES_ARGS(back));
        arena_free(&call.scratch);
        buffer_free(&word);
    }
}
END_TEST

Suite *commands_suite(void)
{
    Suite *suite = suite_create("commands");
    TCase *tests = tcase_create("commands");
    tcase_add_test(tests, statements_end_only_outside_quotes_and_brackets);
    tcase_add_test(tests, an_open_bracket_is_blamed_where_it_opens);
    tcase_add_test(tests, options_come_before_arguments);
    tcase_add_test(tests, slips_are_named);
    tcase_add_test(tests, any_text_reads_back_as_one_word);
    suite_add_tcase(suite, tests);
    return suite;
}
