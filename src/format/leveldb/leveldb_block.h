/* A block of a table, taken apart once so that it can be searched and walked without checks. */
#ifndef NBEDIT_FORMAT_LEVELDB_LEVELDB_BLOCK_H
#define NBEDIT_FORMAT_LEVELDB_LEVELDB_BLOCK_H

#include "format/leveldb/leveldb_coding.h"

/* Zero is empty. Its memory is reused when it is filled again. */
typedef struct {
    Buffer contents; /* inflated; values point into it */
    Buffer keys;
    Buffer entries; /* of LevelDbEntry, in the order of a table */
} LevelDbBlock;

/* Makes the entries from `contents`. Keys share their starts, so `limit` bounds them in full. */
bool leveldb_block_parse(LevelDbBlock *block, size_t limit, Error *error);
void leveldb_block_free(LevelDbBlock *block);

static inline size_t leveldb_block_count(const LevelDbBlock *block)
{
    return BUFFER_COUNT(&block->entries, LevelDbEntry);
}

static inline const LevelDbEntry *leveldb_block_entries(const LevelDbBlock *block)
{
    return BUFFER_ITEMS(&block->entries, LevelDbEntry);
}

#endif
