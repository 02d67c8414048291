/* A block with its properties, as palettes hold it and as people type it. */
#ifndef NBEDIT_GAME_BLOCK_STATE_H
#define NBEDIT_GAME_BLOCK_STATE_H

#include "base/buffer.h"
#include "model/tag.h"

#define GAME_NAMESPACE "minecraft:"

/* It borrows everything. */
typedef struct {
    Bytes name;
    const Tag *properties; /* Java's are strings; Bedrock's also bytes and ints */
    uint32_t property_count;
    const Tag *stored; /* the palette's entry that it was read from, or NULL */
} BlockState;

extern const BlockState air_state;

/* Without the game's namespace; a mod's stays. */
static inline Bytes block_short_name(Bytes name)
{
    return bytes_start_with(name, GAME_NAMESPACE) ? bytes_from(name, strlen(GAME_NAMESPACE)) : name;
}

/* Without any namespace. */
Bytes block_bare_name(Bytes name);

bool block_is_air(Bytes name);

/* From an entry of a palette, of any version or edition. False if it has no name. */
bool block_state_of_tag(const Tag *entry, BlockState *state);

/* From "name" or "name[key=value,...]", which it borrows. The properties are strings. */
bool block_state_of_text(Arena *arena, Bytes text, BlockState *state, Error *error);

/* The same for what a person typed: the name is checked, and gets the game's namespace. */
bool block_state_parse(Arena *arena, Bytes text, const BlockState *replaced, BlockState *state,
                       Error *error);

/* Only one that replaces a pattern can have any, and then as many as that has. */
static inline bool block_has_stars(const BlockState *state)
{
    return bytes_find(state->name, bytes_of("*")) != SIZE_MAX;
}

/* Appends `wanted` with each * as what that of `pattern` stands for in `name`, which fits it. */
void block_fill_stars(Buffer *out, Bytes wanted, Bytes pattern, Bytes name);

/* The same, but the name may have * in it. */
bool block_pattern_parse(Arena *arena, Bytes text, BlockState *pattern, Error *error);

/* NULL if it is left out. */
const Tag *block_property(const BlockState *state, Bytes key);

typedef struct {
    char text[24];
} PropertyRoom;

/* A number is spelt in `room`. */
Bytes block_property_text(const Tag *property, PropertyRoom *room);

/* 1 and 0 also stand for true and false. */
bool block_values_equal(Bytes a, Bytes b);

typedef enum { PROPERTIES_AS_STORED, PROPERTIES_SORTED } PropertyOrder;

/* Appends "name[key=value,...]", safe for a terminal. */
void block_state_put(Buffer *out, const BlockState *state, PropertyOrder order);

#endif
