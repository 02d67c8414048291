/* Long arrays that pack many small numbers: block states, biomes and heightmaps. */
#ifndef NBEDIT_GAME_PACKED_H
#define NBEDIT_GAME_PACKED_H

#include "model/place.h"

typedef struct {
    const Tag *longs;
    const Tag *palette; /* NULL for a heightmap */
    uint32_t count;
    uint32_t side; /* entries run along x, then z, then y, this many each way; 0 if unknown */
    unsigned bits;
    bool spans_longs; /* before 1.16, and in Litematica, an entry may lie in two longs */
} Packed;

/* Recognises a packed array by its name and neighbours. */
bool packed_at(const Place *place, Packed *packed);
uint32_t packed_get(const Packed *packed, uint32_t index);

#endif
