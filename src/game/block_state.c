#include "game/block_state.h"

#include "base/text.h"

#include <inttypes.h>
#include <stdio.h>

#define AIR GAME_NAMESPACE "air"

enum { MOST_SORTED = 64 };

const BlockState air_state = {{(const uint8_t *)AIR, sizeof AIR - 1}};

Bytes block_bare_name(Bytes name)
{
    return bytes_from(name, bytes_find(name, bytes_of(":")) + 1); /* SIZE_MAX wraps to 0 */
}

bool block_is_air(Bytes name)
{
    name = block_short_name(name);
    return bytes_are(name, "air") || bytes_are(name, "cave_air") || bytes_are(name, "void_air");
}

bool block_state_of_tag(const Tag *entry, BlockState *state)
{
    const Tag *inner = tag_unwrap(entry);
    const Tag *name = inner ? inner : entry;

    *state = (BlockState){.stored = name};
    for (uint32_t i = 0; !inner && entry->type == TAG_COMPOUND && i < entry->count; i++) {
        const Tag *child = tag_item(entry, i);
        const Bytes key = tag_name(child);
        if (bytes_are(key, "Name") || bytes_are(key, "name") || bytes_are(key, "id")) {
            name = child;
        } else if (child->type == TAG_COMPOUND &&
                   (bytes_are(key, "Properties") || bytes_are(key, "properties") ||
                    bytes_are(key, "states"))) {
            state->properties = tag_items(child);
            state->property_count = child->count;
        } else if (bytes_are(key, "val") && !tag_lookup(entry, "states")) { /* Bedrock, to 1.12 */
            state->properties = child;
            state->property_count = 1;
        }
    }
    state->name = name->type == TAG_STRING ? tag_bytes(name) : (Bytes){0};
    return state->name.size > 0;
}

/* Bedrock's commands put quotes around keys and values. */
static Bytes unquote(Bytes word)
{
    word = bytes_trim(word);
    return word.size >= 2 && word.data[0] == '"' && bytes_end_with(word, "\"")
               ? bytes_slice(word, 1, word.size - 1)
               : word;
}

bool block_state_of_text(Arena *arena, Bytes text, BlockState *state, Error *error)
{
    Bytes rest = text;
    size_t most = 1;

    *state = (BlockState){.name = bytes_trim(bytes_split(&rest, '['))};
    if (state->name.size == 0 || text.size > MAX_STRING_SIZE ||
        (bytes_find(text, bytes_of("[")) != SIZE_MAX && !bytes_end_with(rest, "]")))
        return FAIL(error, "a block is NAME or NAME[KEY=VALUE,...], not '%.*s'", BYTES_ARGS(text));
    if (rest.size == 0)
        return true;
    rest = bytes_trim(bytes_slice(rest, 0, rest.size - 1));
    for (size_t i = 0; i < rest.size; i++)
        most += rest.data[i] == ',';
    Tag *properties = arena_alloc_array(arena, most, sizeof *properties);
    if (!properties)
        return FAIL_MEMORY(error);
    for (state->properties = properties; rest.size > 0; properties++, state->property_count++) {
        Bytes value = bytes_split(&rest, ',');
        const Bytes key = unquote(bytes_split(&value, '='));
        if (key.size == 0 || unquote(value).size == 0)
            return FAIL(error, "each property of '%.*s' must be KEY=VALUE", BYTES_ARGS(text));
        if (!tag_make_bytes(arena, TAG_STRING, unquote(value), properties, error))
            return false;
        tag_set_name(properties, key);
    }
    return true;
}

static bool check_word(Bytes word, const char *more, Error *error)
{
    for (size_t i = 0; i < word.size; i++)
        if (!is_letter(word.data[i]) && !is_digit(word.data[i]) &&
            !is_one_of(word.data[i], "_.-:/") && !is_one_of(word.data[i], more))
            return FAIL(error, "'%.*s' cannot be part of a block; a name is such as oak_planks",
                        BYTES_ARGS(word));
    return true;
}

static bool parse(Arena *arena, Bytes text, const char *in_name, const char *in_values,
                  BlockState *state, Error *error)
{
    if (!block_state_of_text(arena, text, state, error) || !check_word(state->name, in_name, error))
        return false;
    for (uint32_t i = 0; i < state->property_count; i++) {
        const Tag *property = &state->properties[i];
        if (!check_word(tag_name(property), "", error) ||
            !check_word(tag_bytes(property), in_values, error))
            return false;
        if (block_property(state, tag_name(property)) != property)
            return FAIL(error, "%.*s is given twice", BYTES_ARGS(tag_name(property)));
    }
    return true;
}

bool block_pattern_parse(Arena *arena, Bytes text, BlockState *pattern, Error *error)
{
    return parse(arena, text, "*", "*", pattern, error);
}

static size_t count_stars(Bytes name)
{
    size_t count = 0;
    for (size_t i = 0; i < name.size; i++)
        count += name.data[i] == '*';
    return count;
}

bool block_state_parse(Arena *arena, Bytes text, const BlockState *replaced, BlockState *state,
                       Error *error)
{
    Buffer name = {0};

    if (!parse(arena, text, replaced ? "*" : "", "", state, error))
        return false;
    if (replaced && block_has_stars(state) &&
        count_stars(state->name) != count_stars(replaced->name))
        return FAIL(error, "a * in the new name stands for one in the old, as in birch_* spruce_*");
    const Bytes bare = block_bare_name(state->name);
    if (bare.size == 0 || state->name.data[0] == ':' || block_bare_name(bare).size != bare.size)
        return FAIL(error, "a block's name is NAME or MOD:NAME, not '%.*s'",
                    BYTES_ARGS(state->name));
    buffer_puts(&name, bare.size == state->name.size ? GAME_NAMESPACE : "");
    for (size_t i = 0; i < state->name.size; i++)
        buffer_put(&name, to_lower(state->name.data[i]));
    state->name = (Bytes){name.failed ? NULL : arena_copy(arena, buffer_bytes(&name)), name.size};
    buffer_free(&name);
    return state->name.data || FAIL_MEMORY(error);
}

void block_fill_stars(Buffer *out, Bytes wanted, Bytes pattern, Bytes name)
{
    if (block_bare_name(pattern).size == pattern.size)
        name = block_bare_name(name);
    name = bytes_from(name, bytes_split(&pattern, '*').size);
    for (size_t stars = count_stars(wanted); stars > 0; stars--) {
        const Bytes fixed = bytes_split(&pattern, '*');
        const size_t size =
            MIN(stars == 1 ? name.size - fixed.size : bytes_find(name, fixed), name.size);
        buffer_put_bytes(out, bytes_split(&wanted, '*'));
        buffer_put_bytes(out, bytes_slice(name, 0, size));
        name = bytes_from(name, MIN(size + fixed.size, name.size));
    }
    buffer_put_bytes(out, wanted);
}

const Tag *block_property(const BlockState *state, Bytes key)
{
    for (uint32_t i = 0; i < state->property_count; i++)
        if (bytes_equal(tag_name(&state->properties[i]), key))
            return &state->properties[i];
    return NULL;
}

Bytes block_property_text(const Tag *property, PropertyRoom *room)
{
    if (tag_kind(property) != KIND_INTEGER)
        return property->type == TAG_STRING ? tag_bytes(property) : bytes_of("?");
    snprintf(room->text, sizeof room->text, "%" PRId64, property->integer);
    return bytes_of(room->text);
}

static Bytes as_digit(Bytes value)
{
    return bytes_are(value, "true")    ? bytes_of("1")
           : bytes_are(value, "false") ? bytes_of("0")
                                       : value;
}

bool block_values_equal(Bytes a, Bytes b)
{
    return bytes_equal(as_digit(a), as_digit(b));
}

void block_state_put(Buffer *out, const BlockState *state, PropertyOrder order)
{
    const bool sorts = order == PROPERTIES_SORTED && state->property_count <= MOST_SORTED;
    const Tag *sorted[MOST_SORTED];

    for (uint32_t i = 0; sorts && i < state->property_count; i++) {
        uint32_t at = i;
        for (;
             at > 0 && bytes_compare(tag_name(sorted[at - 1]), tag_name(&state->properties[i])) > 0;
             at--)
            sorted[at] = sorted[at - 1];
        sorted[at] = &state->properties[i];
    }
    text_put_safe(out, state->name, TEXT_UTF8);
    for (uint32_t i = 0; i < state->property_count; i++) {
        const Tag *property = sorts ? sorted[i] : &state->properties[i];
        buffer_put(out, i == 0 ? '[' : ',');
        text_put_safe(out, tag_name(property), TEXT_UTF8);
        buffer_put(out, '=');
        text_put_safe(out, block_property_text(property, &(PropertyRoom){{0}}), TEXT_UTF8);
        buffer_repeat(out, ']', i + 1 == state->property_count);
    }
}
