/* Small numbers packed into words, from the low end up, a whole array at a time. */
#ifndef NBEDIT_GAME_BIT_ARRAY_H
#define NBEDIT_GAME_BIT_ARRAY_H

#include "base/bytes.h"

typedef enum {
    PACKED_IN_LONGS,     /* Java, from 1.16 */
    PACKED_ACROSS_LONGS, /* before that, and Litematica: an entry may lie in two */
    PACKED_IN_WORDS,     /* Bedrock: 32 bits, little-endian */
} PackingKind;

typedef struct {
    PackingKind kind;
    unsigned bits; /* from 1; to 16 for whole arrays */
} Packing;

/* The bits that it takes to tell that many values apart. */
unsigned bit_array_width(uint32_t values, unsigned fewest);

/* In bytes. `packed` has that many in what follows. */
uint64_t bit_array_size(Packing packing, uint64_t count);

uint32_t bit_array_get(Packing packing, const uint8_t *packed, uint64_t index);
void bit_array_unpack(Packing packing, const uint8_t *packed, uint16_t *values, size_t count);
void bit_array_pack(Packing packing, const uint16_t *values, size_t count, uint8_t *packed);

#endif
