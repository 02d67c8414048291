#include "command/world/chunk_weights.h"

#include "format/nbt/nbt.h"
#include "session/scan.h"

static bool weigh_chunk(const ScannedChunk *chunk, void *context, Error *error)
{
    Weights *weights = context;
    uint64_t *of = weights->of[chunk->task->index];

    weights->is_damaged[chunk->task->index] = chunk->damage != NULL;
    if (chunk->damage)
        return true;
    for (Measure measure = BY_ENTITIES; measure < MEASURE_COUNT; measure++)
        of[measure] = weight_of_chunk(chunk->place->tag, measure);
    of[BY_SIZE] = chunk->size;
    if (chunk->size > 0)
        return true;
    Buffer bytes = {0}; /* it is in memory, and may have been edited */
    Tag root = *chunk->place->tag;
    root.name_size = 0;
    const bool ok = nbt_write_root(&bytes, &root, error);
    of[BY_SIZE] = bytes.size;
    buffer_free(&bytes);
    return ok;
}

bool weigh_chunks(Call *call, Weights *weights)
{
    memset(weights, 0, sizeof *weights);
    return scan_chunks(call, weigh_chunk, weights);
}
