/* The order in which a row's children are shown, when that is not the file's. */
#ifndef NBEDIT_TUI_TREE_ROW_ORDER_H
#define NBEDIT_TUI_TREE_ROW_ORDER_H

#include "tui/screen.h"

/* NULL for the file's own order. Valid until it is asked of another row. */
const SortedKeys *row_order(Tui *tui, const Row *parent);

#endif
