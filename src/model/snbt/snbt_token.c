#include "model/snbt/snbt_parser.h"

#include "base/escape.h"

static void pass_mark(SnbtReader *reader, Mark mark)
{
    if (reader->first_mark == 0)
        reader->first_mark = reader->at + 1;
    reader->at += mark.size;
}

void snbt_skip_blanks(SnbtParser *parser)
{
    SnbtReader *reader = parser->reader;
    for (;;) {
        while (is_space(snbt_peek(parser)))
            reader->at++;
        if (snbt_peek(parser) >= 0x80 && mark_is_blank(mark_at(snbt_remaining(parser)))) {
            pass_mark(reader, mark_at(snbt_remaining(parser)));
            continue;
        }
        if (!snbt_starts_comment(snbt_remaining(parser)))
            return;
        reader->saw_comment = true;
        while (snbt_peek(parser) >= 0 && snbt_peek(parser) != '\n')
            reader->at++;
    }
}

bool snbt_accept(SnbtParser *parser, int c)
{
    snbt_skip_blanks(parser);
    const bool found = snbt_peek(parser) == c;
    parser->reader->at += found;
    return found;
}

bool snbt_expected(SnbtParser *parser, const char *what)
{
    Bytes rest = snbt_remaining(parser);
    const Mark mark = mark_at(rest);

    if (mark.kind != MARK_NONE)
        return mark_refuse(mark, parser->error);
    if (bytes_start_with(rest, "<...>"))
        return FAIL(parser->error, "the game has shortened its output here, so part of the value "
                                   "is missing; ask it for a smaller part");
    if (bytes_at(rest, 0) == '/' && is_letter(bytes_at(rest, 1)) && parser->depth <= 1)
        return FAIL(parser->error, "this is a command for the game, not a value; take only the "
                                   "part in { }");
    const Bytes found = text_head(bytes_split(&rest, '\n'), 12);
    if (found.size == 0)
        return FAIL(parser->error, "expected %s, but the text ends", what);
    return FAIL(parser->error, "expected %s, not '%.*s'", what, BYTES_ARGS(found));
}

static Bytes take_unmarked(SnbtParser *parser)
{
    SnbtReader *reader = parser->reader;
    const size_t start = reader->at;
    while (snbt_is_bare(snbt_peek(parser)) ||
           (snbt_peek(parser) >= 0x80 && mark_at(snbt_remaining(parser)).kind == MARK_NONE))
        reader->at++;
    return bytes_slice(reader->text, start, reader->at);
}

/* The game colours a number and its suffix apart, so a word goes on after a colour code. */
static Bytes take_bare(SnbtParser *parser)
{
    SnbtReader *reader = parser->reader;
    const Bytes first = take_unmarked(parser);
    size_t end = reader->at;

    if (snbt_peek(parser) < 0x80)
        return first;
    buffer_clear(&parser->word);
    buffer_put_bytes(&parser->word, first);
    for (Mark mark = mark_at(snbt_remaining(parser)); mark_is_blank(mark) && !mark.meant;
         mark = mark_at(snbt_remaining(parser))) {
        pass_mark(reader, mark);
        const Bytes more = take_unmarked(parser);
        buffer_put_bytes(&parser->word, more);
        end = more.size > 0 ? reader->at : end;
    }
    reader->at = end;
    return buffer_bytes(&parser->word);
}

bool snbt_read_text(SnbtParser *parser, const char *what, Bytes *word)
{
    SnbtReader *reader = parser->reader;
    parser->string.size = 0;
    *word = (Bytes){0};
    snbt_skip_blanks(parser);
    if (!is_one_of(snbt_peek(parser), "\"'")) {
        *word = take_bare(parser);
        text_convert(&parser->string, *word, TEXT_UTF8, reader->dialect.text);
        if (word->size == 0 || mark_at(snbt_remaining(parser)).kind >= MARK_QUOTE)
            return snbt_expected(parser, what);
        return buffer_ok(&parser->word, parser->error) && buffer_ok(&parser->string, parser->error);
    }
    const size_t end = escape_find_closing_quote(reader->text, reader->at);
    if (end == SIZE_MAX)
        return FAIL(parser->error, "this quote is never closed");
    const Bytes inside = bytes_slice(reader->text, reader->at + 1, end);
    if (!escape_resolve(&parser->string, inside,
                        reader->source == SNBT_JSON ? ESCAPES_JSON : ESCAPES_SNBT,
                        reader->dialect.text, parser->error)) {
        reader->at += 1 + parser->error->offset;
        return false;
    }
    reader->at = end + 1;
    return true;
}

size_t snbt_lead_in_size(Bytes text)
{
    enum { LONGEST_LEAD_IN = 400 };
    static const char *const endings[] = {
        "has the following entity data:", "has the following block data:",
        "has the following contents:"};
    Bytes rest = bytes_trim(text);
    const Bytes line = text_head(bytes_split(&rest, '\n'), LONGEST_LEAD_IN);

    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        const size_t at = bytes_find(line, bytes_of(endings[i]));
        if (at != SIZE_MAX && !snbt_starts_comment(line) && bytes_find(line, bytes_of("{")) > at &&
            bytes_find(line, bytes_of("\"")) > at && line.data[0] != '\'')
            return (size_t)(line.data - text.data) + at + strlen(endings[i]);
    }
    return 0;
}

void snbt_skip_lead_in(SnbtParser *parser)
{
    parser->reader->at += snbt_lead_in_size(snbt_remaining(parser));
}
