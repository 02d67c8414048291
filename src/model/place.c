#include "model/place.h"

#include "base/number.h"

const Place *place_ancestor(const Place *place, uint32_t depth)
{
    while (place->depth > depth)
        place = place->parent;
    return place;
}

bool place_is_within(const Place *inner, const Place *outer)
{
    inner = place_ancestor(inner, outer->depth);
    if (inner->depth != outer->depth)
        return false;
    return !outer->parent ||
           (inner->parent->tag == outer->parent->tag && inner->index == outer->index);
}

bool place_trail(Arena *arena, const Place *place, Trail *trail, Error *error)
{
    uint32_t *indices = arena_alloc_array(arena, place->depth, sizeof *indices);
    if (!indices)
        return FAIL_MEMORY(error);
    *trail = (Trail){indices, place->depth};
    for (; place->parent; place = place->parent)
        indices[place->depth - 1] = place->index;
    return true;
}

/* Leaves out whatever a path, a command line or an option could take for its own. */
static bool is_bare_key(Bytes key)
{
    for (size_t i = 0; i < key.size; i++) {
        const int c = key.data[i];
        if (!is_letter(c) && !is_digit(c) && !is_one_of(c, i > 0 ? "_-+:,/" : "_-+"))
            return false;
    }
    return key.size > 0 && (key.data[0] != '-' || is_digit(bytes_at(key, 1)));
}

void place_put_key(Buffer *out, Bytes key, TextEncoding encoding)
{
    if (is_bare_key(key))
        buffer_put_bytes(out, key);
    else
        text_put_quoted(out, key, encoding,
                        text_is_canonical(key, encoding) ? QUOTE_DOUBLE : QUOTE_EXACT);
}

void place_put_path(Buffer *out, const Place *place, TextEncoding encoding)
{
    if (!place->parent) {
        buffer_put(out, '/');
        return;
    }
    if (place->depth > 1)
        place_put_path(out, place->parent, encoding);
    if (place->parent->tag->type == TAG_COMPOUND) {
        if (place->depth > 1)
            buffer_put(out, '.');
        place_put_key(out, tag_name(place->tag), encoding);
    } else {
        buffer_put(out, '[');
        number_put_unsigned(out, place->index);
        buffer_put(out, ']');
    }
}

bool place_blame(const Place *place, TextEncoding encoding, Error *error)
{
    if (!place->parent)
        return false;
    Buffer path = {0};
    place_put_path(&path, place, encoding);
    error_prefix(error, "%s", buffer_string(&path));
    buffer_free(&path);
    return false;
}
