/* Searching the tree as the user types, and filtering it. */
#ifndef NBEDIT_TUI_TREE_TREE_SEARCH_H
#define NBEDIT_TUI_TREE_TREE_SEARCH_H

#include "tui/tree/row.h"

bool tree_search(Tui *tui, Call *call);
bool tree_filter(Call *call);

/* Goes to the filter's next hit, for when an edit leaves the cursor on a row that is none. */
void tree_stay_on_hits(Tui *tui, const Row *row);

/* Whether the last search should be pointed out on this tag. */
bool tree_is_hit(Tui *tui, const Row *row);

#endif
