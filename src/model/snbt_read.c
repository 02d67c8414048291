#include "model/snbt.h"

#include "base/escape.h"
#include "base/number.h"
#include "model/literal.h"
#include "model/range.h"
#include "model/scalar.h"

typedef struct {
    SnbtReader *reader;
    Buffer pending; /* of Tag: the children of the containers still open */
    Buffer string;
    uint32_t depth;
    Error *error;
} Parser;

static bool read_value(Parser *parser, const Tag *like, Tag *value);

static int peek(const Parser *parser)
{
    return bytes_at(parser->reader->text, parser->reader->at);
}

static Bytes remaining(const Parser *parser)
{
    return bytes_from(parser->reader->text, parser->reader->at);
}

static void skip_blanks(Parser *parser)
{
    SnbtReader *reader = parser->reader;
    for (;;) {
        while (is_space(peek(parser)))
            reader->at++;
        if (peek(parser) != '#' && !bytes_start_with(remaining(parser), "//"))
            return;
        reader->saw_comment = true;
        while (peek(parser) >= 0 && peek(parser) != '\n')
            reader->at++;
    }
}

static bool accept(Parser *parser, int c)
{
    skip_blanks(parser);
    const bool found = peek(parser) == c;
    parser->reader->at += found;
    return found;
}

static bool expected(Parser *parser, const char *what)
{
    Bytes rest = remaining(parser);
    const Bytes found = text_head(bytes_split(&rest, '\n'), 12);
    if (found.size == 0)
        return FAIL(parser->error, "expected %s, but the text ends", what);
    return FAIL(parser->error, "expected %s, not '%.*s'", what, BYTES_ARGS(found));
}

static Bytes take_bare(Parser *parser)
{
    SnbtReader *reader = parser->reader;
    const size_t start = reader->at;
    while (snbt_is_bare(peek(parser)) || peek(parser) >= 0x80)
        reader->at++;
    return bytes_slice(reader->text, start, reader->at);
}

/* Reads a quoted string or a bare word into `parser->string`, in the document's encoding. */
static bool read_text(Parser *parser, const char *what)
{
    SnbtReader *reader = parser->reader;
    parser->string.size = 0;
    skip_blanks(parser);
    if (!is_one_of(peek(parser), "\"'")) {
        const Bytes word = take_bare(parser);
        text_convert(&parser->string, word, TEXT_UTF8, reader->dialect.text);
        return word.size > 0 ? buffer_ok(&parser->string, parser->error) : expected(parser, what);
    }
    const size_t end = escape_find_closing_quote(reader->text, reader->at);
    if (end == SIZE_MAX)
        return FAIL(parser->error, "this quote is never closed");
    const Bytes inside = bytes_slice(reader->text, reader->at + 1, end);
    if (!escape_resolve(&parser->string, inside, ESCAPES_SNBT, reader->dialect.text,
                        parser->error)) {
        reader->at += 1 + parser->error->offset;
        return false;
    }
    reader->at = end + 1;
    return true;
}

static bool make_string(Parser *parser, Tag *value)
{
    if (parser->string.size > MAX_STRING_SIZE && !parser->reader->dialect.has_long_strings)
        return FAIL(parser->error, "a string of %zu bytes is too long; the limit is %d",
                    parser->string.size, MAX_STRING_SIZE);
    return tag_make_bytes(parser->reader->arena, TAG_STRING, buffer_bytes(&parser->string), value,
                          parser->error);
}

/* After an item: moves past its comma, and says whether the container goes on. */
static bool read_separator(Parser *parser, int closer, bool *goes_on)
{
    SnbtReader *reader = parser->reader;
    const size_t item_end = reader->at;
    const bool has_comma = accept(parser, ',');

    *goes_on = !accept(parser, closer);
    if (has_comma || !*goes_on)
        return true;
    const bool is_new_line =
        bytes_find(bytes_slice(reader->text, item_end, reader->at), bytes_of("\n")) != SIZE_MAX;
    const bool is_ftb =
        reader->source == SNBT_FILE && (is_new_line || (reader->saw_ftb && reader->at > item_end));
    if (!is_ftb || peek(parser) < 0)
        return expected(parser, closer == '}' ? "',' or '}'" : "',' or ']'");
    reader->saw_ftb = true;
    return true;
}

static size_t pending_count(const Parser *parser)
{
    return BUFFER_COUNT(&parser->pending, Tag);
}

/* Turns the children pushed since `first` into a container. */
static bool close_container(Parser *parser, TagType type, size_t first, Tag *value)
{
    const size_t count = pending_count(parser) - first;
    Tag *items = count > 0 ? BUFFER_ITEMS(&parser->pending, Tag) + first : NULL;
    Arena *arena = parser->reader->arena;
    bool is_mixed = false;
    for (size_t i = 1; type == TAG_LIST && i < count; i++)
        is_mixed |= items[i].type != items[0].type;
    for (size_t i = 0; is_mixed && i < count; i++)
        if (tag_needs_wrapper(&items[i]) && !tag_wrap(arena, &items[i], parser->error))
            return false;
    parser->pending.size = first * sizeof(Tag);
    return buffer_ok(&parser->pending, parser->error) &&
           tag_make_container(arena, type, items, count, value, parser->error);
}

static bool read_entry(Parser *parser, const Tag *like, size_t index, Tag *entry)
{
    Tag key = {0};
    if (!read_text(parser, "a key") ||
        !tag_copy_name(parser->reader->arena, &key, buffer_bytes(&parser->string), parser->error))
        return false;
    if (parser->reader->source == SNBT_FILE && accept(parser, '='))
        parser->reader->saw_ftb = true;
    else if (!accept(parser, ':'))
        return expected(parser, "':'");
    const bool is_in_step = like && like->type == TAG_COMPOUND && index < like->count &&
                            bytes_equal(tag_name(&like->items[index]), tag_name(&key));
    const Tag *model = is_in_step ? &like->items[index] : tag_child(like, tag_name(&key));
    if (!read_value(parser, model, entry)) {
        if (model && !tag_has_items(model))
            error_prefix(parser->error, "%.*s", BYTES_ARGS(tag_name(&key)));
        return false;
    }
    tag_set_name(entry, tag_name(&key));
    return true;
}

static bool read_compound(Parser *parser, const Tag *like, Tag *value)
{
    const size_t first = pending_count(parser);
    for (bool goes_on = !accept(parser, '}'); goes_on;) {
        Tag entry = {0};
        if (!read_entry(parser, like, pending_count(parser) - first, &entry) ||
            !read_separator(parser, '}', &goes_on))
            return false;
        BUFFER_PUSH(&parser->pending, entry);
    }
    return close_container(parser, TAG_COMPOUND, first, value);
}

/* An element with a narrower suffix is widened, as the game does. */
static bool fit_element(Parser *parser, TagType array, Tag *item)
{
    const TagType element = type_info(array)->element;
    if (item->type == element)
        return true;
    if (item->type > TAG_LONG || type_info(element)->kind != KIND_INTEGER ||
        type_table[item->type].width > type_info(element)->width ||
        (item->integer < 0 && type_info(element)->is_unsigned))
        return FAIL(parser->error, "this %s holds only %s values, not %s", type_name(array),
                    type_name(element), type_name(item->type));
    item->type = (uint8_t)element;
    return true;
}

static TagType read_array_prefix(Parser *parser)
{
    const size_t start = parser->reader->at;
    skip_blanks(parser);
    const int letter = to_lower(peek(parser));
    if (is_one_of(letter, "bil")) {
        parser->reader->at++;
        if (accept(parser, ';'))
            return letter == 'b' ? TAG_BYTE_ARRAY : letter == 'i' ? TAG_INT_ARRAY : TAG_LONG_ARRAY;
    }
    parser->reader->at = start;
    return TAG_END;
}

static bool read_sequence(Parser *parser, const Tag *like, Tag *value)
{
    const size_t first = pending_count(parser);
    TagType type = read_array_prefix(parser);

    if (type == TAG_END)
        type = like && tag_is_sequence(like) ? like->type : TAG_LIST;
    const Tag element = {.type = (uint8_t)type_info(type)->element};
    const bool follows_list = like && like->type == TAG_LIST && like->count > 0;
    for (bool goes_on = !accept(parser, ']'); goes_on;) {
        const size_t index = pending_count(parser) - first;
        const Tag *model = type != TAG_LIST ? &element
                           : follows_list   ? &like->items[MIN(index, like->count - 1)]
                                            : NULL;
        Tag item = {0};
        if (!read_value(parser, model, &item) ||
            (type != TAG_LIST && !fit_element(parser, type, &item)) ||
            !read_separator(parser, ']', &goes_on))
            return false;
        BUFFER_PUSH(&parser->pending, item);
    }
    if (!close_container(parser, type, first, value))
        return false;
    if (type == TAG_LIST && value->count == 0 && like && like->type == TAG_LIST)
        value->item_type = like->item_type;
    return true;
}

static bool read_uuid(Parser *parser, Tag *value)
{
    static const uint8_t group_digits[] = {8, 4, 4, 4, 12};
    uint8_t bytes[16];
    size_t size = 0;

    if (!read_text(parser, "a UUID"))
        return false;
    Bytes rest = buffer_bytes(&parser->string);
    for (size_t i = 0; i < COUNT_OF(group_digits); i++) {
        const Bytes group = bytes_split(&rest, '-');
        bool is_valid =
            group.size > 0 && group.size <= group_digits[i] && (i < 4 || rest.size == 0);
        uint64_t number = 0;
        for (size_t j = 0; is_valid && j < group.size; j++) {
            is_valid = hex_value(group.data[j]) >= 0;
            number = number << 4 | (uint64_t)hex_value(group.data[j]);
        }
        if (!is_valid)
            return FAIL(parser->error, "uuid() needs five groups of hex digits");
        store_big(bytes + size, group_digits[i] / 2, number);
        size += group_digits[i] / 2;
    }
    return tag_make_bytes(parser->reader->arena, TAG_INT_ARRAY, (Bytes){bytes, size}, value,
                          parser->error);
}

static bool read_bool(Parser *parser, Tag *value)
{
    if (!read_value(parser, NULL, value))
        return false;
    if (!type_is_number(value->type))
        return FAIL(parser->error, "bool() needs a number, true or false");
    *value = (Tag){.type = TAG_BYTE, .integer = tag_real(value) != 0};
    return true;
}

/* The argument of list(): a type's name, or any id. */
static bool read_empty_list(Parser *parser, Tag *value)
{
    int64_t id = 0;
    TagType type = TAG_END;
    if (!read_text(parser, "a type"))
        return false;
    if (number_parse_integer(buffer_bytes(&parser->string), &id) && id >= 0 && id < TAG_TYPE_LIMIT)
        type = (TagType)id;
    else if (!type_find(buffer_bytes(&parser->string), &type, parser->error))
        return false;
    *value = (Tag){.type = TAG_LIST, .item_type = (uint8_t)type};
    return true;
}

static bool read_typed(Parser *parser, Bytes name, Tag *value)
{
    TagType type = TAG_END;
    if (!type_find(name, &type, parser->error) || type == TAG_END)
        return FAIL(parser->error,
                    "unknown function %.*s(); there are bool, uuid and the names of types",
                    BYTES_ARGS(name));
    if (type == TAG_LIST)
        return read_empty_list(parser, value);
    if (!read_value(parser, &(Tag){.type = (uint8_t)type}, value))
        return false;
    value->is_loose = false;
    return value->type == type || FAIL(parser->error, "%s() cannot be made from this %s",
                                       type_name(type), type_name(value->type));
}

static bool read_call(Parser *parser, Bytes name, Tag *value)
{
    const bool ok = bytes_are(name, "uuid")   ? read_uuid(parser, value)
                    : bytes_are(name, "bool") ? read_bool(parser, value)
                                              : read_typed(parser, name, value);
    if (ok)
        accept(parser, ',');
    return ok && (accept(parser, ')') || expected(parser, "')'"));
}

static bool read_number(Parser *parser, const Literal *literal, const Tag *like, Tag *value)
{
    SnbtReader *reader = parser->reader;
    TagType type = literal_type(literal);
    const bool is_loose = literal->suffix == TAG_END && !like &&
                          (reader->source == SNBT_FILTER || reader->source == SNBT_DRAFT);

    if (literal->suffix == TAG_END && like && type_is_number(like->type))
        type = like->type;
    else if (is_loose && reader->source == SNBT_FILTER && type == TAG_INT && literal->base == 10)
        type = TAG_LONG;
    if (literal->has_leading_zero)
        return FAIL(parser->error, "%.*s has a leading zero; drop it, or quote a string",
                    BYTES_ARGS(literal->token));
    if (!literal_to_tag(literal, type, reader->dialect, value, parser->error)) {
        if (type == TAG_INT && !like && literal->suffix == TAG_END)
            error_append(parser->error, "; end a long with L");
        return false;
    }
    value->is_loose = is_loose;
    return true;
}

/* The game prints NaNd; FTB also reads the bare words, which the game takes for strings. */
static bool read_nonfinite(Parser *parser, Bytes word, const Tag *like, Tag *value)
{
    const Bytes stem = bytes_from(word, is_one_of(word.data[0], "+-"));
    const Bytes unsuffixed = bytes_slice(word, 0, word.size - 1);
    const int last = to_lower(word.data[word.size - 1]);
    const bool is_symbol = bytes_start_with(stem, "∞");
    if (like && tag_kind(like) == KIND_REAL && scalar_parse_nonfinite(like->type, word, value))
        return true;
    if (!is_symbol && !bytes_start_with(stem, "NaN") && !bytes_start_with(stem, "Infinity"))
        return false;
    if (is_one_of(last, "fd"))
        return scalar_parse_nonfinite(last == 'f' ? TAG_FLOAT : TAG_DOUBLE, unsuffixed, value);
    return (is_symbol || parser->reader->saw_ftb) &&
           scalar_parse_nonfinite(TAG_DOUBLE, word, value);
}

/* `parser->string` holds the word too. */
static bool read_word(Parser *parser, Bytes word, const Tag *like, Tag *value)
{
    SnbtReader *reader = parser->reader;
    const bool wants_string = like && like->type == TAG_STRING;
    Literal literal;

    if (reader->source == SNBT_FILTER && range_parse(word, &(Range){0})) {
        const bool ok = make_string(parser, value);
        value->is_loose = true;
        return ok;
    }
    if (literal_scan(word, &literal) && !(wants_string && literal.suffix == TAG_END)) {
        if (read_number(parser, &literal, like, value))
            return true;
        reader->at -= word.size;
        if (reader->source != SNBT_FILE || like)
            return false;
        if (reader->first_old_number == 0)
            reader->first_old_number = reader->at + 1;
        reader->at += word.size;
    } else if (!wants_string &&
               (bytes_are_caseless(word, "true") || bytes_are_caseless(word, "false"))) {
        const TagType type = like && tag_kind(like) == KIND_INTEGER ? like->type : TAG_BYTE;
        const bool ok =
            scalar_parse(reader->arena, type, word, reader->dialect, value, parser->error);
        value->is_loose = reader->source == SNBT_FILTER;
        return ok;
    } else if (!wants_string && read_nonfinite(parser, word, like, value)) {
        return true;
    }
    return make_string(parser, value);
}

/* Whether a string that goes to `like` is that type's own notation. */
static bool is_written_as_string(const Tag *like, Bytes text)
{
    if (tag_kind(like) == KIND_REAL)
        return bytes_start_with(text, "NaN:");
    return tag_kind(like) == KIND_BLOB ||
           (tag_kind(like) == KIND_INTEGER && !scalar_is_plain_number(like));
}

static bool read_nested(Parser *parser, const Tag *like, Tag *value)
{
    SnbtReader *reader = parser->reader;
    if (accept(parser, '{'))
        return read_compound(parser, like, value);
    if (accept(parser, '['))
        return read_sequence(parser, like, value);
    const size_t start = reader->at;
    const bool is_quoted = is_one_of(peek(parser), "\"'");
    if (!read_text(parser, "a value"))
        return false;
    const Bytes word = bytes_slice(reader->text, start, reader->at);
    if (!is_quoted && accept(parser, '('))
        return read_call(parser, word, value);
    reader->at = start + word.size;
    if (!is_quoted)
        return read_word(parser, word, like, value);
    if (like && is_written_as_string(like, buffer_bytes(&parser->string)))
        return scalar_parse(reader->arena, like->type, buffer_bytes(&parser->string),
                            reader->dialect, value, parser->error);
    return make_string(parser, value);
}

static bool read_value(Parser *parser, const Tag *like, Tag *value)
{
    /* Room for a leaf such as int_array([1]) at the very bottom; the tree is measured later. */
    const bool ok =
        ++parser->depth <= MAX_DEPTH + 4
            ? read_nested(parser, like, value)
            : FAIL_AS(parser->error, ERROR_LIMIT, "tags are nested more than %d deep", MAX_DEPTH);
    parser->depth--;
    return ok;
}

static bool read_end(Parser *parser)
{
    skip_blanks(parser);
    return peek(parser) < 0 || expected(parser, "nothing after the value");
}

static bool finish(Parser *parser, bool ok)
{
    if (!ok)
        error_locate(parser->error, parser->reader->text, parser->reader->at);
    buffer_free(&parser->pending);
    buffer_free(&parser->string);
    return ok;
}

bool snbt_read(SnbtReader *reader, const Tag *like, Tag *value, Error *error)
{
    Parser parser = {reader, .error = error};
    return finish(&parser, read_value(&parser, like, value));
}

bool snbt_read_all(SnbtReader *reader, const Tag *like, Tag *value, Error *error)
{
    Parser parser = {reader, .error = error};
    return finish(&parser, read_value(&parser, like, value) && read_end(&parser));
}

bool snbt_read_root(SnbtReader *reader, Tag *root, Error *error)
{
    Parser parser = {reader, .error = error};
    const bool is_named = read_text(&parser, "a name") && accept(&parser, ':');
    reader->at = 0;
    return finish(&parser, (is_named ? read_entry(&parser, NULL, 0, root)
                                     : read_value(&parser, NULL, root)) &&
                               read_end(&parser));
}
