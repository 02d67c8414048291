/* The row under the tree's cursor, for the commands that act on it. */
#ifndef NBEDIT_TUI_TREE_TREE_CURSOR_H
#define NBEDIT_TUI_TREE_TREE_CURSOR_H

#include "tui/view.h"

/* Fails the command unless the tree is shown. */
bool tree_is_needed(Call *call);

/* The same, and unless the row is a tag. */
bool tree_cursor_tag(Call *call, const Row **row);

bool tree_toggle_fold(Tui *tui, Error *error);

#endif
