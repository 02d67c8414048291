/* The inside of an open database, for the files of this folder only. */
#ifndef NBEDIT_FORMAT_LEVELDB_LEVELDB_STATE_H
#define NBEDIT_FORMAT_LEVELDB_LEVELDB_STATE_H

#include "format/leveldb/leveldb_log.h"
#include "format/leveldb/leveldb_table.h"

struct LevelDb {
    LevelDbSource source;
    size_t size_limit;
    Arena arena;
    LevelDbManifest manifest;
    LevelDbLogs logs;     /* sorted */
    LevelDbTable *tables; /* in the manifest's order */
    size_t table_count;
    uint64_t highest_file_number;
};

#endif
