/* What the tree's verbs do; tree_view.c draws it and moves in it. */
#ifndef NBEDIT_TUI_TREE_TREE_VIEW_H
#define NBEDIT_TUI_TREE_TREE_VIEW_H

#include "tui/tree/row.h"

/* The row under the cursor, if the tree is shown and that is a tag. */
bool tree_cursor_tag(Call *call, const Row **row);

/* Folds or unfolds the row under the cursor. */
bool tree_toggle_fold(Tui *tui, Error *error);

bool tree_activate(Tui *tui, Call *call);
bool tree_toggle(Tui *tui, Call *call);
bool tree_insert(Tui *tui, Call *call);
bool tree_jump(Tui *tui, Call *call);
bool tree_cancel(Tui *tui, Call *call);
bool tree_search(Tui *tui, Call *call);
bool tree_filter(Call *call);

/* Goes to the filter's next hit, for when an edit leaves the cursor on a row that is none. */
void tree_stay_on_hits(Tui *tui, const Row *row);

/* Whether the last search should be pointed out on this tag. */
bool tree_is_hit(Tui *tui, const Row *row);

#endif
