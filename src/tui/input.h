/* Waiting for a key, and what is done meanwhile. */
#ifndef NBEDIT_TUI_INPUT_H
#define NBEDIT_TUI_INPUT_H

#include "tui/screen.h"

/* Draws, and waits for input. Timers run meanwhile, and it draws again when they need it to. */
Input screen_read(Tui *tui);

#endif
