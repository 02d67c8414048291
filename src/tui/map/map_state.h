/* What the map of a world and that of a schematic remember, and the keys that they share. */
#ifndef NBEDIT_TUI_MAP_MAP_STATE_H
#define NBEDIT_TUI_MAP_MAP_STATE_H

#include "tui/map/map_marks.h"
#include "tui/map/painter.h"
#include "world/blocks/materials.h"

typedef struct {
    bool has_world; /* and not just one region */
    World world;
    Dimension dimension;
    Terrain terrain;
    Painter *painter;
    MapMarks marks;
} WorldMap;

typedef struct {
    Arena arena;
    Volume volume;
    BlockPosition low;
    BlockPosition high;
    Materials all;
    bool is_drawn; /* whether what follows is of `drawn_style` */
    MapStyle drawn_style;
    Materials shown;
    Tile tile;
    ColourMemory colours;
} SchematicMap;

typedef struct {
    Canvas canvas;
    MapStyle style;
    const void *subject; /* what the cursor was last placed for: a document, or the world */
    bool is_stale;
    uint64_t revisions; /* of the session, when it was last read */
    WorldMap world;
    SchematicMap schematic;
} MapState;

extern const ViewMemory map_memory;

static inline MapState *map_state(const Tui *tui)
{
    return view_state(tui, &map_memory);
}

/* True once after each edit, save of another run, or closing of a file. */
bool map_take_change(Tui *tui);

void map_forget_schematic(SchematicMap *schematic);

/* For both views. MOVE_FIRST and MOVE_LAST are left to them. */
void map_move(Tui *tui, Motion motion);
bool map_click(Tui *tui, int y, int x);
void map_drag(Tui *tui, Input input);
void map_scroll(Tui *tui, Input input);
bool map_zoom(Tui *tui, Call *call);
bool map_jump(Tui *tui, Call *call);
bool map_search(Tui *tui, Call *call);
bool map_cancel(Tui *tui, Call *call);
Following map_follow(Tui *tui, ViewEvent event, Trail trail);
MapArea map_get_area(Tui *tui);

/* `location` is one of the last results. The rest is as for map_marks_note_hits(). */
bool map_show_hit(Tui *tui, const Location *location, const Terrain *terrain, const OpenFile *file);

/* Appends the rectangle's size, if there is one. */
void map_put_rectangle(const Tui *tui, Buffer *out);

#endif
