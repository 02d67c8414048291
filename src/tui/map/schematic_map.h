/* A schematic or a structure, one height at a time, with its materials beside it. */
#ifndef NBEDIT_TUI_MAP_SCHEMATIC_MAP_H
#define NBEDIT_TUI_MAP_SCHEMATIC_MAP_H

#include "tui/map/map_state.h"

extern const View schematic_map_view;

/* The block under the cursor, which from above is the highest. `*state` may be NULL. */
BlockPosition schematic_map_cursor(Tui *tui, const BlockState **state);

#endif
