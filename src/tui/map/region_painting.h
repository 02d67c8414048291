/*
 * What one background thread does for the map: paints a region, or looks at one column of blocks.
 */
#ifndef NBEDIT_TUI_MAP_REGION_PAINTING_H
#define NBEDIT_TUI_MAP_REGION_PAINTING_H

#include "game/weight.h"
#include "tui/map/gate.h"
#include "tui/map/tile.h"
#include "world/terrain.h"

/* What a map shows, apart from where. */
typedef struct {
    bool is_weighed; /* by the measure, and not as terrain */
    Measure measure;
    bool has_height;
    int32_t height;
} MapStyle;

typedef struct {
    Gate *gate;
    unsigned era;
    const Terrain *terrain; /* only to be read inside the gate */
    size_t region;
    MapStyle style;
    int level;
} PaintingJob;

/* Each thread needs its own. Zero is ready for use. */
typedef struct {
    Workspace workspace;
    ColourMemory colours;
    Buffer cells;
} Easel;

typedef struct {
    bool has_block;
    int32_t height;
    bool is_damaged;
    Buffer text; /* the block and its biome, or why there is none; safe to show */
} ColumnFacts;

/* Both are false if the era ended first. The caller frees the result whatever happens. */
bool paint_region(const PaintingJob *job, Easel *easel, Tile *tile);
bool look_at_column(const PaintingJob *job, Easel *easel, int32_t x, int32_t z, ColumnFacts *facts);

void easel_free(Easel *easel);

/* The blocks that a map of that style looks at. */
Selection map_style_selection(MapStyle style);

#endif
