/* Plain JSON has no types, so it takes those of what it replaces. */
#include "format/json/json.h"

#include "base/number.h"
#include "model/scalar.h"

#include <math.h>

typedef struct {
    Arena *arena;
    Dialect dialect;
    Error *error;
} Maker;

/* What a value replaces. Either may be NULL. */
typedef struct {
    const Tag *own;
    const Tag *list; /* that holds it, whose other items may have a key that it lacks */
} Model;

static bool make_value(const Maker *maker, const Tag *json, Model model, Tag *value);

/* jq may pass a long through a double, and print 17 digits of it. */
static bool is_rounded_from(Bytes token, const Tag *old)
{
    enum { DOUBLE_DIGITS = 17 };
    size_t digits = 0;
    size_t significant = 0;
    double real = 0;

    for (size_t i = 0; i < token.size && to_lower(token.data[i]) != 'e'; i++) {
        digits += is_digit(token.data[i]);
        significant = is_one_of(token.data[i], "123456789") ? digits : significant;
    }
    return tag_kind(old) == KIND_INTEGER && significant <= DOUBLE_DIGITS &&
           number_parse_real(token, PRECISION_DOUBLE, &real) && fabs(real) >= 0x1p53 &&
           real == tag_real(old);
}

static bool is_exported_from(const Maker *maker, const Tag *json, const Tag *old)
{
    if (json_is_number(json) || old->type != TAG_STRING)
        return json_is_number(json) ? is_rounded_from(tag_bytes(json), old)
                                    : tag_kind(old) == KIND_REAL && isnan(tag_real(old)) &&
                                          bytes_are(tag_bytes(json), "NaN");
    Buffer both[2] = {{0}};
    json_put_string(&both[0], tag_bytes(json), TEXT_UTF8);
    json_put_string(&both[1], tag_bytes(old), maker->dialect.text);
    const bool is_same =
        !both[0].failed && bytes_equal(buffer_bytes(&both[0]), buffer_bytes(&both[1]));
    buffer_free(&both[0]);
    buffer_free(&both[1]);
    return is_same;
}

static TagType type_of_number(Bytes token)
{
    int64_t number = 0;
    if (!number_parse_integer(token, &number))
        return TAG_DOUBLE;
    return number >= INT32_MIN && number <= INT32_MAX ? TAG_INT : TAG_LONG;
}

static bool make_leaf(const Maker *maker, const Tag *json, const Tag *like, Tag *value)
{
    const TextEncoding text = maker->dialect.text;

    if (json->is_boolean)
        return scalar_parse(maker->arena, like ? like->type : TAG_BYTE,
                            bytes_of(json->integer ? "true" : "false"), maker->dialect, value,
                            maker->error);
    if (like && is_exported_from(maker, json, like))
        return tag_copy(maker->arena, like, text, text, value, maker->error);
    if (!json_is_number(json) && (!like || like->type == TAG_STRING))
        return tag_copy(maker->arena, json, TEXT_UTF8, text, value, maker->error);
    return scalar_parse(maker->arena, like ? like->type : type_of_number(tag_bytes(json)),
                        tag_bytes(json), maker->dialect, value, maker->error);
}

static const Tag *find_entry(Model model, Bytes name, uint32_t index)
{
    enum { MOST_LOOKED_AT = 64 };
    const Tag *own = model.own;
    const Tag *found =
        own && index < own->count && bytes_equal(tag_name(tag_item(own, index)), name)
            ? tag_item(own, index)
            : tag_child(own, name);

    for (uint32_t i = 0;
         !found && model.list && i < MIN(model.list->count, (uint32_t)MOST_LOOKED_AT); i++)
        found = tag_child(tag_item(model.list, i), name);
    return found;
}

static bool make_entry(const Maker *maker, const Tag *json, Model parent, uint32_t index,
                       Tag *entry)
{
    Tag key = {0};

    tag_set_name(&key, tag_name(json));
    key.type = TAG_BYTE;
    if (!tag_copy(maker->arena, &key, TEXT_UTF8, maker->dialect.text, &key, maker->error) ||
        !make_value(maker, json, (Model){find_entry(parent, tag_name(&key), index), NULL}, entry))
        return FAIL_WITHIN(maker->error, "%.*s", BYTES_ARGS(tag_name(json)));
    tag_set_name(entry, tag_name(&key));
    return true;
}

/* TAG_END unless all are numbers. */
static TagType widest_number(const Tag *array)
{
    TagType widest = TAG_END;
    for (uint32_t i = 0; i < array->count; i++) {
        if (!json_is_number(tag_item(array, i)))
            return TAG_END;
        widest = MAX(widest, type_of_number(tag_bytes(tag_item(array, i))));
    }
    return widest;
}

/* `usual` is the type for an item that replaces none. */
static bool make_item(const Maker *maker, const Tag *json, const Tag *like, uint32_t index,
                      TagType usual, Tag *item)
{
    const bool has_items = like && like->count > 0;
    Tag old =
        has_items ? tag_element(like, MIN(index, like->count - 1)) : (Tag){.type = (uint8_t)usual};
    const Tag *inner = tag_unwrap(&old);

    if (inner && json->type != TAG_COMPOUND)
        old = *inner;
    const Model model = {old.type != TAG_END ? &old : NULL,
                         like && tag_has_items(like) ? like : NULL};
    return make_value(maker, json, model, item) || FAIL_WITHIN(maker->error, "item %u", index);
}

static bool make_container(const Maker *maker, const Tag *json, Model model, Tag *value)
{
    const TagType type = model.own ? model.own->type : json->type;
    const TagType stated = model.own ? tag_element_type(model.own) : TAG_END;
    const TagType usual = type_info(stated)->kind != KIND_NONE ? stated : widest_number(json);
    Buffer items = {0};
    bool ok = true;

    for (uint32_t i = 0; ok && i < json->count; i++) {
        Tag item = {0};
        ok = type == TAG_COMPOUND ? make_entry(maker, tag_item(json, i), model, i, &item)
                                  : make_item(maker, tag_item(json, i), model.own, i, usual, &item);
        BUFFER_PUSH(&items, item);
    }
    ok = ok && buffer_ok(&items, maker->error) &&
         (type != TAG_LIST ||
          tag_wrap_if_mixed(maker->arena, BUFFER_ITEMS(&items, Tag), json->count, maker->error)) &&
         tag_make_container(maker->arena, type, BUFFER_ITEMS(&items, Tag), json->count, value,
                            maker->error);
    if (ok && type == TAG_LIST && json->count == 0)
        value->item_type = (uint8_t)stated;
    buffer_free(&items);
    return ok;
}

static bool fits(const Tag *json, const Tag *like)
{
    if (json->type == TAG_COMPOUND || json->type == TAG_LIST)
        return json->type == TAG_COMPOUND ? like->type == TAG_COMPOUND : tag_is_sequence(like);
    if (json->is_boolean || json_is_number(json))
        return type_is_number(like->type);
    return tag_kind(like) < KIND_ARRAY;
}

static bool make_value(const Maker *maker, const Tag *json, Model model, Tag *value)
{
    if (json->type == TAG_END)
        return FAIL(maker->error, "NBT has no null; remove the key instead");
    if (model.own && !fits(json, model.own))
        return FAIL(maker->error, "this does not fit the type %s; retype changes a tag's type",
                    type_name(model.own->type));
    return tag_has_items(json) ? make_container(maker, json, model, value)
                               : make_leaf(maker, json, model.own, value);
}

bool json_make_like(Arena *arena, const Tag *json, const Tag *like, Dialect dialect, Tag *value,
                    Error *error)
{
    if (tag_survey(json).depth > MAX_DEPTH)
        return FAIL_AS(error, ERROR_LIMIT, "tags are nested more than %d deep", MAX_DEPTH);
    return make_value(
        &(Maker){arena, dialect, error}, json,
        (Model){like && like->type != TAG_END && like->type != TAG_SEALED ? like : NULL, NULL},
        value);
}
