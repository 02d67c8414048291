#include "model/path.h"

#include "base/escape.h"
#include "base/marks.h"
#include "base/number.h"
#include "model/lazy.h"
#include "model/literal.h"
#include "model/range.h"
#include "model/snbt.h"

enum { MAX_STEPS = 2 * MAX_DEPTH + 2 };

typedef struct {
    Arena *arena;
    Dialect dialect;
    Bytes text;
    size_t at;
    Buffer steps; /* of Step */
    Error *error;
} Parser;

static bool accept(Parser *parser, const char *token)
{
    const bool found = bytes_start_with(bytes_from(parser->text, parser->at), token);
    parser->at += found ? strlen(token) : 0;
    return found;
}

static int peek(const Parser *parser)
{
    return bytes_at(parser->text, parser->at);
}

static bool add_step(Parser *parser, Step step)
{
    if (BUFFER_COUNT(&parser->steps, Step) == MAX_STEPS)
        return FAIL(parser->error, "too many steps");
    BUFFER_PUSH(&parser->steps, step);
    return buffer_ok(&parser->steps, parser->error);
}

static bool read_filter(Parser *parser)
{
    SnbtReader reader = {parser->arena, parser->dialect, SNBT_FILTER, .text = parser->text,
                         .at = parser->at};
    Step step = {.kind = STEP_FILTER};
    const bool ok = snbt_read(&reader, NULL, &step.filter, parser->error);
    parser->at = reader.at;
    return ok && add_step(parser, step);
}

/* A whole number is an index. A bare word or a range is more likely a slip than a value. */
static bool is_value_to_match(Bytes rest)
{
    const Bytes inside = bytes_trim(bytes_split(&rest, ']'));
    const int first = bytes_at(inside, 0);
    Literal literal;

    return is_one_of(first, "{[\"'") || bytes_start_with(inside, "uuid(") ||
           (!number_parse_integer(inside, &(int64_t){0}) && literal_scan(inside, &literal) &&
            (literal.suffix != TAG_END || type_info(literal_type(&literal))->kind == KIND_REAL));
}

/* After the opening bracket. */
static bool read_index(Parser *parser)
{
    Step step = {.kind = STEP_ALL};
    if (is_value_to_match(bytes_from(parser->text, parser->at))) {
        if (!add_step(parser, step) || !read_filter(parser))
            return false;
        return accept(parser, "]") || FAIL(parser->error, "expected ']' after the filter");
    }
    Bytes rest = bytes_from(parser->text, parser->at);
    const Bytes inside = bytes_split(&rest, ']');
    if (inside.size > 0) {
        step.kind = STEP_INDEX;
        if (!number_parse_integer(bytes_trim(inside), &step.index))
            return FAIL(
                parser->error,
                "expected a number, a {filter}, a \"value\" or nothing between '[' and ']'");
    }
    parser->at += inside.size;
    return accept(parser, "]") ? add_step(parser, step) : FAIL(parser->error, "expected ']'");
}

static bool store_key(Parser *parser, const Buffer *key)
{
    Step step = {.kind = STEP_KEY,
                 .key = {arena_copy(parser->arena, buffer_bytes(key)), key->size}};
    return step.key.data && !key->failed ? add_step(parser, step) : FAIL_MEMORY(parser->error);
}

static bool read_key(Parser *parser)
{
    const size_t start = parser->at;
    Buffer key = {0};
    bool ok = true;

    if (is_one_of(peek(parser), "\"'")) {
        const size_t end = escape_find_closing_quote(parser->text, start);
        if (end == SIZE_MAX)
            return FAIL(parser->error, "this quote is never closed");
        ok = escape_resolve(&key, bytes_slice(parser->text, start + 1, end), ESCAPES_SNBT,
                            parser->dialect.text, parser->error);
        parser->at = end + 1;
    } else {
        while (peek(parser) >= 0 && !is_one_of(peek(parser), " \"'[].{}"))
            parser->at++;
        const Bytes word = bytes_slice(parser->text, start, parser->at);
        if (word.size == 0)
            return FAIL(parser->error, "expected a key");
        if (!marks_check_word(word, parser->error) ||
            (marks_find(word).kind == MARK_SPACE && !mark_refuse(marks_find(word), parser->error)))
            return false;
        if (bytes_are(word, "*") || bytes_are(word, "**"))
            return add_step(parser,
                            (Step){.kind = word.size == 1 ? STEP_ANY_CHILD : STEP_ANY_DEPTH});
        text_convert(&key, word, TEXT_UTF8, parser->dialect.text);
    }
    ok = ok && store_key(parser, &key);
    buffer_free(&key);
    return ok;
}

static bool read_steps(Parser *parser)
{
    bool takes_key = true;
    bool ok = true;

    while (ok && peek(parser) >= 0) {
        if (accept(parser, "..")) {
            ok = add_step(parser, (Step){.kind = STEP_PARENT});
            accept(parser, "/");
            takes_key = true;
            continue;
        }
        if (accept(parser, ".")) {
            takes_key = true;
            continue;
        }
        if (accept(parser, "["))
            ok = read_index(parser);
        else if (peek(parser) == '{')
            ok = read_filter(parser);
        else
            ok = takes_key ? read_key(parser)
                           : FAIL(parser->error,
                                  "expected '.' or '['; quote a key that has odd characters");
        takes_key = false;
    }
    return ok;
}

bool path_parse(Arena *arena, Bytes text, Dialect dialect, Path *path, Error *error)
{
    Parser parser = {arena, dialect, text, .error = error};
    *path = (Path){.origin = ORIGIN_CURRENT};
    if (accept(&parser, "/"))
        path->origin = ORIGIN_ROOT;
    else if ((text.size == 1 || is_one_of(bytes_at(text, 1), ".[{")) && accept(&parser, "@"))
        path->origin = ORIGIN_CURSOR;
    bool ok = read_steps(&parser);
    if (ok) {
        path->steps = arena_copy(arena, buffer_bytes(&parser.steps));
        path->count = BUFFER_COUNT(&parser.steps, Step);
        ok = path->steps || FAIL_MEMORY(error);
    } else {
        error_prefix(error, "bad path '%.*s'", BYTES_ARGS(text));
        error->offset = parser.at;
    }
    buffer_free(&parser.steps);
    return ok;
}

size_t path_count_plain_steps(const Path *path)
{
    for (size_t i = 0; i < path->count; i++) {
        const StepKind kind = path->steps[i].kind;
        if (kind != STEP_KEY && kind != STEP_INDEX && kind != STEP_PARENT)
            return i;
    }
    return path->count;
}

static bool loose_number_matches(const Tag *filter, const Tag *tag, Dialect dialect)
{
    if (!type_is_number(tag->type))
        return false;
    if (tag->type == TAG_FLOAT) /* 0.1 means the float nearest to it */
        return tag_from_real(TAG_FLOAT, tag_real(filter)).bits == tag->bits ||
               tag_real(filter) == tag_real(tag);
    if (tag_kind(filter) == KIND_REAL || tag_kind(tag) == KIND_REAL)
        return tag_real(filter) == tag_real(tag);
    return filter->integer ==
           (tag->type == TAG_BYTE && dialect.is_extended ? tag->integer & 0xff : tag->integer);
}

static bool list_matches(const Tag *filter, const Tag *list, Dialect dialect)
{
    if (filter->count == 0 || filter->count > list->count)
        return filter->count == list->count;
    for (uint32_t i = 0; i < filter->count; i++) {
        const Tag *inner = tag_unwrap(tag_item(filter, i));
        const Tag *wanted = inner ? inner : tag_item(filter, i);
        bool found = false;
        for (uint32_t j = 0; !found && j < list->count; j++) {
            const Tag *item = tag_unwrap(tag_item(list, j));
            found = path_filter_matches(wanted, item ? item : tag_item(list, j), dialect);
        }
        if (!found)
            return false;
    }
    return true;
}

typedef struct {
    const Tag *filter;
    Dialect dialect;
} Filtering;

static bool entries_match(const Tag *compound, void *context)
{
    const Filtering *filtering = context;
    for (uint32_t i = 0; i < filtering->filter->count; i++) {
        const Tag *wanted = tag_item(filtering->filter, i);
        const Tag *child = tag_child(compound, tag_name(wanted));
        if (!child || !path_filter_matches(wanted, child, filtering->dialect))
            return false;
    }
    return true;
}

bool path_filter_matches(const Tag *filter, const Tag *tag, Dialect dialect)
{
    Range range;

    if (filter->is_loose && filter->type != TAG_STRING)
        return loose_number_matches(filter, tag, dialect);
    if (filter->is_loose && type_is_number(tag->type))
        return range_parse(tag_bytes(filter), &range) && range_holds(&range, tag, dialect);
    if (filter->type != tag->type)
        return false;
    if (filter->type == TAG_LIST)
        return list_matches(filter, tag, dialect);
    if (filter->type != TAG_COMPOUND)
        return tag_identical(filter, tag);
    return lazy_visit(tag, entries_match, &(Filtering){filter, dialect});
}
