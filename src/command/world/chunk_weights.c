#include "command/world/chunk_weights.h"

#include "format/nbt/nbt.h"
#include "session/scan.h"

static bool weigh_chunk(const ScannedPart *chunk, void *context, Error *error)
{
    ChunkWeight *weight = &((ChunkWeight *)context)[chunk->task->index];
    uint64_t *of = weight->of;

    *weight = (ChunkWeight){.is_damaged = chunk->damage != NULL};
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

bool weigh_chunks(Call *call, ChunkWeight *weights)
{
    return scan_parts(call, weigh_chunk, weights);
}
