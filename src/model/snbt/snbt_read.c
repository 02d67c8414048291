#include "model/snbt/snbt_parser.h"

/* Where to note the value's places. It lasts until the next value starts. */
static SnbtSpan *span_of(const SnbtParser *parser, uint32_t number, SnbtSpan *spare)
{
    const Buffer *spans = parser->reader->spans;
    return spans && !spans->failed && number > 0 ? &BUFFER_ITEMS(spans, SnbtSpan)[number - 1]
                                                 : spare;
}

#define SPAN(parser, number) span_of(parser, number, &(SnbtSpan){0})

static uint32_t offset_of(const SnbtParser *parser)
{
    return (uint32_t)parser->reader->at;
}

/* Returns its number, or 0. */
static uint32_t start_span(SnbtParser *parser, uint32_t parent, uint32_t gap_start)
{
    SnbtReader *reader = parser->reader;
    const SnbtSpan span = {.parent = parent,
                           .gap_start = gap_start,
                           .start = offset_of(parser),
                           .key_end = offset_of(parser)};

    if (!reader->numbers_tags || parser->calls > 0)
        return 0;
    if (reader->spans)
        BUFFER_PUSH(reader->spans, span);
    return ++reader->span_count;
}

static bool read_spanned(SnbtParser *parser, uint32_t number, Bytes name, const Tag *like,
                         Tag *value)
{
    snbt_skip_blanks(parser);
    SPAN(parser, number)->value_start = offset_of(parser);
    parser->number = number;
    if (!snbt_read_value(parser, like, value))
        return false;
    tag_set_name(value, name);
    tag_set_origin(value, number);
    if (parser->reader->spans) {
        SnbtSpan *span = SPAN(parser, number);
        span->value = *value;
        span->end = offset_of(parser);
        span->last = parser->reader->span_count;
    }
    return true;
}

/* FTB passes over any number of them. */
static void skip_spare_commas(SnbtParser *parser)
{
    while (snbt_is_lenient(parser->reader) && snbt_accept(parser, ','))
        parser->reader->saw_ftb = true;
}

/* After an item: moves past its comma, and says whether the container goes on. */
static bool read_separator(SnbtParser *parser, int closer, bool *goes_on)
{
    SnbtReader *reader = parser->reader;
    const size_t item_end = reader->at;
    const bool has_comma = snbt_accept(parser, ',');

    skip_spare_commas(parser);
    *goes_on = !snbt_accept(parser, closer);
    if (has_comma || !*goes_on)
        return true;
    const bool is_new_line =
        bytes_find(bytes_slice(reader->text, item_end, reader->at), bytes_of("\n")) != SIZE_MAX;
    const bool is_ftb =
        snbt_is_lenient(reader) && (is_new_line || (reader->saw_ftb && reader->at > item_end));
    if (!is_ftb || snbt_peek(parser) < 0)
        return snbt_expected(parser, closer == '}' ? "',' or '}'" : "',' or ']'");
    reader->saw_ftb = true;
    return true;
}

static size_t pending_count(const SnbtParser *parser)
{
    return BUFFER_COUNT(&parser->pending, Tag);
}

/* Turns the children pushed since `first` into a container. */
static bool close_container(SnbtParser *parser, TagType type, size_t first, Tag *value)
{
    const size_t count = pending_count(parser) - first;
    Tag *items = count > 0 ? BUFFER_ITEMS(&parser->pending, Tag) + first : NULL;
    Arena *arena = parser->reader->arena;
    if (type == TAG_LIST && parser->reader->source != SNBT_JSON &&
        !tag_wrap_if_mixed(arena, items, count, parser->error))
        return false;
    parser->pending.size = first * sizeof(Tag);
    return buffer_ok(&parser->pending, parser->error) &&
           tag_make_container(arena, type, items, count, value, parser->error);
}

static bool read_entry(SnbtParser *parser, uint32_t number, const Tag *like, size_t index,
                       Tag *entry)
{
    Tag key = {0};
    if (!snbt_read_text(parser, "a key", &(Bytes){0}) ||
        !tag_copy_name(parser->reader->arena, &key, buffer_bytes(&parser->string), parser->error))
        return false;
    SPAN(parser, number)->key_end = offset_of(parser);
    if (snbt_is_lenient(parser->reader) && snbt_accept(parser, '='))
        parser->reader->saw_ftb = true;
    else if (!snbt_accept(parser, ':'))
        return snbt_expected(parser, "':'");
    const bool is_in_step = like && like->type == TAG_COMPOUND && index < like->count &&
                            bytes_equal(tag_name(tag_item(like, index)), tag_name(&key));
    const Tag *model = is_in_step ? tag_item(like, index) : tag_child(like, tag_name(&key));
    if (read_spanned(parser, number, tag_name(&key), model, entry))
        return true;
    return model && !tag_has_items(model) &&
           FAIL_WITHIN(parser->error, "%.*s", BYTES_ARGS(tag_name(&key)));
}

/* After what opens a container. Returns where its first gap starts. */
static uint32_t start_body(SnbtParser *parser, uint32_t own)
{
    const uint32_t body = offset_of(parser);
    SPAN(parser, own)->body = body;
    skip_spare_commas(parser);
    return body;
}

static bool read_compound(SnbtParser *parser, const Tag *like, Tag *value)
{
    const size_t first = pending_count(parser);
    const uint32_t own = parser->calls > 0 ? 0 : parser->number;
    uint32_t gap_start = start_body(parser, own);

    for (bool goes_on = !snbt_accept(parser, '}'); goes_on;) {
        Tag entry = {0};
        if (!read_entry(parser, start_span(parser, own, gap_start), like,
                        pending_count(parser) - first, &entry))
            return false;
        gap_start = offset_of(parser);
        if (!read_separator(parser, '}', &goes_on))
            return false;
        BUFFER_PUSH(&parser->pending, entry);
    }
    return close_container(parser, TAG_COMPOUND, first, value);
}

/* An element with a narrower suffix is widened, as the game does. */
static bool fit_element(SnbtParser *parser, TagType array, Tag *item)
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

static TagType read_array_prefix(SnbtParser *parser)
{
    const size_t start = parser->reader->at;
    snbt_skip_blanks(parser);
    const int letter = to_lower(snbt_peek(parser));
    if (is_one_of(letter, "bil")) {
        parser->reader->at++;
        if (snbt_accept(parser, ';'))
            return letter == 'b' ? TAG_BYTE_ARRAY : letter == 'i' ? TAG_INT_ARRAY : TAG_LONG_ARRAY;
    }
    parser->reader->at = start;
    return TAG_END;
}

/* Before 1.12 the game wrote [0:"a",1:"b"]. */
static void skip_index(SnbtParser *parser, uint32_t number)
{
    const Bytes rest = snbt_remaining(parser);
    size_t size = 0;

    while (is_digit(bytes_at(rest, size)))
        size++;
    if (size == 0 || bytes_at(rest, size) != ':' || parser->reader->source >= SNBT_FILTER)
        return;
    SPAN(parser, number)->key_end = offset_of(parser) + (uint32_t)size;
    parser->reader->at += size + 1;
}

static bool read_sequence(SnbtParser *parser, const Tag *like, Tag *value)
{
    const size_t first = pending_count(parser);
    const uint32_t own = parser->calls > 0 ? 0 : parser->number;
    TagType type = read_array_prefix(parser);
    uint32_t gap_start = start_body(parser, own);

    if (type == TAG_END)
        type = like && tag_is_sequence(like) ? like->type : TAG_LIST;
    const Tag element = {.type = (uint8_t)type_info(type)->element};
    const bool follows_list = like && like->type == TAG_LIST && like->count > 0;
    for (bool goes_on = !snbt_accept(parser, ']'); goes_on;) {
        const size_t index = pending_count(parser) - first;
        const Tag *model = type != TAG_LIST ? &element
                           : follows_list   ? tag_item(like, MIN(index, like->count - 1))
                                            : NULL;
        const uint32_t number = start_span(parser, own, gap_start);
        Tag item = {0};
        skip_index(parser, number);
        if (!read_spanned(parser, number, (Bytes){0}, model, &item) ||
            (type != TAG_LIST && !fit_element(parser, type, &item)))
            return false;
        if (parser->reader->spans)
            SPAN(parser, number)->value.type = item.type;
        gap_start = offset_of(parser);
        if (!read_separator(parser, ']', &goes_on))
            return false;
        BUFFER_PUSH(&parser->pending, item);
    }
    if (!close_container(parser, type, first, value))
        return false;
    if (type == TAG_LIST && value->count == 0 && like && like->type == TAG_LIST)
        value->item_type = like->item_type;
    return true;
}

bool snbt_read_value(SnbtParser *parser, const Tag *like, Tag *value)
{
    /* Room for a leaf such as int_array([1]) at the very bottom; the tree is measured later. */
    const uint32_t steps = parser->reader->source == SNBT_JSON ? 2 : 1; /* a type is one more */
    if (parser->depth >= steps * MAX_DEPTH + 4)
        return FAIL_AS(parser->error, ERROR_LIMIT, "tags are nested more than %d deep", MAX_DEPTH);
    parser->depth++;
    const bool ok = snbt_accept(parser, '{')   ? read_compound(parser, like, value)
                    : snbt_accept(parser, '[') ? read_sequence(parser, like, value)
                                               : snbt_read_leaf(parser, like, value);
    parser->depth--;
    return ok;
}

static bool read_end(SnbtParser *parser)
{
    snbt_skip_blanks(parser);
    return snbt_peek(parser) < 0 || snbt_expected(parser, "nothing after the value");
}

static bool finish(SnbtParser *parser, bool ok)
{
    if (!ok)
        error_locate(parser->error, parser->reader->text, parser->reader->at);
    buffer_free(&parser->pending);
    buffer_free(&parser->string);
    buffer_free(&parser->word);
    return ok && (!parser->reader->spans || buffer_ok(parser->reader->spans, parser->error));
}

bool snbt_read(SnbtReader *reader, const Tag *like, Tag *value, Error *error)
{
    SnbtParser parser = {reader, .error = error};
    return finish(&parser, snbt_read_value(&parser, like, value));
}

bool snbt_read_all(SnbtReader *reader, const Tag *like, Tag *value, Error *error)
{
    SnbtParser parser = {reader, .error = error};
    snbt_skip_lead_in(&parser);
    return finish(&parser, snbt_read_value(&parser, like, value) && read_end(&parser));
}

static bool read_root(SnbtReader *reader, Tag *root, Error *error)
{
    SnbtParser parser = {reader, .error = error};

    snbt_skip_lead_in(&parser);
    snbt_skip_blanks(&parser);
    const size_t start = reader->at;
    const bool is_named =
        snbt_read_text(&parser, "a name", &(Bytes){0}) && snbt_accept(&parser, ':');
    reader->at = start;
    const uint32_t number = start_span(&parser, 0, 0);
    return finish(&parser, (is_named ? read_entry(&parser, number, NULL, 0, root)
                                     : read_spanned(&parser, number, (Bytes){0}, NULL, root)) &&
                               read_end(&parser));
}

/* A file may show that it is FTB's only after a word whose meaning depends on that. */
bool snbt_read_root(SnbtReader *reader, Tag *root, Error *error)
{
    const SnbtReader fresh = *reader;
    const bool ok = read_root(reader, root, error);

    if (!ok || !reader->depends_on_ftb || !reader->saw_ftb)
        return ok;
    *reader = fresh;
    reader->saw_ftb = true;
    if (reader->spans)
        buffer_clear(reader->spans);
    return read_root(reader, root, error);
}
