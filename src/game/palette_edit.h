/* Blocks refer to their palette by place, so an edit of it by path is seldom what was meant. */
#ifndef NBEDIT_GAME_PALETTE_EDIT_H
#define NBEDIT_GAME_PALETTE_EDIT_H

#include "model/edit.h"

bool edit_changes_block_palette(const Edit *edit);

#endif
