/*
 * A place in one sorted run of entries: the logs, or tables of one level that do not overlap.
 * Moving reads nothing. A run waits before each block until the merge finds that it needs it.
 */
#ifndef NBEDIT_FORMAT_LEVELDB_LEVELDB_RUN_H
#define NBEDIT_FORMAT_LEVELDB_LEVELDB_RUN_H

#include "format/leveldb/leveldb_cache.h"

enum { LEVELDB_LOG_LEVEL = -1 };

typedef enum { RUN_AT_ENTRY, RUN_BEFORE_BLOCK, RUN_BEFORE_TABLE, RUN_ENDED } LevelDbRunState;

/* Set `level` and either the tables or, for the logs, the entries. Then seek. */
typedef struct {
    int level; /* a lower one has the newer versions */
    LevelDbTable *tables;
    size_t table_count;
    const LevelDbEntry *entries;
    size_t entry_count;

    LevelDbRunState state;
    Bytes key; /* of the entry; while waiting, the lowest that can come next */
    size_t table;
    size_t block;
    size_t entry;
    LevelDbSlot *slot;

    bool has_damage;        /* since the last seek */
    LevelDbKeyRange hidden; /* by the latest */
} LevelDbRun;

/* Borrows `key` until the next seek. */
void leveldb_run_seek(LevelDbRun *run, Bytes key);

/* For a run at an entry. */
void leveldb_run_advance(LevelDbRun *run);

/* For a waiting run: reads the index or the block. After damage the run has moved past that. */
bool leveldb_run_load(LevelDbRun *run, LevelDbCache *cache, Error *error);

#endif
