/* A sorted table: its index, which is read on first use, and its blocks. */
#ifndef NBEDIT_FORMAT_LEVELDB_LEVELDB_TABLE_H
#define NBEDIT_FORMAT_LEVELDB_LEVELDB_TABLE_H

#include "format/leveldb/leveldb_block.h"
#include "format/leveldb/leveldb_inflate.h"
#include "format/leveldb/leveldb_manifest.h"
#include "format/leveldb/leveldb_source.h"

#include <pthread.h>

#define LEVELDB_TABLE_MAGIC UINT64_C(0xdb4775248b80fb57)

enum { LEVELDB_FOOTER_SIZE = 48, LEVELDB_TRAILER_SIZE = 5 };

/* Shared between threads. */
typedef struct {
    LevelDbListing listing;
    const char *name;
    pthread_mutex_t lock; /* over the reading of the index, which never changes afterwards */
    bool has_index;
    LevelDbBlock index; /* an entry for each block, whose key is at or past the block's last */
} LevelDbTable;

/* One thread's means of reading tables. Set the first two, and leave the rest zero. */
typedef struct {
    const LevelDbSource *source;
    size_t size_limit;
    Buffer window; /* the stored bytes last read */
    const LevelDbTable *window_table;
    uint64_t window_offset;
    LevelDbInflater inflater;
} LevelDbTableReader;

/* Both ends are included. */
typedef struct {
    Bytes first;
    Bytes last;
} LevelDbKeyRange;

/* Borrows `name` and the listing's keys. */
void leveldb_table_init(LevelDbTable *table, const LevelDbListing *listing, const char *name);
void leveldb_table_free(LevelDbTable *table);

/* Reads the index unless that has been done. The three functions after this one need it. */
bool leveldb_table_open(LevelDbTable *table, LevelDbTableReader *reader, Error *error);

/* The keys that a block can hold. They last as long as the table. */
LevelDbKeyRange leveldb_table_block_range(const LevelDbTable *table, size_t number);
uint64_t leveldb_table_block_size(const LevelDbTable *table, size_t number);
bool leveldb_table_read_block(const LevelDbTable *table, size_t number, LevelDbTableReader *reader,
                              LevelDbBlock *block, Error *error);

void leveldb_table_reader_free(LevelDbTableReader *reader);

#endif
