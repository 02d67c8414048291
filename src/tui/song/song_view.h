/* The parts of a View that the grid and the piano roll have in common. */
#ifndef NBEDIT_TUI_SONG_SONG_VIEW_H
#define NBEDIT_TUI_SONG_SONG_VIEW_H

#include "tui/song/import_form.h"
#include "tui/song/layer_rows.h"
#include "tui/song/song_keys.h"
#include "tui/song/song_state.h"

bool song_view_accepts(const Tui *tui, const Row *row);
const KeyMode *song_view_modes(Tui *tui);
const BarItem *song_view_bar(Tui *tui);
void song_view_move(Tui *tui, Motion motion);
void song_view_describe(Tui *tui, Pen *status);
void song_view_leave(Tui *tui, const View *next);
Following song_view_follow_event(Tui *tui, ViewEvent event, Trail trail);
bool song_view_show_location(Tui *tui, const Location *location);
void song_view_drag(Tui *tui, Input input);
bool song_view_add_cursor(Tui *tui, Matches *matches, Error *error);

/* Carries the cursor over from the view before. */
void song_view_enter(Tui *tui, const View *from, SongLayout layout);

/* " · 10.00 t/s · 4/4 · 0:01 / 1:12" */
void song_view_put_facts(Tui *tui, Buffer *out);

/* clang-format off */
#define SONG_VIEW_PARTS \
    .accepts = song_view_accepts, .modes = song_view_modes, .bar = song_view_bar, \
    .move = song_view_move, .describe = song_view_describe, .memory = &song_memory, \
    .leave = song_view_leave, .follow = song_view_follow_event, \
    .show_location = song_view_show_location, \
    .opening_command = import_form_if_due, \
    .add_cursor = song_view_add_cursor, \
    .verbs = {[VERB_ACTIVATE] = song_view_activate, [VERB_CANCEL] = song_view_cancel, \
              [VERB_TOGGLE] = song_view_toggle, [VERB_JUMP] = song_view_jump, \
              [VERB_PASTE] = song_view_paste, [VERB_ZOOM] = song_view_zoom, \
              [VERB_SEARCH] = layer_rows_search}
/* clang-format on */

#endif
