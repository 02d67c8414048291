/* Reading commands go through a region's chunks on all cores, and keep none of them in memory. */
#ifndef NBEDIT_SESSION_SCAN_H
#define NBEDIT_SESSION_SCAN_H

#include "base/parallel.h"
#include "session/command.h"

typedef struct {
    const Place *place;  /* of the chunk, whose tag is its contents; or still sealed, if damaged */
    const char *damage;  /* NULL for a chunk that could be read */
    const char *warning; /* about one that could, or NULL */
    uint64_t size;       /* of its NBT, if it had to be inflated */
    const Task *task;
} ScannedChunk;

/* Runs on any thread. It must change nothing but what belongs to its chunk or its worker. */
typedef bool ChunkVisitor(const ScannedChunk *chunk, void *context, Error *error);

/* Visits each chunk of the current region. Output keeps the order of the chunks. */
bool scan_chunks(Call *call, ChunkVisitor *visit, void *context);

/* Leaves a notice about a damaged chunk, and is true. */
bool scan_pass_over(const ScannedChunk *chunk);

/* One match, with where to write about it. Runs on any thread, like a ChunkVisitor. */
typedef struct {
    bool (*visit)(const Place *place, Buffer *out, unsigned worker, void *context, Error *error);
    void *context;
    bool wants_chunks; /* in the place of a region's root */
} MatchVisitor;

/* Visits each match of `word`, with all of its contents readable, and gives their number. */
bool scan_matches(Call *call, Bytes word, const MatchVisitor *visitor, uint64_t *count);

/* Whether the path goes into every chunk of a region and stays there. */
bool scan_splits_by_chunk(const Call *call, const Place *start, const Path *path);

/* For such a path: unseals just the chunks that hold matches, and gathers those. */
bool scan_match_in_chunks(Call *call, const Path *path, Matches *matches);

#endif
