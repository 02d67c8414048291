/* Getting around the tree: jumps, folds, marks and what is shown. */
#ifndef NBEDIT_TUI_TREE_TREE_MOVE_H
#define NBEDIT_TUI_TREE_TREE_MOVE_H

#include "tui/screen.h"

bool tree_jump(Tui *tui, Call *call);
bool tree_cancel(Tui *tui, Call *call);

bool tree_toggle_sizes(Tui *tui, Call *call);

#endif
