/* The map of a whole dimension, or of a region that belongs to none. */
#ifndef NBEDIT_TUI_MAP_WORLD_MAP_H
#define NBEDIT_TUI_MAP_WORLD_MAP_H

#include "tui/map/map_state.h"

extern const View world_map_view;

bool world_map_show_dimension(Tui *tui, const Dimension *dimension, Error *error);

#endif
