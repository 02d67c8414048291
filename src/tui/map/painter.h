/*
 * Fills in the map of a terrain on background threads, the regions nearest the cursor first. It
 * keeps tiles only for what is on screen. All of this is for the screen's thread.
 */
#ifndef NBEDIT_TUI_MAP_PAINTER_H
#define NBEDIT_TUI_MAP_PAINTER_H

#include "tui/map/canvas.h"
#include "tui/map/region_painting.h"

typedef struct Painter Painter;

/* NULL when out of memory or threads. It borrows `terrain`. */
Painter *painter_new(const Terrain *terrain, unsigned jobs);
void painter_free(Painter *painter);

/* Before the terrain, or any file, changes or goes. No thread looks at it until it is renewed. */
void painter_halt(Painter *painter);

/* Has all painted again. With `keeps_tiles` the old ones show until then. */
void painter_renew(Painter *painter, bool keeps_tiles);

/* Takes note of what is wanted, and adds the tiles that it has. */
void painter_paint(Painter *painter, const Canvas *canvas, MapStyle style);

/* Lets the threads work until a key comes, or there is news to draw. False if all was done. */
bool painter_work(Painter *painter);

/* Of the regions on screen. */
size_t painter_count_unpainted(const Painter *painter);

/* Under the cursor; NULL until that is known. */
const ColumnFacts *painter_column(const Painter *painter);

#endif
