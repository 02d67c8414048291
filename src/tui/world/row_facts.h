/* What the tree says beside files and chunks, read only for the rows on screen. */
#ifndef NBEDIT_TUI_WORLD_ROW_FACTS_H
#define NBEDIT_TUI_WORLD_ROW_FACTS_H

#include "tui/view.h"

/* The tree's. */
extern const ViewMemory row_facts_memory;

/* Before a frame: forgets what an edit may have changed. */
void row_facts_refresh(Tui *tui);

/* For a file's own row: its size, its date, and whose it is. */
void row_facts_put_file(Tui *tui, const Row *row, Buffer *out);

/* For a part that is still sealed. It may turn out to be damaged, and is then marked so. */
void row_facts_put_part(Tui *tui, const Row *row, Buffer *out);

/* For the status line: a region's dimension and folder. */
void row_facts_put_whereabouts(Tui *tui, const Row *row, Buffer *out);

#endif
