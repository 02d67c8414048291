/* Editing in the tree. Each of these only asks, and then runs an ordinary command on @. */
#ifndef NBEDIT_TUI_TREE_TREE_EDIT_H
#define NBEDIT_TUI_TREE_TREE_EDIT_H

#include "tui/screen.h"

bool tree_activate(Tui *tui, Call *call);
bool tree_toggle(Tui *tui, Call *call);
bool tree_insert(Tui *tui, Call *call);

#endif
