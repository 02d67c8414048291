#include "game/bit_array.h"

enum { LONG_BITS = 64, LONG_SIZE = 8, WORD_SIZE = 4, MOST_BITS = 32 };

unsigned bit_array_width(uint32_t values, unsigned fewest)
{
    unsigned bits = fewest;
    while (bits < MOST_BITS && UINT32_C(1) << bits < values)
        bits++;
    return bits;
}

static unsigned unit_size(PackingKind kind)
{
    return kind == PACKED_IN_WORDS ? WORD_SIZE : LONG_SIZE;
}

static uint64_t load_unit(PackingKind kind, const uint8_t *packed, uint64_t unit)
{
    return kind == PACKED_IN_WORDS ? load_little(packed + unit * WORD_SIZE, WORD_SIZE)
                                   : load_big(packed + unit * LONG_SIZE, LONG_SIZE);
}

static void store_unit(PackingKind kind, uint8_t *packed, size_t unit, uint64_t value)
{
    if (kind == PACKED_IN_WORDS)
        store_little(packed + unit * WORD_SIZE, WORD_SIZE, value);
    else
        store_big(packed + unit * LONG_SIZE, LONG_SIZE, value);
}

uint64_t bit_array_size(Packing packing, uint64_t count)
{
    const unsigned per_unit = 8 * unit_size(packing.kind) / packing.bits;
    return packing.kind == PACKED_ACROSS_LONGS
               ? (count * packing.bits + LONG_BITS - 1) / LONG_BITS * LONG_SIZE
               : (count + per_unit - 1) / per_unit * unit_size(packing.kind);
}

uint32_t bit_array_get(Packing packing, const uint8_t *packed, uint64_t index)
{
    const unsigned bits = packing.bits;
    const unsigned per_unit = 8 * unit_size(packing.kind) / bits;
    const bool spans = packing.kind == PACKED_ACROSS_LONGS;
    const uint64_t unit = spans ? index * bits / LONG_BITS : index / per_unit;
    const unsigned shift = (unsigned)(spans ? index * bits % LONG_BITS : index % per_unit * bits);
    uint64_t value = load_unit(packing.kind, packed, unit) >> shift;

    if (shift > 0 && shift + bits > LONG_BITS)
        value |= load_unit(packing.kind, packed, unit + 1) << (LONG_BITS - shift);
    return (uint32_t)(value & ((UINT64_C(1) << bits) - 1));
}

/* With constants for its first two, the inner loop has no branch. Returns how many it did. */
static inline __attribute__((always_inline)) size_t
unpack_whole_units(PackingKind kind, unsigned bits, const uint8_t *packed, uint16_t *values,
                   size_t count)
{
    const unsigned per_unit = 8 * unit_size(kind) / bits;

    for (size_t unit = 0; unit < count / per_unit; unit++) {
        const uint64_t word = load_unit(kind, packed, unit);
#pragma GCC unroll 16
        for (unsigned i = 0; i < per_unit; i++)
            values[unit * per_unit + i] = (uint16_t)(word >> (i * bits) & ((1U << bits) - 1));
    }
    return count / per_unit * per_unit;
}

void bit_array_unpack(Packing packing, const uint8_t *packed, uint16_t *values, size_t count)
{
    size_t done = 0;

    if (packing.kind != PACKED_IN_WORDS && packing.bits == 4)
        done = unpack_whole_units(PACKED_IN_LONGS, 4, packed, values, count);
    else if (packing.kind == PACKED_IN_LONGS && packing.bits == 5)
        done = unpack_whole_units(PACKED_IN_LONGS, 5, packed, values, count);
    else if (packing.kind != PACKED_ACROSS_LONGS)
        done = unpack_whole_units(packing.kind, packing.bits, packed, values, count);
    for (; done < count; done++)
        values[done] = (uint16_t)bit_array_get(packing, packed, done);
}

void bit_array_pack(Packing packing, const uint16_t *values, size_t count, uint8_t *packed)
{
    const unsigned unit_bits = 8 * unit_size(packing.kind);
    uint64_t word = 0;
    unsigned used = 0;
    size_t unit = 0;

    for (size_t i = 0; i < count; i++) {
        word |= (uint64_t)values[i] << used;
        used += packing.bits;
        if (packing.kind == PACKED_ACROSS_LONGS ? used < unit_bits
                                                : used + packing.bits <= unit_bits)
            continue;
        store_unit(packing.kind, packed, unit++, word);
        used = used > unit_bits ? used - unit_bits : 0;
        word = used > 0 ? (uint64_t)values[i] >> (packing.bits - used) : 0;
    }
    if (used > 0)
        store_unit(packing.kind, packed, unit, word);
}
