/* Changes the blocks of a volume: first in memory, and then in its tags. */
#ifndef NBEDIT_WORLD_BLOCKS_REPLACING_H
#define NBEDIT_WORLD_BLOCKS_REPLACING_H

#include "world/blocks/volume.h"

typedef struct {
    const Selection *selection;
    const BlockState *old; /* a pattern; NULL for whatever is there, whose properties then go */
    const BlockState *new;
} Replacement;

/* It only grows, so one can serve many volumes. */
typedef struct {
    uint64_t matched;
    uint64_t changed;
    uint64_t left; /* as the game has no block of the name that they would get */
    uint64_t entities_removed;
    bool has_removed_light;
    bool has_met_new_name; /* in a palette, beforehand */
} ReplacementTally;

/* Gives fates to the boxes that change. Variants share those of the first. */
bool volume_replace(Volume *volume, const Replacement *replacement, ReplacementTally *tally,
                    Error *error);

/* Stores those boxes under `root`, which the volume was read from, and reads them back. */
bool volume_write(Volume *volume, Edit *edit, const Place *root, ReplacementTally *tally,
                  Error *error);

#endif
