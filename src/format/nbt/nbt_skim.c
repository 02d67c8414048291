/*
 * Positions are offsets, so that one can pass the end and be checked later, once for several steps.
 * Each function returns the one after what it skims, or REFUSED, which is past any end.
 */
#include "format/nbt/nbt_skim.h"

#include "model/lazy.h"

#define REFUSED (UINT64_MAX / 2)

enum { NAME_START = 3, STRING_START = 2, ARRAY_START = 4, LIST_START = 5 };

typedef struct {
    const uint8_t *data;
    uint64_t size;
    uint64_t needed;
    uint64_t listed;
    uint32_t count; /* of the compound that ended last */
} Skimmer;

typedef uint64_t ContainerSkimmer(Skimmer *skimmer, uint64_t at, unsigned depth);
static ContainerSkimmer skim_big_compound, skim_little_compound, skim_big_list, skim_little_list;

/* 0 for what is not one of the game's numbers. */
HOT unsigned number_width(unsigned type)
{
    static const uint8_t widths[TAG_TYPE_LIMIT] = {
        [TAG_BYTE] = 1, [TAG_SHORT] = 2, [TAG_INT] = 4,
        [TAG_LONG] = 8, [TAG_FLOAT] = 4, [TAG_DOUBLE] = 8};
    return widths[type];
}

HOT uint64_t load(const uint8_t *data, Encoding encoding, size_t width)
{
    return encoding == ENCODING_BIG ? load_big(data, width) : load_little(data, width);
}

HOT uint64_t skim_array(Skimmer *skimmer, Encoding encoding, uint64_t at, unsigned width)
{
    if (at + ARRAY_START > skimmer->size)
        return REFUSED;
    const uint64_t size = load(skimmer->data + at, encoding, 4) * width;
    if (encoding != ENCODING_BIG && width > 1) /* the parser turns a copy around */
        skimmer->needed += arena_footprint(size);
    return at + ARRAY_START + size;
}

HOT uint64_t skim_other(Skimmer *skimmer, Encoding encoding, unsigned type, uint64_t at,
                        unsigned depth)
{
    if (type == TAG_STRING)
        return at + STRING_START > skimmer->size
                   ? REFUSED
                   : at + STRING_START + load(skimmer->data + at, encoding, 2);
    if (type == TAG_COMPOUND)
        return (encoding == ENCODING_BIG ? skim_big_compound : skim_little_compound)(skimmer, at,
                                                                                     depth + 1);
    if (type == TAG_LIST)
        return (encoding == ENCODING_BIG ? skim_big_list : skim_little_list)(skimmer, at,
                                                                             depth + 1);
    if (type == TAG_BYTE_ARRAY || type == TAG_INT_ARRAY || type == TAG_LONG_ARRAY)
        return skim_array(skimmer, encoding, at, number_width(type_table[type].element));
    return REFUSED;
}

HOT uint64_t skim_list(Skimmer *skimmer, Encoding encoding, uint64_t at, unsigned depth)
{
    if (at + LIST_START > skimmer->size || depth >= DEEPEST_SKIMMED)
        return REFUSED;
    const unsigned type = skimmer->data[at];
    const uint64_t count = load(skimmer->data + at + 1, encoding, 4);

    skimmer->listed += count;
    skimmer->needed += arena_footprint(count * sizeof(Tag));
    if (type > TAG_LONG_ARRAY || skimmer->needed > LAZY_ROOM)
        return REFUSED;
    at += LIST_START;
    if (number_width(type) > 0)
        return at + count * number_width(type);
    for (uint64_t i = 0; i < count && at < REFUSED; i++)
        at = skim_other(skimmer, encoding, type, at, depth);
    return at;
}

HOT uint64_t skim_compound(Skimmer *skimmer, Encoding encoding, uint64_t at, unsigned depth)
{
    const uint8_t *data = skimmer->data;
    const uint64_t size = skimmer->size;

    if (depth >= DEEPEST_SKIMMED)
        return REFUSED;
    for (uint32_t count = 0; at < size && count <= LAZY_ROOM / sizeof(Tag); count++) {
        const unsigned type = data[at];
        if (type == TAG_END) {
            skimmer->count = count;
            skimmer->needed += arena_footprint(count * sizeof(Tag));
            return skimmer->needed > LAZY_ROOM ? REFUSED : at + 1;
        }
        if (at + NAME_START > size)
            break;
        at += NAME_START + load(data + at + 1, encoding, 2);
        at = number_width(type) > 0 ? at + number_width(type)
                                    : skim_other(skimmer, encoding, type, at, depth);
    }
    return REFUSED;
}

static uint64_t skim_big_compound(Skimmer *skimmer, uint64_t at, unsigned depth)
{
    return skim_compound(skimmer, ENCODING_BIG, at, depth);
}

static uint64_t skim_little_compound(Skimmer *skimmer, uint64_t at, unsigned depth)
{
    return skim_compound(skimmer, ENCODING_LITTLE, at, depth);
}

static uint64_t skim_big_list(Skimmer *skimmer, uint64_t at, unsigned depth)
{
    return skim_list(skimmer, ENCODING_BIG, at, depth);
}

static uint64_t skim_little_list(Skimmer *skimmer, uint64_t at, unsigned depth)
{
    return skim_list(skimmer, ENCODING_LITTLE, at, depth);
}

bool nbt_skim_compound(Bytes input, Encoding encoding, Skimmed *skimmed)
{
    /* Within this size, no count that fits can be one that the parser reads as negative. */
    Skimmer skimmer = {input.data, MIN(input.size, (size_t)MAX_COUNT)};
    const uint64_t end =
        (encoding == ENCODING_BIG ? skim_big_compound : skim_little_compound)(&skimmer, 0, 0);

    *skimmed =
        (Skimmed){(size_t)end, skimmer.count, (uint32_t)skimmer.listed, (size_t)skimmer.needed};
    return end <= skimmer.size;
}
