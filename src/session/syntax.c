#include "session/syntax.h"

#include "base/escape.h"
#include "base/marks.h"
#include "base/nearest.h"

/* Within a word a quote is only an apostrophe, as in Bob's World. */
static bool opens_quote(Bytes text, size_t at)
{
    return is_one_of(text.data[at], "\"'") &&
           (at == 0 || is_space(text.data[at - 1]) || is_one_of(text.data[at - 1], "[{(,:;.=/"));
}

/*
 * The offset of the first of `stops` outside quotes and brackets. `*unclosed` is SIZE_MAX if all
 * are closed.
 */
static size_t scan(Bytes text, const char *stops, size_t *unclosed)
{
    size_t depth = 0;
    *unclosed = SIZE_MAX;
    for (size_t at = 0; at < text.size; at++) {
        const int c = text.data[at];
        if (opens_quote(text, at)) {
            const size_t end = escape_find_closing_quote(text, at);
            if (end == SIZE_MAX) {
                *unclosed = at;
                break;
            }
            at = end;
        } else if (c == '[' || c == '{') {
            *unclosed = depth++ == 0 ? at : *unclosed;
        } else if ((c == ']' || c == '}') && depth > 0) {
            *unclosed = --depth == 0 ? SIZE_MAX : *unclosed;
        } else if (depth == 0 && is_one_of(c, stops) &&
                   (c != '#' || at == 0 || is_space(text.data[at - 1]))) {
            return at;
        }
    }
    return text.size;
}

bool syntax_take_statement(Bytes *rest, Bytes *statement, Error *error)
{
    size_t unclosed = 0;
    const size_t end = scan(*rest, ";\n#", &unclosed);
    const bool is_comment = bytes_at(*rest, end) == '#';

    *statement = bytes_slice(*rest, 0, end);
    *rest = bytes_from(*rest, MIN(end + 1, rest->size));
    if (is_comment)
        bytes_split(rest, '\n');
    if (unclosed == SIZE_MAX) {
        *statement = bytes_trim(*statement);
        return true;
    }
    error_set(error, ERROR_INVALID, "this %c is never closed", statement->data[unclosed]);
    error->offset = unclosed;
    return false;
}

Bytes syntax_take_word(Bytes *rest)
{
    size_t unclosed = 0;
    while (is_space(bytes_at(*rest, 0)))
        *rest = bytes_from(*rest, 1);
    const Bytes word = bytes_slice(*rest, 0, scan(*rest, " \t\r\n", &unclosed));
    *rest = bytes_from(*rest, word.size);
    return word;
}

bool syntax_is_option(Bytes word)
{
    return bytes_start_with(word, "--");
}

const Option *syntax_find_option(const Command *command, Bytes word)
{
    Bytes rest = bytes_from(word, 2);
    const Bytes name = bytes_split(&rest, '=');
    for (const Option *option = command->options; option && option->name; option++)
        if (bytes_are(name, option->name))
            return option;
    return NULL;
}

static bool refuse_option(Call *call, Bytes word)
{
    Nearest nearest = {.typed = bytes_from(word, 2)};
    for (const Option *option = call->command->options; option && option->name; option++)
        nearest_offer(&nearest, bytes_of(option->name));
    error_set(call->error, ERROR_INVALID, "%s has no option %.*s", call->command->name,
              BYTES_ARGS(word));
    nearest_suggest(&nearest, call->error);
    return false;
}

static bool parse_options(Call *call, Bytes *rest)
{
    for (;;) {
        Bytes after = *rest;
        const Bytes word = syntax_take_word(&after);
        if (!syntax_is_option(word))
            return true;
        *rest = after;
        call->blamed = word.data;
        if (word.size == 2)
            return true;
        const Option *option = syntax_find_option(call->command, word);
        if (!option)
            return refuse_option(call, word);
        const size_t equals = bytes_find(word, bytes_of("="));
        const Bytes value = equals != SIZE_MAX ? bytes_from(word, equals + 1)
                            : option->value    ? syntax_take_word(rest)
                                               : word;
        if (option->value ? value.size == 0 : equals != SIZE_MAX)
            return FAIL(call->error, "--%s takes %s", option->name,
                        option->value ? option->value : "no value");
        if (!marks_check_word(value, call->error))
            return false;
        Bytes *slot = &call->options[option - call->command->options];
        /* Elsewhere the last one counts, but here someone may take it for both areas. */
        if (slot->data && option->value && call->command->reach >= REACH_WORLD)
            return FAIL(call->error, "--%s can be given only once", option->name);
        *slot = value;
    }
}

static bool refuse_arguments(Call *call, const char *problem)
{
    Buffer usage = {0};
    command_put_usage(&usage, call->command);
    error_set(call->error, ERROR_INVALID, "%s; usage: %s", problem, buffer_string(&usage));
    buffer_free(&usage);
    return false;
}

static bool parse_call(Call *call)
{
    Bytes rest = call->text;
    if (!command_find(call->session, syntax_take_word(&rest), &call->command, call->error) ||
        !parse_options(call, &rest))
        return false;
    for (Bytes usage = bytes_of(call->command->usage); usage.size > 0;) {
        const Bytes name = command_argument_name(call->command, call->count);
        const bool is_optional = bytes_at(bytes_split(&usage, ' '), 0) == '[';
        const bool takes_rest = bytes_are(name, "VALUE") || bytes_are(name, "COMMAND");
        const Bytes word = takes_rest ? bytes_trim(rest) : syntax_take_word(&rest);
        if (word.size == 0 && is_optional)
            break;
        call->blamed = word.data;
        if (word.size == 0)
            return refuse_arguments(call, "too few arguments");
        if (!takes_rest && syntax_is_option(word) && syntax_find_option(call->command, word) &&
            call->count > 0)
            return refuse_arguments(call, "options come before the other arguments");
        if (!takes_rest && !marks_check_word(word, call->error))
            return false;
        call->arguments[call->count++] = word;
        rest.size = takes_rest ? 0 : rest.size;
    }
    rest = bytes_trim(rest);
    call->blamed = rest.size > 0 ? rest.data : call->text.data;
    if (rest.size > 0)
        return refuse_arguments(call, syntax_is_option(rest)
                                          ? "options come before the other arguments"
                                          : "too many arguments (quote one that has spaces)");
    if (call->command->choose_variant)
        call->command = call->command->choose_variant(call);
    return true;
}

bool syntax_parse_call(Call *call)
{
    if (parse_call(call))
        return true;
    const Mark mark = marks_find(call->text);
    if (mark.kind != MARK_NONE && !strstr(call->error->message, "U+"))
        error_append(call->error, "; the command has U+%04X in it, %s", mark.character, mark.name);
    return false;
}

void syntax_put_word(Buffer *out, Bytes text)
{
    bool is_plain = text.size > 0 && !syntax_is_option(text) && text.data[0] != '#';
    for (size_t i = 0; i < text.size; i++)
        is_plain = is_plain && text.data[i] > ' ' && text.data[i] < 0x7f &&
                   !is_one_of(text.data[i], "\"';[]{}\\");
    if (is_plain)
        buffer_put_bytes(out, text);
    else
        text_put_quoted(out, text, TEXT_UTF8, QUOTE_DOUBLE);
}
