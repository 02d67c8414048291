/* Shows what a command printed: on the status line, or as a list to jump from. */
#ifndef NBEDIT_TUI_RESULTS_H
#define NBEDIT_TUI_RESULTS_H

#include "tui/screen.h"

/* Takes the session's output and messages. `style` is for the messages. */
void results_show(Tui *tui, Style style);

/* The file is about to be closed. `replacement` may be NULL. */
void results_forget_file(Tui *tui, const OpenFile *file, OpenFile *replacement);
void results_free(Tui *tui);

/* For the session's `note_listing`. */
void results_note_command(void *tui, Bytes command);

/* Opens the last list where it was left; after an edit it is made anew, as its paths may be off. */
bool results_reopen(Tui *tui, Error *error);

#endif
