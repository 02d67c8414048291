/* What is known of the game's own blocks, and the comparisons that rest on it. */
#ifndef NBEDIT_GAME_VANILLA_BLOCKS_H
#define NBEDIT_GAME_VANILLA_BLOCKS_H

#include "game/block_state.h"
#include "game/player.h"

/*
 * A property that a state leaves out has its default. A pattern without a namespace is the game's,
 * unless it has a *.
 */
bool block_fits(Edition edition, const BlockState *state, const BlockState *pattern);
bool block_states_equal(Edition edition, const BlockState *a, const BlockState *b);

/* Whether one's properties make sense for the other, as with two kinds of stairs. */
bool block_names_are_of_one_family(Edition edition, Bytes a, Bytes b);

bool block_names_share_entity(Bytes a, Bytes b);

/* Known only for Java. */
bool block_shines(const BlockState *state);

/*
 * `wanted` as the edition stores it, with the properties that it leaves out taken from `model`,
 * which may be NULL. The result lives in `arena`, and borrows from neither.
 */
bool block_complete(Arena *arena, Edition edition, int32_t version, const BlockState *wanted,
                    const BlockState *model, BlockState *state, Error *error);

bool block_is_of_game(Edition edition, int32_t version, Bytes name);

/*
 * Each is false with what is wrong, and the nearest name. A `version` is Java's DataVersion or the
 * one in Bedrock's palettes; 0 is any.
 */
bool block_check_name(Edition edition, int32_t version, Bytes name, Error *problem);
bool block_check_properties(Edition edition, const BlockState *state, Error *problem);

/* Takes the next of the game's names from `*rest`, which starts as block_list(). */
Bytes block_list(Edition edition);
Bytes block_list_take(Bytes *rest);

/* By the numbers that stood for blocks before palettes. False if the game has no such id. */
bool block_text_of_number(Edition edition, unsigned id, unsigned variant, Bytes *text);

/* Appends the name, or else the number. */
void biome_put_name(Buffer *out, Edition edition, int64_t number);

#endif
