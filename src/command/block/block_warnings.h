/* Tells of blocks that the game's own list lacks. */
#ifndef NBEDIT_COMMAND_BLOCK_BLOCK_WARNINGS_H
#define NBEDIT_COMMAND_BLOCK_BLOCK_WARNINGS_H

#include "command/block/block_scope.h"

/* For a pattern that matched nothing. */
void block_warn_of_pattern(const BlockScope *scope, const BlockState *pattern);

/* For a block that has been placed. `version` is as a volume has it. */
void block_warn_of_state(const BlockScope *scope, const BlockState *state, int32_t version,
                         bool was_in_file);

#endif
