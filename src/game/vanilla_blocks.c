#include "game/vanilla_blocks.h"

#include "base/nearest.h"
#include "base/number.h"
#include "game/text_table.h"
#include "game/version.h"

#include <inttypes.h>
#include <stdio.h>

typedef struct {
    int64_t came_after;
    int64_t went_before;
    bool shines;
    Bytes properties; /* "key=default|other,...", where the default may be empty */
    Bytes passing;    /* "key=default@after-before,...": defaults that only some releases have */
} VanillaBlock;

Bytes block_list(Edition edition)
{
    return edition == EDITION_JAVA ? java_blocks_text : bedrock_blocks_text;
}

Bytes block_list_take(Bytes *rest)
{
    Bytes line = bytes_split(rest, '\n');
    return bytes_split(&line, '\t');
}

static bool find_block(Edition edition, Bytes name, VanillaBlock *block)
{
    Bytes columns;

    *block = (VanillaBlock){0};
    if (!text_table_find(block_list(edition), block_short_name(name), &columns))
        return false;
    number_parse_integer(bytes_split(&columns, '\t'), &block->came_after);
    number_parse_integer(bytes_split(&columns, '\t'), &block->went_before);
    block->shines = bytes_are(bytes_split(&columns, '\t'), "1");
    block->properties = bytes_split(&columns, '\t');
    block->passing = columns;
    return true;
}

/* Empty if it has no such property. */
static Bytes find_values(const VanillaBlock *block, Bytes key)
{
    for (Bytes rest = block->properties; rest.size > 0;) {
        Bytes values = bytes_split(&rest, ',');
        if (bytes_equal(bytes_split(&values, '='), key))
            return values;
    }
    return (Bytes){0};
}

static Bytes value_of(Edition edition, const BlockState *state, Bytes key, PropertyRoom *room)
{
    const Tag *property = block_property(state, key);
    VanillaBlock block;

    if (property)
        return block_property_text(property, room);
    find_block(edition, state->name, &block);
    Bytes values = find_values(&block, key);
    return bytes_split(&values, '|');
}

static bool has_properties_of(Edition edition, const BlockState *state, const BlockState *other)
{
    for (uint32_t i = 0; i < other->property_count; i++) {
        const Tag *property = &other->properties[i];
        PropertyRoom rooms[2];
        const Bytes own = value_of(edition, state, tag_name(property), &rooms[0]);
        const Bytes wanted = block_property_text(property, &rooms[1]);
        if (!block_values_equal(own, wanted) && !(own.size > 0 && bytes_fit_pattern(own, wanted)))
            return false;
    }
    return true;
}

static bool name_fits(Bytes name, Bytes pattern)
{
    const Bytes wanted = block_short_name(pattern);
    const bool has_wildcard = memchr(pattern.data, '*', pattern.size);

    if (has_wildcard && !memchr(pattern.data, ':', pattern.size))
        return bytes_fit_pattern(block_bare_name(name), pattern);
    if (has_wildcard)
        return bytes_fit_pattern(name, pattern);
    name = block_short_name(name);
    if (name.size > wanted.size && is_digit(name.data[0]) && name.data[wanted.size] == ':')
        name.size = wanted.size; /* an id stands for all its variants */
    return name.size == wanted.size && bytes_fit_pattern(name, wanted);
}

bool block_fits(Edition edition, const BlockState *state, const BlockState *pattern)
{
    return name_fits(state->name, pattern->name) && has_properties_of(edition, state, pattern);
}

bool block_states_equal(Edition edition, const BlockState *a, const BlockState *b)
{
    return bytes_equal(block_short_name(a->name), block_short_name(b->name)) &&
           has_properties_of(edition, a, b) && has_properties_of(edition, b, a);
}

static Bytes last_word(Bytes name)
{
    size_t start = name.size;
    while (start > 0 && !is_one_of(name.data[start - 1], "_:"))
        start--;
    return bytes_from(name, start);
}

bool block_names_are_of_one_family(Edition edition, Bytes a, Bytes b)
{
    VanillaBlock first;
    VanillaBlock second;

    if (find_block(edition, a, &first) && find_block(edition, b, &second))
        return bytes_equal(a, b) ||
               (first.properties.size > 0 && bytes_equal(first.properties, second.properties));
    return bytes_equal(last_word(a), last_word(b)) &&
           (bytes_equal(a, b) || !bytes_are(last_word(a), "block"));
}

/* The line that fits, or NULL. A mod's block may have an entity of its own, whatever its name. */
static const uint8_t *find_entity_kind(Bytes name)
{
    for (Bytes rest = entity_kinds_text; bytes_start_with(name, GAME_NAMESPACE) && rest.size > 0;) {
        const Bytes line = bytes_split(&rest, '\n');
        if (bytes_fit_any_pattern(block_short_name(name), line))
            return line.data;
    }
    return NULL;
}

bool block_names_share_entity(Bytes a, Bytes b)
{
    const uint8_t *kind = find_entity_kind(a);
    return bytes_equal(a, b) || (kind && kind == find_entity_kind(b));
}

bool block_shines(const BlockState *state)
{
    const Tag *lit = block_property(state, bytes_of("lit"));
    VanillaBlock block;
    return lit ? bytes_are(block_property_text(lit, &(PropertyRoom){{0}}), "true")
               : find_block(EDITION_JAVA, state->name, &block) && block.shines;
}

/* Bedrock has bytes for true and false, and ints for numbers. */
static bool make_property(Arena *arena, Edition edition, const VanillaBlock *block, Bytes key,
                          Bytes value, Tag *property, Error *error)
{
    const bool is_flag = bytes_are(value, "true") || bytes_are(value, "false") ||
                         bytes_find(find_values(block, key), bytes_of("false")) != SIZE_MAX;
    int64_t number = 0;

    if (edition == EDITION_BEDROCK && is_flag)
        *property = tag_from_bits(TAG_BYTE, block_values_equal(value, bytes_of("1")));
    else if (edition == EDITION_BEDROCK && number_parse_integer(value, &number))
        *property = tag_from_bits(TAG_INT, (uint64_t)number);
    else if (!tag_make_bytes(arena, TAG_STRING, value, property, error))
        return false;
    return tag_copy_name(arena, property, key, error);
}

static bool add_property(Arena *arena, Edition edition, const VanillaBlock *block, Bytes key,
                         Bytes value, Buffer *properties, Error *error)
{
    Tag *all = BUFFER_ITEMS(properties, Tag);
    size_t at = BUFFER_COUNT(properties, Tag);
    Tag property;

    for (size_t i = 0; i < at; i++)
        if (bytes_equal(tag_name(&all[i]), key))
            return true;
    if (!make_property(arena, edition, block, key, value, &property, error))
        return false;
    BUFFER_PUSH(properties, property);
    if (!buffer_ok(properties, error))
        return false;
    for (all = BUFFER_ITEMS(properties, Tag);
         at > 0 && bytes_compare(tag_name(&all[at - 1]), key) > 0; at--)
        all[at] = all[at - 1];
    all[at] = property;
    return true;
}

static bool is_in_version(const VanillaBlock *block, int32_t version)
{
    return version < VERSION_1_13 || (version > block->came_after &&
                                      (block->went_before == 0 || version < block->went_before));
}

/* Empty if that version has no such property, or is not known. */
static Bytes find_passing_default(const VanillaBlock *block, Bytes key, int32_t version)
{
    for (Bytes rest = block->passing; version >= VERSION_1_13 && rest.size > 0;) {
        Bytes range = bytes_split(&rest, ',');
        const Bytes own_key = bytes_split(&range, '=');
        const Bytes usual = bytes_split(&range, '@');
        VanillaBlock span = {0};
        number_parse_integer(bytes_split(&range, '-'), &span.came_after);
        number_parse_integer(range, &span.went_before);
        if (bytes_equal(own_key, key) && is_in_version(&span, version))
            return usual;
    }
    return (Bytes){0};
}

bool block_complete(Arena *arena, Edition edition, int32_t version, const BlockState *wanted,
                    const BlockState *model, BlockState *state, Error *error)
{
    const BlockState *sources[] = {wanted, model};
    Buffer properties = {0};
    VanillaBlock block;
    Tag compound = {0};
    bool ok = true;

    find_block(edition, wanted->name, &block);
    for (size_t i = 0; i < COUNT_OF(sources); i++)
        for (uint32_t j = 0; ok && sources[i] && j < sources[i]->property_count; j++)
            ok = add_property(arena, edition, &block, tag_name(&sources[i]->properties[j]),
                              block_property_text(&sources[i]->properties[j], &(PropertyRoom){{0}}),
                              &properties, error);
    /* Java is known to fill in the defaults itself. */
    for (Bytes rest = block.properties; ok && edition == EDITION_BEDROCK && rest.size > 0;) {
        Bytes values = bytes_split(&rest, ',');
        const Bytes key = bytes_split(&values, '=');
        const Bytes usual = bytes_at(values, 0) == '|' ? find_passing_default(&block, key, version)
                                                       : bytes_split(&values, '|');
        ok =
            usual.size == 0 || add_property(arena, edition, &block, key, usual, &properties, error);
    }
    ok = ok && tag_make_container(arena, TAG_COMPOUND, BUFFER_ITEMS(&properties, Tag),
                                  BUFFER_COUNT(&properties, Tag), &compound, error);
    buffer_free(&properties);
    *state = (BlockState){
        {arena_copy(arena, wanted->name), wanted->name.size}, tag_items(&compound), compound.count};
    return ok && (state->name.data || FAIL_MEMORY(error));
}

bool block_is_of_game(Edition edition, int32_t version, Bytes name)
{
    VanillaBlock block;
    return find_block(edition, name, &block) && is_in_version(&block, version);
}

bool block_check_name(Edition edition, int32_t version, Bytes name, Error *problem)
{
    Nearest nearest = {.typed = block_short_name(name)};
    VanillaBlock block;
    const bool is_known = find_block(edition, name, &block);

    if (is_known && is_in_version(&block, version))
        return true;
    for (Bytes rest = block_list(edition); rest.size > 0;) {
        const Bytes other = block_list_take(&rest);
        if (block_is_of_game(edition, version, other))
            nearest_offer(&nearest, other);
    }
    error_set(problem, ERROR_MISSING, "%s has no block %.*s (the nearest is %.*s)",
              is_known ? "this version of the game" : "the game", BYTES_ARGS(name),
              BYTES_ARGS(nearest.best));
    return false;
}

static bool has_value(Bytes values, Bytes value)
{
    while (values.size > 0)
        if (block_values_equal(bytes_split(&values, '|'), value))
            return true;
    return false;
}

bool block_check_properties(Edition edition, const BlockState *state, Error *problem)
{
    VanillaBlock block;

    for (uint32_t i = 0; find_block(edition, state->name, &block) && i < state->property_count;
         i++) {
        const Bytes key = tag_name(&state->properties[i]);
        const Bytes value = tag_bytes(&state->properties[i]);
        const Bytes values = find_values(&block, key);
        if (values.size == 0)
            return FAIL(problem, "%.*s has no property %.*s", BYTES_ARGS(state->name),
                        BYTES_ARGS(key));
        if (!has_value(values, value) && !memchr(value.data, '*', value.size))
            return FAIL(problem, "%.*s is one of %.*s, not %.*s", BYTES_ARGS(key),
                        BYTES_ARGS(bytes_from(values, values.data[0] == '|')), BYTES_ARGS(value));
    }
    return true;
}

bool block_text_of_number(Edition edition, unsigned id, unsigned variant, Bytes *text)
{
    const Bytes table = edition == EDITION_JAVA ? java_numbers_text : bedrock_numbers_text;
    char key[24];

    snprintf(key, sizeof key, "%u:%u", id, variant);
    if (text_table_find(table, bytes_of(key), text))
        return true;
    if (variant == 0 || !block_text_of_number(edition, id, 0, text))
        return false;
    *text = bytes_split(&(Bytes){text->data, text->size}, '[');
    return true;
}

void biome_put_name(Buffer *out, Edition edition, int64_t number)
{
    char key[40];
    Bytes name;

    snprintf(key, sizeof key, "%s %" PRId64, edition == EDITION_JAVA ? "java" : "bedrock", number);
    if (text_table_find(biomes_text, bytes_of(key), &name))
        buffer_put_bytes(out, name);
    else
        buffer_printf(out, "biome %" PRId64, number);
}
