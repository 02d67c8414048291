/* The blocks that one cursor is in, and the few that it left last. */
#ifndef NBEDIT_FORMAT_LEVELDB_LEVELDB_CACHE_H
#define NBEDIT_FORMAT_LEVELDB_LEVELDB_CACHE_H

#include "format/leveldb/leveldb_table.h"

typedef struct {
    const LevelDbTable *table; /* NULL when it holds nothing */
    size_t number;
    uint64_t last_use;
    bool is_held; /* the holder clears this when it has done with the block */
    LevelDbBlock block;
} LevelDbSlot;

/* The owner provides zeroed slots, at least as many as can be held at once. */
typedef struct {
    LevelDbTableReader reader;
    LevelDbSlot *slots;
    size_t slot_count;
    uint64_t clock;
} LevelDbCache;

/* Gives a block of an open table, read only if it is not here, and marks it as held. */
bool leveldb_cache_hold(LevelDbCache *cache, const LevelDbTable *table, size_t number,
                        LevelDbSlot **held, Error *error);
void leveldb_cache_free(LevelDbCache *cache);

#endif
