/* What people want to know of a chunk, wherever its version keeps it. */
#ifndef NBEDIT_WORLD_CHUNK_FACTS_H
#define NBEDIT_WORLD_CHUNK_FACTS_H

#include "base/buffer.h"
#include "model/tag.h"

typedef struct {
    char status[32];   /* without its namespace, safe to print; empty before 1.13 */
    int64_t inhabited; /* ticks; negative if it does not say */
    int64_t entities;  /* negative if it keeps no list of them */
} ChunkFacts;

/* Of a chunk of land or of entities. */
ChunkFacts chunk_facts_of(const Tag *chunk);

#endif
