/* The form that a MIDI file opens with: its grid, and what becomes of each track. */
#ifndef NBEDIT_TUI_SONG_IMPORT_FORM_H
#define NBEDIT_TUI_SONG_IMPORT_FORM_H

#include "tui/screen.h"

/* Its command, once, if the current song has only been imported for the time being; else NULL. */
const char *import_form_if_due(Tui *tui);

#endif
