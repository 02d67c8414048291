/* Counts blocks by name, or by state. */
#ifndef NBEDIT_WORLD_BLOCKS_MATERIALS_H
#define NBEDIT_WORLD_BLOCKS_MATERIALS_H

#include "world/blocks/volume.h"

typedef struct {
    Bytes text; /* safe for a terminal */
    uint64_t count;
} Material;

/* Set `by_state`; else zero is empty. */
typedef struct {
    bool by_state;
    Buffer table; /* of Material: hashed by name, until it is sorted */
    size_t count;
    Arena texts;
    Buffer scratch;
} Materials;

/* All that is selected but air. After a failure none of it counts. */
bool materials_add_volume(Materials *materials, Volume *volume, const Selection *selection,
                          Error *error);
bool materials_add_all(Materials *materials, const Materials *more, Error *error);

/* Gives `count` of them, the most first. No more can be added afterwards. */
const Material *materials_sort(Materials *materials);

void materials_free(Materials *materials);

#endif
