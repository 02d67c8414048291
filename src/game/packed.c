#include "game/packed.h"

enum {
    SECTION_SIDE = 16,
    BIOME_SIDE = 4,
    FEWEST_BLOCK_BITS = 4,
    FEWEST_LITEMATIC_BITS = 2,
    MOST_BITS = 32
};

static unsigned bits_for(uint32_t values, unsigned fewest)
{
    unsigned bits = fewest;
    while (bits < MOST_BITS && UINT32_C(1) << bits < values)
        bits++;
    return bits;
}

/* The array's length tells which packing was used; where both fit, they are the same. */
static bool fits_length(Packed *packed)
{
    const uint32_t per_long = 64 / packed->bits;
    packed->spans_longs = packed->longs->count != (packed->count + per_long - 1) / per_long;
    return !packed->spans_longs ||
           packed->longs->count == ((uint64_t)packed->count * packed->bits + 63) / 64;
}

static bool describe(Packed *packed, const Tag *longs, const Tag *palette, uint32_t side,
                     unsigned fewest_bits)
{
    if (!longs || longs->type != TAG_LONG_ARRAY || !palette || palette->type != TAG_LIST)
        return false;
    *packed = (Packed){longs, palette, side * side * side, side,
                       .bits = bits_for(palette->count, fewest_bits)};
    if (side > 0)
        return fits_length(packed);
    packed->count = (uint32_t)MIN((uint64_t)longs->count * 64 / packed->bits, (uint64_t)MAX_COUNT);
    packed->spans_longs = true;
    return true;
}

/* Heights of 11 and of 12 bits both go five to a long, so the length does not tell them apart. */
static bool has_12_bit_heights(const Tag *longs, const Place *chunk)
{
    enum { BITS_USED_BY_11 = 55, TALLEST_FOR_11 = 2047 };
    const Tag *sections = chunk ? tag_lookup(chunk->tag, "sections") : NULL;
    uint32_t height = 0;

    for (uint32_t i = 0; sections && sections->type == TAG_LIST && i < sections->count; i++)
        height += tag_lookup(tag_item(sections, i), "block_states") ? SECTION_SIDE : 0;
    for (uint32_t i = 0; i < longs->count; i++)
        if (tag_element(longs, i).bits >> BITS_USED_BY_11 != 0)
            return true;
    return height > TALLEST_FOR_11;
}

static bool describe_heights(Packed *packed, const Place *place)
{
    enum { MOST_HEIGHT_BITS = 16 };
    *packed = (Packed){place->tag, NULL, SECTION_SIDE * SECTION_SIDE, SECTION_SIDE, .bits = 1};
    while (packed->bits <= MOST_HEIGHT_BITS && !fits_length(packed))
        packed->bits++;
    if (packed->bits == 11 && !packed->spans_longs &&
        has_12_bit_heights(place->tag, place->parent->parent))
        packed->bits = 12;
    return packed->bits <= MOST_HEIGHT_BITS;
}

bool packed_at(const Place *place, Packed *packed)
{
    if (!place->tag || place->tag->type != TAG_LONG_ARRAY || !place->parent)
        return false;
    const Tag *longs = place->tag;
    const Tag *parent = place->parent->tag;
    if (bytes_are(tag_name(parent), "Heightmaps"))
        return describe_heights(packed, place);
    if (bytes_are(tag_name(longs), "BlockStates"))
        return describe(packed, longs, tag_lookup(parent, "Palette"), SECTION_SIDE,
                        FEWEST_BLOCK_BITS) ||
               describe(packed, longs, tag_lookup(parent, "BlockStatePalette"), 0,
                        FEWEST_LITEMATIC_BITS);
    const bool is_biomes = bytes_are(tag_name(parent), "biomes");
    return describe(packed, longs, tag_lookup(parent, "palette"),
                    is_biomes ? BIOME_SIDE : SECTION_SIDE, is_biomes ? 1 : FEWEST_BLOCK_BITS);
}

uint32_t packed_get(const Packed *packed, uint32_t index)
{
    const unsigned bits = packed->bits;
    const uint64_t start = packed->spans_longs ? (uint64_t)index * bits
                                               : (uint64_t)(index / (64 / bits)) * 64 +
                                                     (uint64_t)(index % (64 / bits)) * bits;
    const unsigned shift = start % 64;
    uint64_t value = tag_element(packed->longs, (uint32_t)(start / 64)).bits >> shift;
    if (shift > 0 && shift + bits > 64)
        value |= tag_element(packed->longs, (uint32_t)(start / 64) + 1).bits << (64 - shift);
    return (uint32_t)(value & ((UINT64_C(1) << bits) - 1));
}

static const Tag *find_section(const Tag *sections, int32_t y)
{
    for (uint32_t i = 0; i < sections->count; i++) {
        const Tag *level = tag_lookup(tag_item(sections, i), "Y");
        if (level && tag_kind(level) == KIND_INTEGER && level->integer == y >> 4)
            return tag_item(sections, i);
    }
    return NULL;
}

bool packed_find_block(const Tag *chunk, int32_t x, int32_t y, int32_t z, const Tag **state,
                       Error *error)
{
    const Tag *sections = tag_lookup(chunk, "sections");
    sections = sections ? sections : tag_lookup(chunk, "Level.Sections");
    if (!sections || sections->type != TAG_LIST)
        return FAIL_AS(error, ERROR_MISSING, "this chunk holds no blocks");
    if (sections->count > 0 && tag_lookup(tag_item(sections, 0), "Blocks"))
        return FAIL(error, "this chunk is from before 1.13, and has no block states");
    const Tag *section = find_section(sections, y);
    const Tag *states = tag_lookup(section, "block_states");
    const Tag *palette = states ? tag_lookup(states, "palette") : tag_lookup(section, "Palette");
    const Tag *longs = states ? tag_lookup(states, "data") : tag_lookup(section, "BlockStates");
    Packed packed;
    *state = NULL;
    if (!palette)
        return true;
    if (longs ? !describe(&packed, longs, palette, SECTION_SIDE, FEWEST_BLOCK_BITS)
              : palette->type != TAG_LIST || palette->count != 1)
        return FAIL(error, "the section's block states do not fit its palette");
    const uint32_t index =
        longs ? packed_get(&packed, (uint32_t)((y & 15) << 8 | (z & 15) << 4 | (x & 15))) : 0;
    if (index >= palette->count)
        return FAIL(error, "the block refers to entry %u of a palette of %u", index,
                    palette->count);
    *state = tag_item(palette, index);
    return true;
}
