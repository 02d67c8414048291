/* What keys do in the grid and the piano roll. Edits are made by running ordinary commands. */
#ifndef NBEDIT_TUI_SONG_SONG_KEYS_H
#define NBEDIT_TUI_SONG_SONG_KEYS_H

#include "tui/screen.h"

bool song_view_activate(Tui *tui, Call *call);
bool song_view_cancel(Tui *tui, Call *call);
bool song_view_toggle(Tui *tui, Call *call);
bool song_view_jump(Tui *tui, Call *call);
bool song_view_paste(Tui *tui, Call *call);
bool song_view_zoom(Tui *tui, Call *call);

#endif
