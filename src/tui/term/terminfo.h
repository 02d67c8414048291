/* Finds a description of the terminal, even on a server that has none for it. */
#ifndef NBEDIT_TUI_TERM_TERMINFO_H
#define NBEDIT_TUI_TERM_TERMINFO_H

#include <curses.h>

/* For $TERM, or else for a built-in ANSI terminal. NULL if curses takes neither. */
SCREEN *terminfo_open_screen(void);

/* Whether colours past 255 are 0xRRGGBB. That takes COLORTERM=truecolor, or a TERM with -direct. */
bool terminfo_has_rgb(void);

/* "" for a capability that the terminal lacks, or that needs padding. */
const char *terminfo_string(const char *name);

#endif
