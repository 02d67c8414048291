/* The full screen. */
#ifndef NBEDIT_TUI_TUI_H
#define NBEDIT_TUI_TUI_H

#include "session/session.h"

typedef struct Tui Tui;

/* Becomes the session's frontend until it is freed; do this before opening files. May be NULL. */
Tui *tui_new(Session *session, Error *error);

/* Returns when the user quits or the terminal is lost. */
bool tui_run(Tui *tui, bool is_utf8, Error *error);
void tui_free(Tui *tui);

#endif
