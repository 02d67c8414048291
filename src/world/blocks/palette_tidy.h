/* Makes a box's palette hold what is in use, once each. */
#ifndef NBEDIT_WORLD_BLOCKS_PALETTE_TIDY_H
#define NBEDIT_WORLD_BLOCKS_PALETTE_TIDY_H

#include "world/blocks/volume.h"

/* Entries from `first_new` on take the places of those that go, so that few indices change. */
bool palette_tidy(const Volume *volume, Box *box, uint32_t first_new, Error *error);

#endif
