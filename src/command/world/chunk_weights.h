/* Weighs every chunk of the current region by every measure. */
#ifndef NBEDIT_COMMAND_WORLD_CHUNK_WEIGHTS_H
#define NBEDIT_COMMAND_WORLD_CHUNK_WEIGHTS_H

#include "format/region/region.h"
#include "game/weight.h"
#include "session/command.h"

/* Indexed like the root's children. */
typedef struct {
    uint64_t of[REGION_SLOTS][MEASURE_COUNT];
    bool is_damaged[REGION_SLOTS];
} Weights;

bool weigh_chunks(Call *call, Weights *weights);

#endif
