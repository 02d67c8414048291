/*
 * A dimension's chunks of land, region by region, in either edition; or those of one region file.
 */
#ifndef NBEDIT_WORLD_TERRAIN_H
#define NBEDIT_WORLD_TERRAIN_H

#include "world/atlas.h"
#include "world/selection.h"

/* It must not move, as it points into itself. Free it whatever happens; zero is empty. */
typedef struct {
    World world;
    Dimension dimension;
    Atlas atlas;
    OpenFile *file; /* the database or region that holds them all; NULL for a Java dimension */
    Place holder;   /* of the chunks, in that file */
    Buffer firsts;  /* of uint32_t: for each region, one more than the index of a chunk in that */
    Buffer nexts;   /* the same for each chunk: another of its region */
} Terrain;

/* It lists the regions, and leaves reading their headers to the caller. */
bool terrain_of_java(Terrain *terrain, const World *world, const Dimension *dimension,
                     Error *error);

/* These two fill in each region's `present`, and last until the file is edited. */
bool terrain_of_bedrock(Terrain *terrain, OpenFile *database, const Dimension *dimension,
                        Error *error);

/* `world` may be NULL. If the file is its land, the atlas has the entities and poi too. */
bool terrain_of_region(Terrain *terrain, OpenFile *region, const World *world, Error *error);

void terrain_free(Terrain *terrain);

/* Whether the region is where the world keeps its land. */
bool terrain_is_land_of(const OpenFile *region, const World *world);

/* End with loan_end(), whatever happens. */
bool terrain_open_region(const Terrain *terrain, size_t index, OpenRegion *open, Error *error);

#endif
