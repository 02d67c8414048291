/* The manifest: which tables are live, and the counters. */
#ifndef NBEDIT_FORMAT_LEVELDB_LEVELDB_MANIFEST_H
#define NBEDIT_FORMAT_LEVELDB_LEVELDB_MANIFEST_H

#include "base/arena.h"
#include "base/buffer.h"

typedef enum {
    MANIFEST_COMPARATOR = 1,
    MANIFEST_LOG_NUMBER = 2,
    MANIFEST_NEXT_FILE = 3,
    MANIFEST_LAST_SEQUENCE = 4,
    MANIFEST_COMPACTION_POINT = 5,
    MANIFEST_TABLE_REMOVED = 6,
    MANIFEST_TABLE_ADDED = 7,
    MANIFEST_PREVIOUS_LOG = 9,
} ManifestField;

typedef struct {
    int level;
    uint64_t number;
    uint64_t size;
    Bytes first; /* keys, without their stamps */
    Bytes last;
} LevelDbListing;

typedef struct {
    uint64_t log_number;
    uint64_t previous_log;
    uint64_t next_file;
    uint64_t last_sequence;
    Buffer tables; /* of LevelDbListing, by level and then by first key */
    Arena arena;
} LevelDbManifest;

/* Keeps nothing of `file`. Any damage fails. Free `manifest` either way. */
bool leveldb_manifest_read(LevelDbManifest *manifest, const char *name, Bytes file, Error *error);
void leveldb_manifest_free(LevelDbManifest *manifest);

#endif
