#include "format/json/json.h"

#include "base/number.h"
#include "model/scalar.h"

typedef struct {
    Arena *arena;
    uint32_t depth;
    Error *error;
} Reader;

static bool find_type(Bytes name, TagType *type)
{
    for (unsigned id = 0; id < TAG_TYPE_LIMIT; id++) {
        *type = (TagType)id;
        if (typed_json_type_name(*type) && bytes_are(name, typed_json_type_name(*type)))
            return true;
    }
    return false;
}

static bool starts_with_own_key(Bytes text)
{
    Bytes rest = text;
    return bytes_are(bytes_trim(bytes_split(&rest, '"')), "{") &&
           bytes_fit_any_pattern(bytes_split(&rest, '"'), bytes_of("type name value"));
}

/* JSON with a slip in it counts, so that the error is about that. */
bool typed_json_detect(Bytes input)
{
    enum { SAMPLED_SIZE = 256 };
    Buffer text = {0};
    Arena arena = {0};
    Tag json;

    text_file_decode(&text, bytes_slice(input, 0, MIN(input.size, (size_t)SAMPLED_SIZE)),
                     &(TextForm){0}, &(Error){0});
    bool is_typed = starts_with_own_key(buffer_bytes(&text));
    buffer_clear(&text);
    if (is_typed)
        text_file_decode(&text, input, &(TextForm){0}, &(Error){0});
    if (is_typed && json_parse(&arena, buffer_bytes(&text), &json, &(Error){0})) {
        const Tag *type = tag_lookup_as(&json, "type", TAG_STRING);
        is_typed = type && tag_lookup(&json, "value") && find_type(tag_bytes(type), &(TagType){0});
    } else {
        is_typed = is_typed && json_detect(buffer_bytes(&text));
    }
    arena_free(&arena);
    buffer_free(&text);
    return is_typed;
}

static bool read_text(const Reader *reader, const Tag *json, Tag *string)
{
    const Tag *hex = tag_lookup_as(json, "bytes", TAG_STRING);

    if (!hex && (json->type != TAG_STRING || json_is_number(json)))
        return FAIL(reader->error, "expected a string");
    if (!(hex ? scalar_parse(reader->arena, TAG_IMAGE, tag_bytes(hex), (Dialect){0}, string,
                             reader->error)
              : tag_make_bytes(reader->arena, TAG_STRING, tag_bytes(json), string, reader->error)))
        return false;
    string->type = TAG_STRING;
    return string->count <= MAX_STRING_SIZE ||
           FAIL(reader->error, "a string of %u bytes is too long; the limit is %d", string->count,
                MAX_STRING_SIZE);
}

/* The low half may be signed or not. */
static bool read_halves(const Reader *reader, const Tag *json, Tag *number)
{
    uint64_t bits = 0;

    for (uint32_t i = 0; i < 2; i++) {
        int64_t half = 0;
        if (json->count != 2 || !json_is_number(tag_item(json, i)) ||
            !number_parse_integer(tag_bytes(tag_item(json, i)), &half) || half < INT32_MIN ||
            half > UINT32_MAX)
            return FAIL(reader->error, "a long is [HIGH, LOW], with 32 bits in each");
        bits = bits << 32 | (uint32_t)half;
    }
    *number = tag_from_bits(TAG_LONG, bits);
    return true;
}

static bool read_scalar(const Reader *reader, const Tag *json, TagType type, Tag *value)
{
    if (type == TAG_LONG && json->type == TAG_LIST)
        return read_halves(reader, json, value);
    if (json->type != TAG_STRING && !json->is_boolean)
        return FAIL(reader->error, "expected a value of type %s", typed_json_type_name(type));
    return scalar_parse(reader->arena, type,
                        json->is_boolean ? bytes_of(json->integer ? "1" : "0") : tag_bytes(json),
                        (Dialect){0}, value, reader->error);
}

static bool read_type(const Reader *reader, const Tag *json, TagType *type, const Tag **value)
{
    const Tag *name = tag_lookup_as(json, "type", TAG_STRING);
    int64_t id = 0;

    *value = tag_lookup(json, "value");
    if (!name || !*value)
        return FAIL(reader->error, "expected an object with a \"type\" and a \"value\"");
    if (json_is_number(name) && number_parse_integer(tag_bytes(name), &id) && id >= 0 &&
        id < TAG_TYPE_LIMIT)
        *type = (TagType)id;
    else if (!find_type(tag_bytes(name), type))
        return FAIL(reader->error, "there is no type '%.*s'", BYTES_ARGS(tag_bytes(name)));
    return true;
}

static bool read_value(Reader *reader, const Tag *json, TagType type, Tag *value);

/* It has the name that it states, or else its key. */
static bool read_tag(Reader *reader, const Tag *json, Tag *tag)
{
    const Tag *stated = json->name_size == 0 ? tag_lookup(json, "name") : NULL;
    const Tag *value = NULL;
    TagType type = TAG_END;
    Tag name = {.type = TAG_STRING};

    return (!stated || read_text(reader, stated, &name)) &&
           read_type(reader, json, &type, &value) && read_value(reader, value, type, tag) &&
           tag_copy_name(reader->arena, tag, stated ? tag_bytes(&name) : tag_name(json),
                         reader->error);
}

static bool read_children(Reader *reader, const Tag *json, TagType type, TagType item_type,
                          Tag *value)
{
    Buffer items = {0};
    bool ok = json->type == TAG_LIST || (json->type == TAG_COMPOUND && type == TAG_COMPOUND) ||
              FAIL(reader->error, "expected %s", type == TAG_COMPOUND ? "an object" : "an array");

    for (uint32_t i = 0; ok && i < json->count; i++) {
        const Tag *child = tag_item(json, i);
        Tag item = {0};
        ok = type == TAG_COMPOUND ? read_tag(reader, child, &item)
                                  : read_value(reader, child, item_type, &item);
        if (!ok && reader->error->kind == ERROR_INVALID && json->type == TAG_COMPOUND)
            error_prefix(reader->error, "%.*s", BYTES_ARGS(tag_name(child)));
        else if (!ok && reader->error->kind == ERROR_INVALID)
            error_prefix(reader->error, "item %u", i);
        BUFFER_PUSH(&items, item);
    }
    ok = ok && buffer_ok(&items, reader->error) &&
         tag_make_container(reader->arena, type, BUFFER_ITEMS(&items, Tag), json->count, value,
                            reader->error);
    value->item_type = type == TAG_LIST ? (uint8_t)item_type : 0;
    buffer_free(&items);
    return ok;
}

static bool read_value(Reader *reader, const Tag *json, TagType type, Tag *value)
{
    const TagKind kind = type_info(type)->kind;
    TagType item_type = type_info(type)->element;

    if (kind == KIND_NONE || !typed_json_type_name(type))
        return FAIL(reader->error, "no tag can be of type %s", type_name(type));
    if (type == TAG_STRING)
        return read_text(reader, json, value);
    if (kind < KIND_ARRAY)
        return read_scalar(reader, json, type, value);
    if (kind >= KIND_LIST && reader->depth == MAX_DEPTH)
        return FAIL_AS(reader->error, ERROR_LIMIT, "tags are nested more than %d deep", MAX_DEPTH);
    reader->depth++;
    const bool ok = (type != TAG_LIST || read_type(reader, json, &item_type, &json)) &&
                    read_children(reader, json, type, item_type, value);
    reader->depth--;
    return ok;
}

bool typed_json_read(Document *document, Bytes input, const ReadOptions *options, Fit fit,
                     Error *error)
{
    (void)options, (void)fit;
    Buffer text = {0};
    Arena arena = {0};
    Tag json;
    const bool ok = text_file_decode(&text, input, &document->storage->text.form, error) &&
                    json_parse(&arena, buffer_bytes(&text), &json, error) &&
                    read_tag(&(Reader){&document->arena, .error = error}, &json, &document->root);

    document->text = TEXT_UTF8;
    document->is_extended = tag_int(ok && tag_survey(&document->root).has_extended);
    arena_free(&arena);
    buffer_free(&text);
    return ok;
}
