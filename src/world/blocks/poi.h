/* Java's points of interest: beds, work blocks, portals and the like, kept apart in poi/. */
#ifndef NBEDIT_WORLD_BLOCKS_POI_H
#define NBEDIT_WORLD_BLOCKS_POI_H

#include "world/blocks/volume.h"

/*
 * After the blocks of `land` have changed: drops the records of those places from its chunk of
 * poi/, and has the game look through their sections again.
 */
bool poi_invalidate(Edit *edit, const Place *chunk, const Volume *land, Error *error);

#endif
