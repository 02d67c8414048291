#include "world/blocks/box_tags.h"

#include "game/version.h"

#include <inttypes.h>

/* So that sums of coordinates, and counts of blocks, fit an int. */
enum { FARTHEST = 1 << 29, MOST_BLOCKS = 1 << 30 };

bool volume_make_boxes(Volume *volume, uint32_t count, Error *error)
{
    volume->boxes = arena_alloc_array(volume->arena, count, sizeof(Box));
    if (!volume->boxes)
        return FAIL_MEMORY(error);
    for (volume->count = 0; volume->count < count; volume->count++)
        volume->boxes[volume->count] = (Box){0};
    return true;
}

bool volume_make_sections(Volume *volume, int32_t lowest, int32_t highest, Error *error)
{
    ChunkPosition at = {0, 0};

    if (!chunk_position_parse(tag_name(volume->root), &at))
        chunk_stated_position(volume->root, &at);
    if (MAX(at.x, at.z) > FARTHEST / SECTION_SIDE || MIN(at.x, at.z) < -FARTHEST / SECTION_SIDE)
        return FAIL(error, "it lies too far out");
    if (!volume_make_boxes(volume, (uint32_t)(highest - lowest + 1), error))
        return false;
    for (int32_t y = lowest; y <= highest; y++)
        volume->boxes[y - lowest] =
            (Box){{at.x * SECTION_SIDE, y * SECTION_SIDE, at.z * SECTION_SIDE},
                  {SECTION_SIDE, SECTION_SIDE, SECTION_SIDE}};
    return true;
}

bool box_place(Box *box, BlockPosition corner, BlockPosition size, Error *error)
{
    if (MIN(size.x, MIN(size.y, size.z)) < 0 || MAX(size.x, MAX(size.y, size.z)) > FARTHEST ||
        (double)size.x * size.y * size.z > MOST_BLOCKS)
        return FAIL(error, "a size of %d by %d by %d is out of reason", size.x, size.y, size.z);
    if (MIN(corner.x, MIN(corner.y, corner.z)) < -FARTHEST ||
        MAX(corner.x, MAX(corner.y, corner.z)) > FARTHEST)
        return FAIL(error, "it lies too far out");
    box->corner = corner;
    box->size = size;
    return true;
}

bool box_place_by_shorts(Box *box, const Tag *compound, Error *error)
{
    static const char *const keys[] = {"Width", "Height", "Length"};
    int32_t sides[COUNT_OF(keys)];

    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        const Tag *side = tag_lookup(compound, keys[i]);
        if (!side || (side->type != TAG_SHORT && side->type != TAG_INT))
            return FAIL(error, "it has no %s", keys[i]);
        sides[i] = side->type == TAG_SHORT ? (uint16_t)side->bits : (int32_t)side->integer;
    }
    return box_place(box, (BlockPosition){0}, (BlockPosition){sides[0], sides[1], sides[2]}, error);
}

bool box_make_palette(Volume *volume, Box *box, uint64_t count, Error *error)
{
    if (count >= NO_BLOCK)
        return FAIL(error, "a palette of %" PRIu64 " is too long", count);
    box->palette = arena_alloc_array(volume->arena, (size_t)count, sizeof(BlockState));
    if (!box->palette)
        return FAIL_MEMORY(error);
    for (box->palette_count = 0; box->palette_count < count; box->palette_count++)
        box->palette[box->palette_count] = (BlockState){0};
    return true;
}

bool box_read_palette(Volume *volume, Box *box, const Tag *list, Error *error)
{
    if (!list || list->type != TAG_LIST)
        return FAIL(error, "its palette is missing, or is no list");
    if (!box_make_palette(volume, box, list->count, error))
        return false;
    for (uint32_t i = 0; i < list->count; i++)
        block_state_of_tag(tag_item(list, i), &box->palette[i]);
    return true;
}

bool box_unpack_longs(Box *box, const Tag *longs, Packing packing, Error *error)
{
    const uint64_t needed = bit_array_size(packing, box_count(box)) / sizeof(uint64_t);
    const uint32_t count = longs && longs->type == TAG_LONG_ARRAY ? longs->count : 0;

    if (count != needed)
        return FAIL(error, "its blocks are %u longs, where a palette of %u needs %" PRIu64, count,
                    box->palette_count, needed);
    if (count > 0)
        bit_array_unpack(packing, longs->data, box->indices, box_count(box));
    return true;
}

bool box_pack_longs(Arena *arena, const Box *box, Packing packing, Tag *longs, Error *error)
{
    const uint32_t count = (uint32_t)(bit_array_size(packing, box_count(box)) / sizeof(uint64_t));

    *longs = (Tag){.type = TAG_LONG_ARRAY,
                   .data = arena_alloc_array(arena, count, sizeof(uint64_t)),
                   .count = count};
    if (longs->data)
        bit_array_pack(packing, box->indices, box_count(box), longs->data);
    return longs->data || FAIL_MEMORY(error);
}

/* The name and the properties under those keys, and then `extra` if it is given. */
static bool make_entry(Arena *arena, const BlockState *state, const char *const keys[2],
                       const Tag *extra, Tag *entry, Error *error)
{
    Tag parts[3];
    Tag properties;

    if (!tag_make_bytes(arena, TAG_STRING, state->name, &parts[0], error) ||
        !tag_make_container(arena, TAG_COMPOUND, state->properties, state->property_count,
                            &properties, error) ||
        !tag_copy(arena, &properties, TEXT_UTF8, TEXT_UTF8, &parts[1], error))
        return false;
    tag_set_name(&parts[0], bytes_of(keys[0]));
    tag_set_name(&parts[1], bytes_of(keys[1]));
    if (extra)
        parts[2] = *extra;
    return tag_make_container(arena, TAG_COMPOUND, parts,
                              extra                       ? 3
                              : state->property_count > 0 ? 2
                                                          : 1,
                              entry, error);
}

static bool make_java_entry(Arena *arena, const BlockState *state, int32_t version, Tag *entry,
                            Error *error)
{
    static const char *const old_keys[] = {"Name", "Properties"};
    static const char *const new_keys[] = {"id", "properties"};

    if (state->stored) {
        *entry = *state->stored;
        return true;
    }
    if (version >= VERSION_26_3 &&
        block_states_equal(EDITION_JAVA, state, &(BlockState){state->name}))
        return tag_make_bytes(arena, TAG_STRING, state->name, entry, error);
    return make_entry(arena, state, version >= VERSION_26_3 ? new_keys : old_keys, NULL, entry,
                      error);
}

bool palette_make_java(Arena *arena, const BlockState *states, uint32_t count, int32_t version,
                       Tag *list, Error *error)
{
    Tag *entries = arena_alloc_array(arena, count, sizeof *entries);
    bool has_compounds = false;

    if (!entries)
        return FAIL_MEMORY(error);
    for (uint32_t i = 0; i < count; i++) {
        if (!make_java_entry(arena, &states[i], version, &entries[i], error))
            return false;
        has_compounds |= entries[i].type == TAG_COMPOUND;
    }
    for (uint32_t i = 0; has_compounds && i < count; i++)
        if (entries[i].type != TAG_COMPOUND && !tag_wrap(arena, &entries[i], error))
            return false;
    *list = (Tag){
        .type = TAG_LIST, .item_type = has_compounds ? TAG_COMPOUND : TAG_STRING, .count = count};
    tag_set_items(list, entries);
    return true;
}

bool palette_make_bedrock(Arena *arena, const Box *box, int32_t version, Tag *list, Error *error)
{
    static const char *const keys[] = {"name", "states"};
    Tag *entries = arena_alloc_array(arena, box->palette_count, sizeof *entries);
    Tag stamp = tag_int(version);

    if (!entries)
        return FAIL_MEMORY(error);
    tag_set_name(&stamp, bytes_of("version"));
    for (uint32_t i = 0; i < box->palette_count; i++) {
        const BlockState *state = &box->palette[i];
        if (state->stored && state->stored->type == TAG_COMPOUND)
            entries[i] = *state->stored;
        else if (!make_entry(arena, state, keys, &stamp, &entries[i], error))
            return false;
    }
    *list = (Tag){.type = TAG_LIST, .item_type = TAG_COMPOUND, .count = box->palette_count};
    tag_set_items(list, entries);
    return true;
}

void volume_note_bedrock_palette(Volume *volume, const Box *box)
{
    for (uint32_t i = 0; i < box->palette_count; i++) {
        const Tag *entry = box->palette[i].stored;
        const Tag *version = tag_lookup_as(entry, "version", TAG_INT);
        volume->version = MAX(volume->version, version ? (int32_t)version->integer : 0);
        if (!entry || (!version && !tag_lookup(entry, "states")))
            volume->too_old = "blocks from before Bedrock 1.13 can only be read";
    }
}

static bool loses_entity(const Volume *volume, const Box *box, BlockPosition at)
{
    const Box *first = box ? box : volume->boxes;
    size_t index = 0;

    if (!box) { /* the game, too, goes by the place within the chunk */
        const int64_t section = (at.y >> 4) - (first->corner.y >> 4);
        return section >= 0 && section < volume->count &&
               loses_entity(volume, &first[section],
                            (BlockPosition){at.x & 15, at.y & 15, at.z & 15});
    }
    return box->fates && box_index_of(&(Box){.size = box->size}, at, &index) &&
           box->fates[index] & FATE_LOSES_ENTITY;
}

bool volume_remove_entities(const Volume *volume, const Box *box, Edit *edit, const Place *holder,
                            const char *key, uint64_t *removed, Error *error)
{
    const Tag *list = tag_lookup_as(holder->tag, key, TAG_LIST);
    uint32_t *gone = arena_alloc_array(volume->arena, list ? list->count : 0, sizeof *gone);
    size_t count = 0;

    if (!gone || !list)
        return gone || FAIL_MEMORY(error);
    for (uint32_t i = 0; i < list->count; i++) {
        BlockPosition at;
        if (position_of_thing(tag_item(list, i), &at) && loses_entity(volume, box, at))
            gone[count++] = i;
    }
    const Place place = place_of_child(holder, list);
    *removed += count;
    return edit_remove(edit, &place, gone, count, error);
}
