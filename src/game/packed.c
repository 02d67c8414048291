#include "game/packed.h"

#include "game/bit_array.h"

enum {
    SECTION_SIDE = 16,
    BIOME_SIDE = 4,
    FEWEST_BLOCK_BITS = 4,
    FEWEST_LITEMATIC_BITS = 2,
};

static Packing packing_of(const Packed *packed)
{
    return (Packing){packed->spans_longs ? PACKED_ACROSS_LONGS : PACKED_IN_LONGS, packed->bits};
}

/* The array's length tells which packing was used; where both fit, they are the same. */
static bool fits_length(Packed *packed)
{
    const size_t size = tag_bytes(packed->longs).size;
    packed->spans_longs =
        size != bit_array_size((Packing){PACKED_IN_LONGS, packed->bits}, packed->count);
    return size == bit_array_size(packing_of(packed), packed->count);
}

static bool describe(Packed *packed, const Tag *longs, const Tag *palette, uint32_t side,
                     unsigned fewest_bits)
{
    if (!longs || longs->type != TAG_LONG_ARRAY || !palette || palette->type != TAG_LIST)
        return false;
    *packed = (Packed){longs, palette, side * side * side, side,
                       .bits = bit_array_width(palette->count, fewest_bits)};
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
    return bit_array_get(packing_of(packed), packed->longs->data, index);
}
