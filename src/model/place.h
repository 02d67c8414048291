/* Where a tag is. Tags do not know their parents, so whoever walks down keeps the way back. */
#ifndef NBEDIT_MODEL_PLACE_H
#define NBEDIT_MODEL_PLACE_H

#include "model/tag.h"

#include <assert.h>

/* Valid until children are added to, removed from or moved within one of its ancestors. */
typedef struct Place Place;
struct Place {
    const Place *parent; /* NULL for the root */
    Tag *tag;            /* NULL for an array's element, which is no tag: see place_value() */
    uint32_t index;      /* within the parent */
    uint32_t depth;
};

/* A place as indices from the root. It outlives edits, though it may then mean a neighbour. */
typedef struct {
    const uint32_t *indices;
    uint32_t depth;
} Trail;

/* In a compound or a list, whose children are tags. */
static inline Place place_item(const Place *parent, uint32_t index)
{
    return (Place){parent, tag_item(parent->tag, index), index, parent->depth + 1};
}

/* The same, or an element of an array. */
static inline Place place_child(const Place *parent, uint32_t index)
{
    return tag_has_items(parent->tag) ? place_item(parent, index)
                                      : (Place){parent, NULL, index, parent->depth + 1};
}

/* `child` must be one of the parent's items. */
static inline Place place_of_child(const Place *parent, const Tag *child)
{
    return place_item(parent, (uint32_t)(child - tag_items(parent->tag)));
}

/* The entry of that name, which `parent` must have. */
static inline Place place_of_key(const Place *parent, const char *key)
{
    return place_of_child(parent, tag_child(parent->tag, bytes_of(key)));
}

static inline Tag place_value(const Place *place)
{
    assert(place->tag || place->parent);
    return place->tag ? *place->tag : tag_element(place->parent->tag, place->index);
}

/* For a mixed list's item, what is inside its wrapper; else NULL. */
static inline const Tag *place_unwrap(const Place *place)
{
    const bool is_item = place->tag && place->parent && place->parent->tag->type == TAG_LIST;
    return is_item ? tag_unwrap(place->tag) : NULL;
}

/* The value as the game means it. */
static inline Tag place_meaning(const Place *place)
{
    const Tag *inner = place_unwrap(place);
    return inner ? *inner : place_value(place);
}

/* The ancestor at that depth, or the place itself when it is no deeper. */
const Place *place_ancestor(const Place *place, uint32_t depth);

/* Whether `inner` is `outer` or lies inside it. */
bool place_is_within(const Place *inner, const Place *outer);

bool place_trail(Arena *arena, const Place *place, Trail *trail, Error *error);

/* Appends the path from the root, as it can be typed back; "/" for the root itself. */
void place_put_path(Buffer *out, const Place *place, TextEncoding encoding);

/* Appends one key of a path, quoted when it has to be. */
void place_put_key(Buffer *out, Bytes key, TextEncoding encoding);

/* Puts the path in front of the error's message, and is false. */
bool place_blame(const Place *place, TextEncoding encoding, Error *error);

#endif
