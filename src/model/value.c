#include "model/value.h"

#include "base/calendar.h"
#include "base/escape.h"
#include "base/image.h"
#include "base/marks.h"
#include "base/number.h"
#include "model/literal.h"
#include "model/scalar.h"
#include "model/snbt.h"

enum { BRIEF_SIZE = 60 };

/* Whether the text says its own type: 5b, NaNd, [I;1], ushort(5), uuid("..."). */
static bool states_type(Bytes text)
{
    Literal literal;
    TagType type = TAG_END;
    Error ignored;
    if (literal_scan(text, &literal))
        return literal.suffix != TAG_END;
    if (bytes_at(text, 0) == '[')
        return bytes_at(bytes_trim(bytes_from(text, MIN(text.size, 2U))), 0) == ';';
    Bytes rest = text;
    const Bytes name = bytes_split(&rest, '(');
    return bytes_end_with(rest, ")") &&
           (bytes_are(name, "uuid") || bytes_are(name, "bool") || type_find(name, &type, &ignored));
}

static bool make_string(Arena *arena, Bytes text, Dialect dialect, Tag *value, Error *error)
{
    Buffer stored = {0};
    text_convert(&stored, text, TEXT_UTF8, dialect.text);
    const bool ok = buffer_ok(&stored, error) &&
                    tag_make_bytes(arena, TAG_STRING, buffer_bytes(&stored), value, error);
    buffer_free(&stored);
    return ok;
}

static bool is_plain_text(Bytes text, const Tag *like)
{
    if (escape_is_quoted(text) || (states_type(text) && !(like && text.data[0] == '[')))
        return false;
    if (like)
        return like->type == TAG_STRING;
    if (is_one_of(bytes_at(text, 0), "{[\"'"))
        return false;
    for (size_t i = 0; i < text.size; i++)
        if (!snbt_is_bare(text.data[i]))
            return true;
    return false;
}

/* Whether it would be a number, a quoted string or a container but for its marks. */
static bool is_disguised(Bytes text, const Tag *like)
{
    Buffer plain = {0};

    marks_put_as_meant(&plain, text);
    const Bytes meant = bytes_trim(buffer_bytes(&plain));
    const bool is_other = like ? escape_is_quoted(meant) && mark_at(text).kind <= MARK_QUOTE &&
                                     mark_at(text).kind != MARK_COLOUR_CODE
                               : is_one_of(bytes_at(meant, 0), "{[\"'") ||
                                     literal_scan(meant, &(Literal){0}) ||
                                     bytes_are(meant, "true") || bytes_are(meant, "false");
    const bool has_marks = !bytes_equal(meant, text);
    buffer_free(&plain);
    return has_marks && is_other;
}

/* In Rock 'n Roll the apostrophe opens a quote, which takes in the commands up to the next one. */
static bool check_runs_on(Bytes text, Error *error)
{
    const size_t end = MIN(bytes_find(text, bytes_of(";")), bytes_find(text, bytes_of("\n")));
    if (end == SIZE_MAX || is_one_of(text.data[0], "{["))
        return true;
    return FAIL(
        error,
        "a quote or bracket in '%.*s' runs on into what follows; put the whole string in quotes",
        BYTES_ARGS(text_head(text, MIN(end, (size_t)BRIEF_SIZE))));
}

/* Coordinates as the game shows and takes them: "8 64 -3", or with commas. */
static bool is_bare_numbers(Bytes text)
{
    bool has_gap = false;
    for (size_t i = 0; i < text.size; i++) {
        if (!is_one_of(text.data[i], "0123456789.-, "))
            return false;
        has_gap |= is_one_of(text.data[i], ", ");
    }
    return has_gap;
}

static bool parse_bare_numbers(Arena *arena, Bytes text, const Tag *like, Dialect dialect,
                               Tag *value, Error *error)
{
    Buffer list = {0};
    buffer_put(&list, '[');
    for (size_t i = 0; i < text.size; i++) {
        if (!is_one_of(text.data[i], ", "))
            buffer_put(&list, text.data[i]);
        else if (i > 0 && !is_one_of(text.data[i - 1], ", "))
            buffer_put(&list, ',');
    }
    buffer_put(&list, ']');
    const bool ok = buffer_ok(&list, error) &&
                    value_parse(arena, buffer_bytes(&list), like, dialect, value, error);
    buffer_free(&list);
    return ok;
}

static bool refuse_type(Bytes text, const Tag *like, Error *error)
{
    return FAIL(error, "%.*s does not fit the type %s; retype changes a tag's type",
                BYTES_ARGS(text_head(text, BRIEF_SIZE)), type_name(like->type));
}

bool value_parse(Arena *arena, Bytes text, const Tag *like, Dialect dialect, Tag *value,
                 Error *error)
{
    text = bytes_trim(text);
    if (!like || like->type != TAG_STRING ||
        escape_is_quoted(bytes_trim(bytes_from(text, snbt_lead_in_size(text)))))
        text = bytes_trim(bytes_from(text, snbt_lead_in_size(text)));
    if (is_plain_text(text, like) && !is_disguised(text, like))
        return check_runs_on(text, error) && make_string(arena, text, dialect, value, error);

    /* For a duration, 1d and 30s are not SNBT's suffixes. */
    const bool is_scalar = like && (type_is_number(like->type) || tag_kind(like) == KIND_BLOB);
    const bool is_call = states_type(text) && bytes_end_with(text, ")");
    int64_t number = 0;
    if (is_scalar && (like->type == TAG_DATETIME || like->type == TAG_TIMESPAN) &&
        number_parse_integer(text, &number) && number != 0)
        return FAIL(error, "write %s; %s(N) counts ticks of 100 ns",
                    like->type == TAG_DATETIME ? "a date such as 2012-07-27 13:45"
                                               : "a duration such as 90s or 1:30:00",
                    type_name(like->type));
    if (is_scalar && like->type == TAG_TIMESPAN &&
        is_one_of(bytes_at(text, text.size - 1), "dhms")) {
        *value = (Tag){.type = TAG_TIMESPAN};
        if (calendar_parse_duration(text, &value->integer))
            return true;
    }
    if (is_scalar && tag_kind(like) != KIND_REAL && !scalar_is_plain_number(like) && !is_call &&
        !escape_is_quoted(text))
        return scalar_parse(arena, like->type, text, dialect, value, error);
    if (is_scalar && !states_type(text) &&
        scalar_parse(arena, like->type, text, dialect, value, error))
        return true;

    if (like && type_is_number(tag_element_type(like)) && is_bare_numbers(text))
        return parse_bare_numbers(arena, text, like, dialect, value, error);

    SnbtReader reader = {arena, dialect, SNBT_TYPED, .text = text};
    if (!snbt_read_all(&reader, like, value, error))
        return is_scalar && reader.at > 0 && is_plain_text(text, NULL) &&
               marks_find(text).kind == MARK_NONE && !is_digit(text.data[0]) && !is_call &&
               refuse_type(text, like, error);
    if (!like || value->type == like->type || states_type(text) ||
        (tag_kind(value) == KIND_REAL && !scalar_is_plain_number(value)))
        return true;
    return refuse_type(text, like, error);
}

static bool convert_sequence(Arena *arena, const Tag *value, TagType type, Dialect dialect,
                             Tag *converted, Error *error)
{
    Buffer items = {0};
    bool ok = true;

    for (uint32_t i = 0; ok && i < value->count; i++) {
        const Tag old = tag_element(value, i);
        Tag item = {0};
        ok = value_convert(arena, &old, type == TAG_LIST ? old.type : type_info(type)->element,
                           dialect, &item, error);
        BUFFER_PUSH(&items, item);
    }
    ok = ok && buffer_ok(&items, error) &&
         tag_make_container(arena, type, BUFFER_ITEMS(&items, Tag), value->count, converted, error);
    buffer_free(&items);
    return ok;
}

/* Whether `real` is `value`, which is spelled `text`. The float 0.1 passes for the double 0.1. */
static bool is_same_number(const Tag *value, Bytes text, const Tag *real)
{
    Buffer spelled = {0};
    if (tag_kind(value) == KIND_INTEGER)
        buffer_printf(&spelled, "%.0f", tag_real(real));
    else
        scalar_put(&spelled, real, (Dialect){0});
    const bool is_same = bytes_equal(buffer_bytes(&spelled), text) ||
                         (tag_kind(value) == KIND_REAL && tag_real(value) == tag_real(real));
    buffer_free(&spelled);
    return is_same;
}

/* Goes through text, so that the checks and their messages are those of a typed value. */
static bool convert_scalar(Arena *arena, const Tag *value, TagType type, Dialect dialect,
                           Tag *converted, Error *error)
{
    const bool is_numeric = type_is_number(value->type) && type_is_number(type);
    Buffer text = {0};
    bool ok = false;

    if (value->type == TAG_STRING)
        text_convert(&text, tag_bytes(value), dialect.text, TEXT_UTF8);
    else if (is_numeric && tag_kind(value) == KIND_INTEGER && !scalar_is_plain_number(value))
        scalar_put(&text, &(Tag){.type = TAG_LONG, .bits = value->bits}, dialect);
    else
        value_put_raw(&text, value, dialect);

    if (!buffer_ok(&text, error))
        ok = false;
    else if (type == TAG_STRING)
        ok = make_string(arena, buffer_bytes(&text), dialect, converted, error);
    else if (type_info(type)->kind >= KIND_ARRAY)
        ok = value_parse(arena, buffer_bytes(&text), &(Tag){.type = (uint8_t)type}, dialect,
                         converted, error);
    else
        ok = scalar_parse(arena, type, buffer_bytes(&text), dialect, converted, error);

    if (ok && is_numeric && tag_kind(converted) == KIND_REAL &&
        !is_same_number(value, buffer_bytes(&text), converted))
        ok = FAIL(error, "a %s cannot hold %s exactly", type_name(type), buffer_string(&text));
    buffer_free(&text);
    return ok;
}

bool value_convert(Arena *arena, const Tag *value, TagType type, Dialect dialect, Tag *converted,
                   Error *error)
{
    const Tag wanted = {.type = (uint8_t)type};
    const Tag original = *value; /* `converted` may be `value` */

    value = &original;
    if (value->type == type)
        return tag_copy(arena, value, dialect.text, dialect.text, converted, error);
    if (value->type == TAG_FLOAT && type == TAG_DOUBLE) {
        *converted = tag_from_real(type, tag_real(value));
        return true;
    }
    if (tag_is_sequence(value) && tag_is_sequence(&wanted))
        return convert_sequence(arena, value, type, dialect, converted, error);
    const bool is_possible = value->type == TAG_STRING || type == TAG_STRING ||
                             (tag_kind(value) < KIND_ARRAY && tag_kind(&wanted) < KIND_ARRAY);
    if (is_possible && type != TAG_END &&
        !convert_scalar(arena, value, type, dialect, converted, error))
        return false;
    return (is_possible && type != TAG_END && converted->type == type) ||
           FAIL(error, "this %s cannot become the type %s", type_name(value->type),
                type_name(type));
}

static bool settle_number(Arena *arena, Tag *number, TagType type, Dialect dialect, Error *error)
{
    const Bytes name = tag_name(number);
    Buffer text = {0};
    scalar_put(&text, number, dialect);
    const bool ok = buffer_ok(&text, error) &&
                    scalar_parse(arena, type, buffer_bytes(&text), dialect, number, error);
    tag_set_name(number, name);
    buffer_free(&text);
    return ok || (name.size > 0 && FAIL_WITHIN(error, "%.*s", BYTES_ARGS(name)));
}

/* In [100, 2.5d] the 100 has made a mixed list, which it no longer is once that has its type. */
static bool settle_numbers(Arena *arena, Tag *list, TagType type, Dialect dialect, Error *error)
{
    const bool is_mixed = tag_is_mixed_list(list);
    for (uint32_t i = 0; i < list->count; i++) {
        const Tag *item = is_mixed ? tag_unwrap(tag_item(list, i)) : tag_item(list, i);
        if (!item || (!item->is_loose && item->type != type))
            return true;
    }
    for (uint32_t i = 0; i < list->count; i++) {
        Tag *item = tag_item(list, i);
        *item = is_mixed ? *tag_item(item, 0) : *item;
        if (item->is_loose && !settle_number(arena, item, type, dialect, error))
            return false;
        list->item_type = (uint8_t)type;
    }
    return true;
}

static const Tag *counterpart(const Tag *old, const Tag *value, uint32_t index)
{
    if (!old || old->type != value->type)
        return NULL;
    const Bytes name = tag_name(tag_item(value, index));
    if (index < old->count && bytes_equal(tag_name(tag_item(old, index)), name) &&
        (value->type == TAG_COMPOUND || old->count == value->count))
        return tag_item(old, index);
    return tag_child(old, name);
}

bool value_settle(Arena *arena, Tag *value, const Tag *old, Dialect dialect, Error *error)
{
    if (value->is_loose && old && old->type != value->type && scalar_is_plain_number(old))
        return settle_number(arena, value, old->type, dialect, error);
    value->is_loose = false;
    if (old && old->type == TAG_LIST && old->count > 0 && value->type == TAG_LIST &&
        scalar_is_plain_number(tag_items(old)) &&
        !settle_numbers(arena, value, old->item_type, dialect, error))
        return false;
    for (uint32_t i = 0; tag_has_items(value) && i < value->count; i++) {
        const bool is_number_item =
            value->type != TAG_COMPOUND && !tag_has_items(tag_item(value, i));
        if (!value_settle(arena, tag_item(value, i),
                          is_number_item ? NULL : counterpart(old, value, i), dialect, error))
            return false;
    }
    return true;
}

void value_put_raw(Buffer *out, const Tag *value, Dialect dialect)
{
    if (value->type == TAG_STRING)
        text_put_safe(out, tag_bytes(value), dialect.text);
    else if (type_is_number(value->type) || tag_kind(value) == KIND_BLOB)
        scalar_put(out, value, dialect);
    else
        snbt_write_compact(out, value, dialect);
}

void value_put_brief(Buffer *out, const Tag *value, Dialect dialect)
{
    if (value->type == TAG_IMAGE) {
        image_describe(out, tag_bytes(value));
    } else if (value->type == TAG_COMPOUND) {
        buffer_printf(out, "%u %s", value->count, value->count == 1 ? "entry" : "entries");
    } else if (tag_is_sequence(value) &&
               (value->count > 4 || !type_is_number(tag_element_type(value)))) {
        buffer_printf(out, "%u %s%s", value->count,
                      value->count ? type_name(tag_element_type(value)) : "item",
                      plural(value->count));
    } else if (value->type == TAG_STRING && value->count > BRIEF_SIZE) {
        text_put_quoted(out, text_head(tag_bytes(value), BRIEF_SIZE), dialect.text, QUOTE_GAME);
        buffer_puts(out, "...");
    } else if (type_is_extended(value->type) && !tag_is_sequence(value)) {
        scalar_put(out, value, dialect);
    } else {
        snbt_write_compact(out, value, dialect);
    }
}
