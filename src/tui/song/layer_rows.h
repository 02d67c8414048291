/* Which layers the grid has rows for, and finding one among many. */
#ifndef NBEDIT_TUI_SONG_LAYER_ROWS_H
#define NBEDIT_TUI_SONG_LAYER_ROWS_H

#include "tui/song/song_state.h"

/* The layer that many rows below `layer`, or above it; or the farthest that there is. */
int32_t layer_rows_step(const Tui *tui, int32_t layer, int rows);

/* Moves the top row as little as keeps the cursor among `height` rows. */
void layer_rows_scroll(Tui *tui, int height);

/* Moves the cursor and the top row by a screen: up for -1, down for 1. */
void layer_rows_page(Tui *tui, int direction);

/* A verb that lists the layers, to go to one. */
bool layer_rows_search(Tui *tui, Call *call);

#endif
