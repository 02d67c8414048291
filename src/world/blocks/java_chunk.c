#include "world/blocks/java_chunk.h"

#include "game/version.h"
#include "world/blocks/box_tags.h"
#include "world/chunk_facts.h"

#include <inttypes.h>

enum {
    FEWEST_BITS = 4,
    OLD_HIGHEST = 15,
    DEEP_LOWEST = -4, /* the overworld's, from 1.18 */
    DEEP_HIGHEST = 19,
    BIOME_SIDE = 4,
    SECTION_BIOMES = BIOME_SIDE * BIOME_SIDE * BIOME_SIDE,
};

static const Tag *body_of(const Tag *root)
{
    const Tag *level = tag_lookup_as(root, "Level", TAG_COMPOUND);
    return level ? level : root;
}

static const Tag *sections_of(const Tag *root)
{
    const Tag *sections = tag_lookup_as(root, "sections", TAG_LIST);
    return sections ? sections : tag_lookup_as(root, "Level.Sections", TAG_LIST);
}

/* An entry of another list of that name is no section. */
static bool accepts(const Tag *root)
{
    const Tag *sections = sections_of(root);
    return sections && (sections->count > 0 ? tag_lookup(tag_item(sections, 0), "Y")
                                            : tag_lookup(body_of(root), "xPos"));
}

static bool height_of(const Tag *section, int32_t *y)
{
    const Tag *tag = tag_lookup(section, "Y");
    *y = tag && tag_kind(tag) == KIND_INTEGER ? (int32_t)sign_extend(tag->bits, 1) : 0;
    return tag && tag_kind(tag) == KIND_INTEGER;
}

static bool has_blocks(const Tag *section)
{
    return tag_lookup(section, "block_states") || tag_lookup(section, "Palette");
}

static bool list_boxes(Volume *volume, Error *error)
{
    const Tag *sections = sections_of(volume->root);
    const Tag *floor = tag_lookup_as(volume->root, "yPos", TAG_INT);
    const ChunkFacts facts = chunk_facts_of(volume->root);
    int32_t lowest = floor ? (int32_t)CLAMP(floor->integer, INT8_MIN, INT8_MAX) : 0;
    int32_t highest = lowest == DEEP_LOWEST ? DEEP_HIGHEST : MAX(lowest, OLD_HIGHEST);
    int32_t y = 0;

    volume->version = version_of(volume->root);
    volume->is_unfinished = facts.status[0] && strcmp(facts.status, "full") != 0 &&
                            strcmp(facts.status, "postprocessed") != 0 &&
                            strcmp(facts.status, "fullchunk") != 0;
    if (volume->version < VERSION_1_14)
        volume->too_old = OLD_CHUNK_REFUSAL;
    for (uint32_t i = 0; i < sections->count; i++) {
        if (height_of(tag_item(sections, i), &y) && has_blocks(tag_item(sections, i))) {
            lowest = MIN(lowest, y);
            highest = MAX(highest, y);
        }
    }
    if (!volume_make_sections(volume, lowest, highest, error))
        return false;
    for (uint32_t i = 0; i < sections->count; i++)
        if (height_of(tag_item(sections, i), &y) && y >= lowest && y <= highest)
            volume->boxes[y - lowest].tag = tag_item(sections, i);
    return true;
}

static bool check_biomes(const Tag *section, Error *error)
{
    const Tag *palette = tag_lookup_as(section, "biomes.palette", TAG_LIST);
    const Tag *longs = tag_lookup_as(section, "biomes.data", TAG_LONG_ARRAY);

    if (!palette || palette->count < 2)
        return true;
    const Packing packing = {PACKED_IN_LONGS, bit_array_width(palette->count, 1)};
    const uint64_t needed = bit_array_size(packing, SECTION_BIOMES) / sizeof(uint64_t);
    if (!longs || longs->count != needed)
        return FAIL(error, "its biomes are %u longs, where a palette of %u needs %" PRIu64,
                    longs ? longs->count : 0, palette->count, needed);
    for (uint32_t i = 0; i < SECTION_BIOMES; i++)
        if (bit_array_get(packing, longs->data, i) >= palette->count)
            return FAIL(error, "a biome refers to an entry that its palette of %u does not have",
                        palette->count);
    return true;
}

static bool read_palette(Volume *volume, Box *box, Error *error)
{
    const Tag *states = tag_lookup(box->tag, "block_states");
    const Tag *palette = states ? tag_lookup(states, "palette") : tag_lookup(box->tag, "Palette");

    if (volume->is_strict && !check_biomes(box->tag, error))
        return false;
    if (!palette && !tag_lookup(states, "data"))
        return true;
    if (!box_read_palette(volume, box, palette, error))
        return false;
    box->is_uniform = box->palette_count == 1 && box->palette->name.size > 0 &&
                      (states || !tag_lookup(box->tag, "BlockStates"));
    return true;
}

static Packing packing_of(const Volume *volume, const Box *box)
{
    return (Packing){volume->version >= VERSION_PADDED_BLOCKS ? PACKED_IN_LONGS
                                                              : PACKED_ACROSS_LONGS,
                     bit_array_width(box->palette_count, FEWEST_BITS)};
}

static bool read_blocks(Volume *volume, Box *box, Error *error)
{
    const Tag *data = tag_lookup(box->tag, "block_states.data");
    const Tag *longs = data ? data : tag_lookup(box->tag, "BlockStates");
    const Packing own = packing_of(volume, box);
    const Packing other = {own.kind == PACKED_IN_LONGS ? PACKED_ACROSS_LONGS : PACKED_IN_LONGS,
                           own.bits};
    const bool is_other = longs && (!volume->is_strict || volume->version == 0) &&
                          tag_bytes(longs).size == bit_array_size(other, SECTION_BLOCKS);

    return box_unpack_longs(box, longs, is_other ? other : own, error);
}

/* The game goes by the last of that height. A new one goes where it belongs in the order. */
static bool find_section(Edit *edit, const Place *sections, int32_t y, Place *section, Error *error)
{
    Tag height = tag_from_bits(TAG_BYTE, (uint64_t)y);
    uint32_t after = 0;
    int32_t own = 0;
    Tag made;

    for (uint32_t i = sections->tag->count; i-- > 0;) {
        *section = place_item(sections, i);
        if (height_of(section->tag, &own) && own == y)
            return true;
        after = after == 0 && own < y ? i + 1 : after;
    }
    tag_set_name(&height, bytes_of("Y"));
    if (!tag_make_container(&edit->document->arena, TAG_COMPOUND, &height, 1, &made, error) ||
        !edit_insert(edit, sections, after, made, error))
        return false;
    *section = place_item(sections, after);
    return true;
}

static bool write_section(const Volume *volume, const Box *box, Edit *edit, const Place *sections,
                          Error *error)
{
    Arena *arena = &edit->document->arena;
    Place section;
    Tag palette;
    Tag longs;

    if (!palette_make_java(arena, box->palette, box->palette_count, volume->version, &palette,
                           error) ||
        !box_pack_longs(arena, box, packing_of(volume, box), &longs, error) ||
        !find_section(edit, sections, box->corner.y >> 4, &section, error))
        return false;
    if (volume->version < VERSION_BLOCK_STATES_TAG && !tag_lookup(section.tag, "block_states"))
        return edit_put_key(edit, &section, "Palette", palette, error) &&
               edit_put_key(edit, &section, "BlockStates", longs, error);
    if (!tag_lookup_as(section.tag, "block_states", TAG_COMPOUND) &&
        !edit_put_key(edit, &section, "block_states", (Tag){.type = TAG_COMPOUND}, error))
        return false;
    const Place states = place_of_key(&section, "block_states");
    return edit_put_key(edit, &states, "palette", palette, error) &&
           (box->palette_count > 1 ? edit_put_key(edit, &states, "data", longs, error)
                                   : edit_remove_key(edit, &states, "data", error));
}

/* As the game's "erase cached data" does. It would trust stale ones, and works out missing ones. */
static bool drop_light_and_heights(Edit *edit, const Place *sections, Error *error)
{
    for (uint32_t i = 0; i < sections->tag->count; i++) {
        const Place section = place_item(sections, i);
        if (!edit_remove_key(edit, &section, "BlockLight", error) ||
            !edit_remove_key(edit, &section, "SkyLight", error))
            return false;
    }
    return edit_remove_key(edit, sections->parent, "isLightOn", error) &&
           edit_remove_key(edit, sections->parent, "Heightmaps", error);
}

static bool write(Volume *volume, Edit *edit, const Place *root, uint64_t *removed, Error *error)
{
    const bool has_level = !tag_lookup_as(root->tag, "sections", TAG_LIST);
    const Place body = has_level ? place_of_key(root, "Level") : *root;
    const Place sections = place_of_child(&body, sections_of(root->tag));

    for (const Box *box = volume->boxes; box < volume->boxes + volume->count; box++)
        if (box->fates && !write_section(volume, box, edit, &sections, error))
            return false;
    return volume_remove_entities(volume, NULL, edit, &body,
                                  has_level ? "TileEntities" : "block_entities", removed, error) &&
           drop_light_and_heights(edit, &sections, error);
}

static void put_numbered_biome(const Volume *volume, BlockPosition block, Buffer *out)
{
    const Tag *biomes = tag_lookup(volume->root, "Level.Biomes");
    const uint32_t x = (uint32_t)block.x % SECTION_SIDE;
    const uint32_t z = (uint32_t)block.z % SECTION_SIDE;

    if (!biomes || tag_kind(biomes) != KIND_ARRAY)
        return;
    const uint32_t index =
        biomes->count == SECTION_SIDE * SECTION_SIDE
            ? z * SECTION_SIDE + x
            : ((uint32_t)MAX(block.y, 0) / 4 * BIOME_SIDE + z / 4) * BIOME_SIDE + x / 4;
    if (index < biomes->count)
        biome_put_name(out, EDITION_JAVA, (uint8_t)tag_element(biomes, index).bits);
}

void java_chunk_put_biome(const Volume *volume, BlockPosition block, Buffer *out)
{
    const int64_t last = volume->count - 1;
    const Tag *section =
        volume->boxes[CLAMP((block.y >> 4) - (volume->boxes->corner.y >> 4), 0, last)].tag;
    const Tag *palette = tag_lookup_as(section, "biomes.palette", TAG_LIST);
    const uint32_t cell = (uint32_t)((block.y & 12) << 2 | (block.z & 12) | (block.x & 12) >> 2);

    if (!palette || palette->count == 0 || palette->item_type != TAG_STRING) {
        put_numbered_biome(volume, block, out);
    } else if (check_biomes(section, &(Error){0})) {
        const Packing packing = {PACKED_IN_LONGS, bit_array_width(palette->count, 1)};
        const uint32_t index =
            palette->count > 1
                ? bit_array_get(packing, tag_lookup(section, "biomes.data")->data, cell)
                : 0;
        text_put_safe(out, block_short_name(tag_bytes(tag_item(palette, index))), TEXT_JAVA);
    }
}

const VolumeFormat java_chunk_format = {
    "chunk",     EDITION_JAVA, .is_chunk = true,    .accepts = accepts, list_boxes, read_palette,
    read_blocks, write,        java_chunk_put_biome};
