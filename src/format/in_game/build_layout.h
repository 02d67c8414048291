/*
 * Folds a line of chords into a box, around the spot where it is started and heard. docs/songs.md
 * has the plan.
 */
#ifndef NBEDIT_FORMAT_IN_GAME_BUILD_LAYOUT_H
#define NBEDIT_FORMAT_IN_GAME_BUILD_LAYOUT_H

#include "format/in_game/build_blocks.h"

enum { EARSHOT = 48 };

/* The line has a chord at least. Free the build whatever happens. */
bool build_lay_out(Build *build, const NoteLine *line, Error *error);

#endif
