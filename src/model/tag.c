#include "model/tag.h"

#include <stdlib.h>

_Static_assert(sizeof(Tag) <= 32, "memory use and speed depend on the size of a tag");

Tag tag_from_real(TagType type, double value)
{
    Tag tag = {.type = (uint8_t)type};
    if (type == TAG_FLOAT) {
        const float narrow = (float)value;
        uint32_t bits = 0;
        memcpy(&bits, &narrow, sizeof bits);
        tag.bits = bits;
    } else {
        memcpy(&tag.bits, &value, sizeof value);
    }
    return tag;
}

double tag_real(const Tag *tag)
{
    if (tag->type == TAG_FLOAT) {
        const uint32_t bits = (uint32_t)tag->bits;
        float value = 0;
        memcpy(&value, &bits, sizeof value);
        return (double)value;
    }
    if (tag->type == TAG_DOUBLE) {
        double value = 0;
        memcpy(&value, &tag->bits, sizeof value);
        return value;
    }
    return type_table[tag->type].is_unsigned ? (double)tag->bits : (double)tag->integer;
}

Tag tag_element(const Tag *sequence, uint32_t index)
{
    if (tag_has_items(sequence))
        return *tag_item(sequence, index);
    const size_t width = tag_stride(sequence);
    return tag_from_bits(tag_element_type(sequence),
                         load_big(sequence->data + index * width, width));
}

Tag *tag_child(const Tag *tag, Bytes name)
{
    if (!tag || tag->type != TAG_COMPOUND)
        return NULL;
    Tag *entries = tag_items(tag);
    for (uint32_t i = tag->count; i-- > 0;)
        if (bytes_equal(tag_name(&entries[i]), name))
            return &entries[i];
    return NULL;
}

Tag *tag_lookup(const Tag *tag, const char *keys)
{
    Bytes rest = bytes_of(keys);
    Tag *found = tag_child(tag, bytes_split(&rest, '.'));
    while (found && rest.size > 0)
        found = tag_child(found, bytes_split(&rest, '.'));
    return found;
}

Tag *tag_unwrap(const Tag *item)
{
    const Tag *inner = item;
    while (inner->type == TAG_COMPOUND && inner->count == 1 && tag_item(inner, 0)->name_size == 0)
        inner = tag_items(inner);
    return inner != item && inner->type != TAG_COMPOUND ? tag_items(item) : NULL;
}

bool tag_needs_wrapper(const Tag *value)
{
    return value->type != TAG_COMPOUND || tag_unwrap(value);
}

bool tag_wrap(Arena *arena, Tag *value, Error *error)
{
    Tag inner = *value;
    inner.name_size = 0;
    return tag_make_container(arena, TAG_COMPOUND, &inner, 1, value, error);
}

/* A wrapper has the origin of what it holds. */
bool tag_wrap_if_mixed(Arena *arena, Tag *items, size_t count, Error *error)
{
    bool is_mixed = false;

    for (size_t i = 1; i < count; i++)
        is_mixed |= items[i].type != items[0].type;
    for (size_t i = 0; is_mixed && i < count; i++) {
        const uint32_t origin = items[i].origin;
        if (tag_needs_wrapper(&items[i]) && !tag_wrap(arena, &items[i], error))
            return false;
        tag_set_origin(&items[i], origin);
    }
    return true;
}

bool tag_make_bytes(Arena *arena, TagType type, Bytes bytes, Tag *tag, Error *error)
{
    if (bytes.size > MAX_COUNT)
        return FAIL_AS(error, ERROR_LIMIT, "a value cannot be larger than 2 GiB");
    *tag = (Tag){.type = (uint8_t)type, .data = arena_copy(arena, bytes)};
    tag->count = (uint32_t)(bytes.size / tag_stride(tag));
    return tag->data || FAIL_MEMORY(error);
}

bool tag_copy_name(Arena *arena, Tag *tag, Bytes name, Error *error)
{
    if (name.size > MAX_STRING_SIZE)
        return FAIL(error, "a key of %zu bytes is too long; the limit is %d", name.size,
                    MAX_STRING_SIZE);
    tag_set_name(tag, (Bytes){name.size ? arena_copy(arena, name) : NULL, name.size});
    return tag->name || name.size == 0 || FAIL_MEMORY(error);
}

bool tag_make_container(Arena *arena, TagType type, const Tag *items, size_t count, Tag *tag,
                        Error *error)
{
    if (count > MAX_COUNT)
        return FAIL_AS(error, ERROR_LIMIT, "too many items");
    Tag made = {.type = (uint8_t)type, .count = (uint32_t)count};
    const size_t stride = tag_stride(&made);
    made.data = arena_alloc_array(arena, count, stride);
    if (!made.data)
        return FAIL_MEMORY(error);
    if (type == TAG_LIST && count > 0)
        made.item_type = items[0].type;
    for (size_t i = 0; i < count; i++) {
        if (tag_has_items(&made))
            *tag_item(&made, i) = items[i];
        else
            store_big(made.data + i * stride, stride, items[i].bits);
    }
    *tag = made;
    return true;
}

typedef struct {
    Arena *arena;
    TextEncoding from;
    TextEncoding to;
    Buffer text;
    Error *error;
} Copier;

static Bytes converted(Copier *copier, Bytes text)
{
    copier->text.size = 0;
    text_convert(&copier->text, text, copier->from, copier->to);
    return buffer_bytes(&copier->text);
}

static bool copy_tag(Copier *copier, const Tag *source, Tag *copy)
{
    const TagType type = source->type;
    *copy = (Tag){.type = source->type, .bits = source->bits};
    if (type == TAG_SEALED)
        return FAIL(copier->error, "a chunk that has not been read cannot be copied");
    if (tag_has_items(source)) {
        if (!tag_make_container(copier->arena, type, tag_items(source), source->count, copy,
                                copier->error))
            return false;
        for (uint32_t i = 0; i < source->count; i++)
            if (!copy_tag(copier, tag_item(source, i), tag_item(copy, i)))
                return false;
    } else if (!type_is_number(type)) {
        const Bytes bytes =
            type == TAG_STRING ? converted(copier, tag_bytes(source)) : tag_bytes(source);
        if (!tag_make_bytes(copier->arena, type, bytes, copy, copier->error))
            return false;
    }
    copy->item_type = source->item_type;
    copy->is_boolean = source->is_boolean;
    return tag_copy_name(copier->arena, copy, converted(copier, tag_name(source)), copier->error);
}

bool tag_copy(Arena *arena, const Tag *source, TextEncoding from, TextEncoding to, Tag *copy,
              Error *error)
{
    Copier copier = {arena, from, to, {0}, error};
    const Tag original = *source; /* `copy` may be `source` */
    const bool ok = copy_tag(&copier, &original, copy) && buffer_ok(&copier.text, error);
    buffer_free(&copier.text);
    return ok;
}

static int compare_entries(const void *left, const void *right)
{
    const Tag *a = *(const Tag *const *)left;
    const Tag *b = *(const Tag *const *)right;
    const int order = bytes_compare(tag_name(a), tag_name(b));
    return order ? order : (a > b) - (a < b);
}

bool tag_find_shadowed(const Tag *compound, bool *is_shadowed, Error *error)
{
    enum { FEW = 48 };
    const uint32_t count = compound->count;

    if (count <= FEW) {
        for (uint32_t i = 0; i < count; i++)
            is_shadowed[i] =
                tag_child(compound, tag_name(tag_item(compound, i))) != tag_item(compound, i);
        return true;
    }
    const Tag **sorted = calloc(count, sizeof(const Tag *));
    if (!sorted)
        return FAIL_MEMORY(error);
    for (uint32_t i = 0; i < count; i++)
        sorted[i] = tag_item(compound, i);
    qsort(sorted, count, sizeof(const Tag *), compare_entries);
    for (uint32_t i = 0; i < count; i++)
        is_shadowed[sorted[i] - tag_items(compound)] =
            i + 1 < count && bytes_equal(tag_name(sorted[i]), tag_name(sorted[i + 1]));
    free(sorted);
    return true;
}

bool tag_is_mixed_list(const Tag *list)
{
    TagType first = TAG_END;
    for (uint32_t i = 0;
         list->type == TAG_LIST && list->item_type == TAG_COMPOUND && i < list->count; i++) {
        const Tag *inner = tag_unwrap(tag_item(list, i));
        const TagType type = inner ? inner->type : TAG_COMPOUND;
        if (i > 0 && type != first)
            return true;
        first = type;
    }
    return false;
}
