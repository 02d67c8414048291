/*
 * The tree as rows. Nothing is kept for rows off screen: a row is worked out from its neighbour,
 * so every move costs the same however large the file is.
 */
#ifndef NBEDIT_TUI_TREE_ROW_H
#define NBEDIT_TUI_TREE_ROW_H

#include "tui/screen.h"

/* None of these is NULL: out of memory, they stay where they were. */
const Row *row_root(Tui *tui);
const Row *row_cursor(Tui *tui);
const Row *row_follow(Tui *tui, const Row *start, Trail trail);

/* The row of the root of the file that `row` is in. */
const Row *row_of_file(const Row *row);

static inline Trail row_trail(const Buffer *indices)
{
    return (Trail){BUFFER_ITEMS(indices, uint32_t), (uint32_t)BUFFER_COUNT(indices, uint32_t)};
}

Row row_child(const Tui *tui, const Row *parent, uint32_t index);

/* A file's own root has no row, unless there would be nothing else to show. */
bool row_is_shown(const Row *row);

/* Whether it has children, or may have once it is read. */
bool row_can_unfold(const Row *row);

static inline bool row_is_unfolded(const Row *row)
{
    return tag_has_items(row->place.tag) && (row->place.tag->is_unfolded || !row_is_shown(row));
}

/* Neighbours as they are shown, with folds, filter and sorting. NULL when there is none. */
const Row *row_next(Tui *tui, const Row *row);
const Row *row_previous(Tui *tui, const Row *row);
const Row *row_sibling(Tui *tui, const Row *row, int direction);
const Row *row_first(Tui *tui);
const Row *row_last(Tui *tui);

bool row_is_at(const Row *row, Trail trail);

/* Whether a trail in the cursor's file leads to the cursor's tag, or to an element of it. */
bool row_cursor_is_on_trail(Tui *tui, Trail trail);

void row_store(const Row *row, Buffer *indices);

/* Moves the cursor. `y` is where it should be on screen if the view has to scroll. */
void row_move(Tui *tui, const Row *row, int y);

/* Unfolds whatever hides the row. */
void row_reveal(const Row *row);

/* Reveals the row and moves there, in the middle of the screen if it is not on it. */
void row_jump(Tui *tui, const Row *row);

/* `path` is in the session's current file. */
bool row_go_to_path(Tui *tui, Bytes path, Error *error);

/* Reads the chunk or opens the file, if need be, and gives the row as it then is. */
bool row_load(Tui *tui, const Row **row, Error *error);

void row_set_unfolded(const Row *row, bool is_unfolded);

/* Unfolds a newly opened root, and what it holds if that is little. */
void row_unfold_start(Tag *root);

/* The marked tags of the cursor's file, or else the one under the cursor. */
bool row_add_cursor(Tui *tui, Matches *matches, Error *error);
void row_clear_marks(Tui *tui);

#endif
