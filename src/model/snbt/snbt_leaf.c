#include "model/snbt/snbt_parser.h"

#include "base/number.h"
#include "model/literal.h"
#include "model/range.h"
#include "model/scalar.h"

#include <math.h>

static bool make_string(SnbtParser *parser, Tag *value)
{
    if (parser->string.size > MAX_STRING_SIZE && !parser->reader->dialect.has_long_strings)
        return FAIL(parser->error, "a string of %zu bytes is too long; the limit is %d",
                    parser->string.size, MAX_STRING_SIZE);
    return tag_make_bytes(parser->reader->arena, TAG_STRING, buffer_bytes(&parser->string), value,
                          parser->error);
}

static bool read_uuid(SnbtParser *parser, Tag *value)
{
    static const uint8_t group_digits[] = {8, 4, 4, 4, 12};
    uint8_t bytes[16];
    size_t size = 0;

    if (!snbt_read_text(parser, "a UUID", &(Bytes){0}))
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

static bool read_bool(SnbtParser *parser, Tag *value)
{
    if (!snbt_read_value(parser, NULL, value))
        return false;
    if (!type_is_number(value->type))
        return FAIL(parser->error, "bool() needs a number, true or false");
    *value = (Tag){.type = TAG_BYTE, .integer = tag_real(value) != 0};
    return true;
}

/* The argument of list(): a type's name, or any id. */
static bool read_empty_list(SnbtParser *parser, Tag *value)
{
    int64_t id = 0;
    TagType type = TAG_END;
    if (!snbt_read_text(parser, "a type", &(Bytes){0}))
        return false;
    if (number_parse_integer(buffer_bytes(&parser->string), &id) && id >= 0 && id < TAG_TYPE_LIMIT)
        type = (TagType)id;
    else if (!type_find(buffer_bytes(&parser->string), &type, parser->error))
        return false;
    *value = (Tag){.type = TAG_LIST, .item_type = (uint8_t)type};
    return true;
}

static bool read_typed(SnbtParser *parser, Bytes name, Tag *value)
{
    TagType type = TAG_END;
    if (!type_find(name, &type, parser->error) || type == TAG_END)
        return FAIL(parser->error,
                    "unknown function %.*s(); there are bool, uuid and the names of types",
                    BYTES_ARGS(name));
    if (type == TAG_LIST)
        return read_empty_list(parser, value);
    if (!snbt_read_value(parser, &(Tag){.type = (uint8_t)type}, value))
        return false;
    value->is_loose = false;
    return value->type == type || FAIL(parser->error, "%s() cannot be made from this %s",
                                       type_name(type), type_name(value->type));
}

static bool read_call(SnbtParser *parser, Bytes name, Tag *value)
{
    parser->calls++;
    const bool ok = bytes_are(name, "uuid")   ? read_uuid(parser, value)
                    : bytes_are(name, "bool") ? read_bool(parser, value)
                                              : read_typed(parser, name, value);
    parser->calls--;
    if (ok)
        snbt_accept(parser, ',');
    return ok && (snbt_accept(parser, ')') || snbt_expected(parser, "')'"));
}

/* The game before 1.21.5 and FTB round these to zero or infinity. */
static bool read_extreme_real(const Literal *literal, TagType type, Tag *value)
{
    double real = 0;

    if (type_info(type)->kind != KIND_REAL ||
        (literal->suffix == TAG_END && bytes_find(literal->number, bytes_of(".")) == SIZE_MAX))
        return false;
    if (!number_parse_real(literal->number, type == TAG_FLOAT ? PRECISION_SINGLE : PRECISION_DOUBLE,
                           &real))
        real = literal->is_negative ? -INFINITY : INFINITY;
    *value = tag_from_real(type, real);
    return true;
}

static bool read_number(SnbtParser *parser, const Literal *literal, const Tag *like, Tag *value)
{
    SnbtReader *reader = parser->reader;
    TagType type = literal_type(literal);
    const bool is_loose = literal->suffix == TAG_END && !like && reader->source != SNBT_TYPED &&
                          reader->source != SNBT_FILE;

    if (literal->suffix == TAG_END && like && type_is_number(like->type))
        type = like->type;
    else if (is_loose && reader->source == SNBT_FILTER && type == TAG_INT && literal->base == 10)
        type = TAG_LONG;
    if (literal->has_leading_zero && !reader->saw_ftb) {
        reader->depends_on_ftb = true;
        return FAIL(parser->error, "%.*s has a leading zero; drop it, or quote a string",
                    BYTES_ARGS(literal->token));
    }
    if (!literal_to_tag(literal, type, reader->dialect, value, parser->error) &&
        !(snbt_is_lenient(reader) && read_extreme_real(literal, type, value))) {
        if (type == TAG_INT && !like && literal->suffix == TAG_END)
            error_append(parser->error, "; end a long with L");
        return false;
    }
    value->is_loose = is_loose;
    return true;
}

/* The game prints NaNd; FTB also reads the bare words, which the game takes for strings. */
static bool read_nonfinite(SnbtParser *parser, Bytes word, const Tag *like, Tag *value)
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
    parser->reader->depends_on_ftb |= !is_symbol && !parser->reader->saw_ftb;
    return (is_symbol || parser->reader->saw_ftb) &&
           scalar_parse_nonfinite(TAG_DOUBLE, word, value);
}

/* `parser->string` holds the word too. */
static bool read_word(SnbtParser *parser, size_t start, Bytes word, const Tag *like, Tag *value)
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
        if (!snbt_is_lenient(reader) || like) {
            reader->at = start;
            return false;
        }
        if (reader->first_old_number == 0)
            reader->first_old_number = start + 1;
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

/* See SNBT_JSON. */
static bool read_json_word(SnbtParser *parser, Bytes word, Tag *value)
{
    Literal literal;

    if (bytes_are(word, "null") || bytes_are(word, "true") || bytes_are(word, "false")) {
        *value = (Tag){.type = word.data[0] == 'n' ? TAG_END : TAG_BYTE,
                       .integer = word.data[0] == 't',
                       .is_boolean = word.data[0] != 'n'};
        return true;
    }
    if (!literal_scan(word, &literal) || literal.suffix != TAG_END)
        return FAIL(parser->error, "%.*s is no JSON value", BYTES_ARGS(word));
    const bool ok = make_string(parser, value);
    value->is_loose = true;
    return ok;
}

bool snbt_read_leaf(SnbtParser *parser, const Tag *like, Tag *value)
{
    SnbtReader *reader = parser->reader;
    const size_t start = reader->at;
    Bytes word;

    if (!snbt_read_text(parser, "a value", &word))
        return false;
    const size_t end = reader->at;
    if (word.size > 0 && reader->source == SNBT_JSON)
        return read_json_word(parser, word, value);
    if (word.size > 0 && snbt_accept(parser, '('))
        return read_call(parser, word, value);
    reader->at = end;
    if (word.size > 0)
        return read_word(parser, start, word, like, value);
    if (like && is_written_as_string(like, buffer_bytes(&parser->string)))
        return scalar_parse(reader->arena, like->type, buffer_bytes(&parser->string),
                            reader->dialect, value, parser->error);
    return make_string(parser, value);
}
