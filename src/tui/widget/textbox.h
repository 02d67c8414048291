/* Edits a long string on many lines. */
#ifndef NBEDIT_TUI_WIDGET_TEXTBOX_H
#define NBEDIT_TUI_WIDGET_TEXTBOX_H

#include "tui/screen.h"

/* Finishes the command that begins with `start` with the text, in quotes, until that succeeds. */
void textbox_finish_command(Tui *tui, const char *title, Bytes string, TextEncoding encoding,
                            const char *start);

#endif
