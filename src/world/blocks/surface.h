/* Blocks as they are seen from above, in the colours and the shading of the game's maps. */
#ifndef NBEDIT_WORLD_BLOCKS_SURFACE_H
#define NBEDIT_WORLD_BLOCKS_SURFACE_H

#include "game/block_colour.h"
#include "game/map.h"
#include "world/blocks/volume.h"

/* What is seen of one column. Zero is nothing. */
typedef struct {
    int16_t height;
    uint8_t colour;
    uint8_t depth; /* of water, as far as it matters */
} SurfaceCell;

/* Rows from north to south. */
typedef struct {
    SurfaceCell *cells;
    int32_t west;
    int32_t north;
    int32_t width;
    int32_t length;
} Surface;

/*
 * Fills in the cells, which start as zeros, that the selected blocks of the volume cover. A
 * selection that is one block high shows glass, rails and the like too. Without heights, the
 * Nether is seen from below its roof.
 */
bool surface_add_volume(const Surface *surface, Volume *volume, const Selection *selection,
                        ColourMemory *colours, Error *error);

/* A pixel as on a Java map. `north` is the cell there, or NULL. */
uint8_t surface_pixel(SurfaceCell cell, const SurfaceCell *north, int32_t x, int32_t z);

#endif
