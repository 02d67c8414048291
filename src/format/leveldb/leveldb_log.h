/* Logs: batches of puts and deletes that are not yet in a table. A save is one new log. */
#ifndef NBEDIT_FORMAT_LEVELDB_LEVELDB_LOG_H
#define NBEDIT_FORMAT_LEVELDB_LEVELDB_LOG_H

#include "base/arena.h"
#include "format/leveldb/leveldb_coding.h"

typedef struct {
    LevelDbAction action;
    Bytes key;
    Bytes value; /* of a put; may be empty */
} LevelDbChange;

/*
 * Replaces the contents of `out` with a whole log file that holds one batch, numbered from
 * `sequence`. Of two changes to one key the later counts.
 */
bool leveldb_log_encode(Buffer *out, uint64_t sequence, const LevelDbChange *changes, size_t count,
                        Error *error);

/* What any number of logs hold. Zero is empty. */
typedef struct {
    Arena arena;
    Buffer entries; /* of LevelDbEntry */
    uint64_t last_sequence;
    bool is_damaged;
    Error damage; /* the first */
} LevelDbLogs;

/* Copies in every sound batch of `file`. Damage is recorded; only a lack of memory fails. */
bool leveldb_logs_add(LevelDbLogs *logs, const char *name, Bytes file, Error *error);

/* Puts the entries in the order of a table. */
void leveldb_logs_sort(LevelDbLogs *logs);
void leveldb_logs_free(LevelDbLogs *logs);

#endif
