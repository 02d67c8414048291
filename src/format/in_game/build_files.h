/* A redstone build as the game's structure, or as a Sponge 2 schematic. Both are gzipped. */
#ifndef NBEDIT_FORMAT_IN_GAME_BUILD_FILES_H
#define NBEDIT_FORMAT_IN_GAME_BUILD_FILES_H

#include "format/in_game/build_layout.h"

typedef bool BuildWriter(Buffer *out, const Build *build, Error *error);

BuildWriter build_put_structure;
BuildWriter build_put_schematic;

#endif
