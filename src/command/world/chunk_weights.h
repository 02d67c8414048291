/* Weighs every chunk of the current region by every measure. */
#ifndef NBEDIT_COMMAND_WORLD_CHUNK_WEIGHTS_H
#define NBEDIT_COMMAND_WORLD_CHUNK_WEIGHTS_H

#include "game/weight.h"
#include "session/command.h"

typedef struct {
    uint64_t of[MEASURE_COUNT];
    bool is_damaged;
} ChunkWeight;

/* `weights` has room for one for each of the root's children. */
bool weigh_chunks(Call *call, ChunkWeight *weights);

#endif
