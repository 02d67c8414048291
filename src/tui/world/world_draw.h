/* How the overview looks. */
#ifndef NBEDIT_TUI_WORLD_WORLD_DRAW_H
#define NBEDIT_TUI_WORLD_WORLD_DRAW_H

#include "tui/world/world_lines.h"

/* For its View. */
void world_draw(Tui *tui, Area area);
void world_describe(Tui *tui, Pen *status);
void world_put_facts(Tui *tui, Buffer *out);

/* Escaped. One with no known name goes by the start of the UUID. */
void world_put_player_name(Buffer *out, const RosterEntry *entry);

/* From a menu, unless there is only one. */
bool world_choose_player(Tui *tui, const Roster *roster, size_t *chosen, Error *error);

#endif
