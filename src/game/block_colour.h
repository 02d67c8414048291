/* The colour of a block on a map, by the rules in data/blocks/colours.tsv. */
#ifndef NBEDIT_GAME_BLOCK_COLOUR_H
#define NBEDIT_GAME_BLOCK_COLOUR_H

#include "game/block_state.h"
#include "game/player.h"

typedef struct {
    uint8_t colour; /* see game/map.h */
    bool is_clear;  /* a map shows what is under it */
} BlockColour;

enum { REMEMBERED_COLOURS = 4096 };

/* The rules are slow to go through. Each thread needs its own; zero is empty. */
typedef struct {
    uint64_t hashes[REMEMBERED_COLOURS];
    BlockColour colours[REMEMBERED_COLOURS];
} ColourMemory;

BlockColour block_colour(ColourMemory *memory, Edition edition, const BlockState *state);

#endif
