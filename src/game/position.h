/* Where in the world something is. */
#ifndef NBEDIT_GAME_POSITION_H
#define NBEDIT_GAME_POSITION_H

#include "model/place.h"

typedef struct {
    int32_t x;
    int32_t y;
    int32_t z;
} BlockPosition;

/* From a list or an array of three numbers, or a compound with x, y and z. `triple` may be NULL. */
bool position_of_triple(const Tag *triple, BlockPosition *position);

/* The block that an entity, a block entity or a point of interest is in. */
bool position_of_thing(const Tag *compound, BlockPosition *position);

/* The same for the innermost such thing at or around `place`. */
bool position_around(const Place *place, BlockPosition *position);

#endif
