/* Blocks that are stored as an id and a variant, as they were before palettes. */
#ifndef NBEDIT_WORLD_BLOCKS_NUMBERED_H
#define NBEDIT_WORLD_BLOCKS_NUMBERED_H

#include "world/blocks/volume.h"

enum { VARIANTS = 16 };

/* The even ones are in the low half of a byte. `bytes` may be too short, or empty, for zeros. */
static inline unsigned nibble_at(Bytes bytes, size_t index)
{
    return index / 2 < bytes.size ? (unsigned)bytes.data[index / 2] >> (index % 2 * 4) & 15U : 0;
}

/* Makes room in `indices`, for the caller to fill with id * VARIANTS + variant. */
bool numbered_start(Volume *volume, Box *box, Error *error);

/* Turns those into a palette and its indices. `mod_ids`, from names to ids, may be NULL. */
bool numbered_finish(Volume *volume, Box *box, const Tag *mod_ids, Error *error);

#endif
