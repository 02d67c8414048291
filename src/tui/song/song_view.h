/* What the grid and the piano roll share: time runs across both, with one cursor and selection. */
#ifndef NBEDIT_TUI_SONG_SONG_VIEW_H
#define NBEDIT_TUI_SONG_SONG_VIEW_H

#include "tui/screen.h"

static inline bool song_view_is_shown(const Tui *tui)
{
    return tui->tab->view == &grid_view || tui->tab->view == &roll_view;
}

/* Only while a song view is shown. */
static inline Document *song_view_document(const Tui *tui)
{
    return tui->tab->file->document;
}

/* Fails the command unless one is shown. */
bool song_view_is_needed(Call *call);

void song_view_start(Tui *tui, Tab *tab);

/* Carries the cursor over to the view that is about to be shown. */
void song_view_switch(Tui *tui, const View *next);

/* Moves the cursor, keeping it within what a song can hold. */
void song_view_go(Tui *tui, int64_t tick, int64_t layer);

/* Moves the cursor to the note or layer that a trail leads into, if any. */
void song_view_show(Tui *tui, Trail trail);

/* The note at the cursor's tick and layer, or NULL. */
const Tag *song_view_cell(const Tui *tui);

/* The same, but in the piano roll only if the cursor is at its pitch. */
const Tag *song_view_note(const Tui *tui);

/* Has the cursor and a selected block go along with their notes. */
void song_view_follow(Tui *tui, int32_t ticks, int32_t semitones);

/* The chosen instrument, as a command takes it. */
typedef struct {
    char text[24];
} InstrumentWord;
InstrumentWord song_view_instrument(Tui *tui);

/* Selects the block that the mouse was dragged over. */
void song_view_drag(Tui *tui, Input input);

/* False when nothing is selected. */
bool song_view_selection(const Tui *tui, Scope *scope);

/* "v5 · 10.00 t/s · 4/4 · 0:01 / 1:12" */
void song_view_put_facts(Tui *tui, const OpenFile *file, Buffer *out);

/* Brings the timing, length and overview up to date. */
void song_view_measure(Tui *tui);

/* Parts of a View. */
const KeyMode *song_view_modes(Tui *tui);
const BarItem *song_view_bar(Tui *tui);
void song_view_describe(Tui *tui, Pen *status);
void song_view_move(Tui *tui, Motion motion);
bool song_view_add_cursor(Tui *tui, Matches *matches, Error *error);
bool song_view_activate(Tui *tui, Call *call);
bool song_view_cancel(Tui *tui, Call *call);
bool song_view_toggle(Tui *tui, Call *call);
bool song_view_jump(Tui *tui, Call *call);
bool song_view_paste(Tui *tui, Call *call);
bool song_view_zoom(Tui *tui, Call *call);

/* clang-format off */
#define SONG_VIEW_VERBS {[VERB_ACTIVATE] = song_view_activate, [VERB_CANCEL] = song_view_cancel, \
    [VERB_TOGGLE] = song_view_toggle, [VERB_JUMP] = song_view_jump, [VERB_PASTE] = song_view_paste, \
    [VERB_ZOOM] = song_view_zoom}
/* clang-format on */

/* Sounds the note in that cell, if there is one. */
void song_view_audition(Tui *tui, Cell cell);

#endif
