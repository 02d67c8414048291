/* The table of views, and that of the commands which only the full screen has. */
#ifndef NBEDIT_TUI_VIEWS_H
#define NBEDIT_TUI_VIEWS_H

#include "tui/view.h"

/* Each ends with NULL. */
extern const View *const all_views[];
extern const Command *const screen_families[];

#endif
