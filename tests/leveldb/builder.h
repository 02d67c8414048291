/* Makes LevelDB's files as the game would, for tests and benchmarks. */
#ifndef NBEDIT_TESTS_LEVELDB_BUILDER_H
#define NBEDIT_TESTS_LEVELDB_BUILDER_H

#include "format/leveldb/leveldb_table.h"

typedef struct {
    Buffer bytes;
    Buffer restarts;
    Buffer last_key; /* with its stamp */
    size_t count;
} BlockBuilder;

/* Set the first two, and leave the rest zero. Only zlib and deflate really compress. */
typedef struct {
    LevelDbCompression compression;
    size_t block_size;
    Buffer file;
    Buffer first_key; /* with its stamp */
    BlockBuilder data;
    BlockBuilder index;
} TableBuilder;

/* Entries must come in the order of a table. */
void table_builder_add(TableBuilder *table, LevelDbEntry entry);

/* Completes `file`, and appends the field that lists it to `edit`, a manifest's record. */
void table_builder_finish(TableBuilder *table, int level, uint64_t number, Buffer *edit);
void table_builder_free(TableBuilder *table);

/* Appends the fields that every manifest needs. */
void put_manifest_counters(Buffer *edit, uint64_t log, uint64_t next_file, uint64_t last_sequence);

#endif
