/* What is marked on a map: spawn, players, and the last search's hits. */
#ifndef NBEDIT_TUI_MAP_MAP_MARKS_H
#define NBEDIT_TUI_MAP_MAP_MARKS_H

#include "tui/map/canvas.h"
#include "world/roster.h"
#include "world/teleport.h"
#include "world/terrain.h"

/* Zero is none. */
typedef struct {
    BlockPosition block;
    const Location *result; /* only ever compared */
} MapHit;

typedef struct {
    bool has_spawn;
    Spot spawn;
    Roster roster;
    size_t next_player; /* to be read */

    Buffer hits; /* of MapHit */
    uint64_t hits_serial;
    size_t current_hit; /* from 1 */
} MapMarks;

/* Forgets all. `world` may be NULL. Its players are read a few at a time. */
void map_marks_start(MapMarks *marks, const World *world);

/* Reads for a few milliseconds. False if there was nothing left. */
bool map_marks_work(MapMarks *marks, const World *world);

/* Takes those of the last results that lie in the terrain or, if that is NULL, in the file. */
void map_marks_note_hits(MapMarks *marks, const Tui *tui, const Terrain *terrain,
                         const OpenFile *file);

bool map_marks_step_hit(MapMarks *marks, int direction, BlockPosition *hit);

/* Makes steps go on from that result. False if it is none of the hits here. */
bool map_marks_choose_hit(MapMarks *marks, const Location *location);

/* `height` is NULL for hits of any height. */
void map_marks_draw(const MapMarks *marks, const Canvas *canvas, const Theme *theme,
                    const Dimension *dimension, const int32_t *height);

void map_marks_free(MapMarks *marks);

#endif
