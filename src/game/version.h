/* Which release of Java Edition wrote a tag, by its DataVersion. */
#ifndef NBEDIT_GAME_VERSION_H
#define NBEDIT_GAME_VERSION_H

#include "model/place.h"

/* The first of each that matters here. 0 is older than 1.9, or not stated. */
enum {
    VERSION_1_9 = 169,
    VERSION_1_13 = 1519,
    VERSION_1_14 = 1901,
    VERSION_PADDED_BLOCKS = 2529,
    VERSION_1_16 = 2566,
    VERSION_BLOCK_STATES_TAG = 2834,
    VERSION_1_20_5 = 3837,
    VERSION_26_1 = 4786,
    VERSION_26_3 = 5006,
};

/* Of a chunk, a player, a structure or a level.dat. `root` may be NULL. */
int32_t version_of(const Tag *root);

/* Of the nearest such thing at or around `place`. */
int32_t version_at(const Place *place);

/* "1.21.11", "after 26.2", or for an older one than any that is known, nothing. */
void version_put_name(Buffer *out, int64_t version);

#endif
