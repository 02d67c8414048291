/* Which chunks a command means. */
#ifndef NBEDIT_WORLD_SELECTION_H
#define NBEDIT_WORLD_SELECTION_H

#include "game/position.h"
#include "world/atlas.h"

/* In blocks, with both ends included. */
typedef struct {
    int32_t west;
    int32_t north;
    int32_t east;
    int32_t south;
} BlockArea;

typedef struct {
    int32_t x;
    int32_t z;
    int32_t radius;
} BlockCircle;

/* All that meets every part that it has. */
typedef struct {
    Dimension dimension;
    bool has_area;
    bool has_circle;
    bool is_outside; /* of the area and the circle */
    bool has_time_limit;
    BlockArea area;
    BlockCircle circle;
    int64_t inhabited_below; /* ticks */
    int32_t margin;          /* chunks */

    bool is_of_blocks; /* then a chunk is selected if any of its blocks is, also when outside */
    bool has_heights;  /* of the area, which only blocks go by */
    int32_t bottom;
    int32_t top;
} Selection;

bool selection_has_block(const Selection *selection, BlockPosition block);

typedef enum { COVERS_NONE, COVERS_SOME, COVERS_ALL } Coverage;

/* Of the box between two corners. It may say COVERS_SOME where that is none. */
Coverage selection_covers(const Selection *selection, BlockPosition low, BlockPosition high);

/* Those of `candidates` that lie in the right place. */
SlotSet selection_by_place(const Selection *selection, ChunkPosition corner, SlotSet candidates);

/* Leaves out of each region's `selected` what is that near to land which is not selected. */
bool selection_keep_margin(Atlas *atlas, int32_t margin, Error *error);

#endif
