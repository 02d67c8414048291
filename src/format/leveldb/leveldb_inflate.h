/* The compression of a table's blocks, whose inflated size is not stored. */
#ifndef NBEDIT_FORMAT_LEVELDB_LEVELDB_INFLATE_H
#define NBEDIT_FORMAT_LEVELDB_LEVELDB_INFLATE_H

#include "base/buffer.h"

/* The values are those stored. */
typedef enum {
    LEVELDB_PLAIN = 0,
    LEVELDB_SNAPPY = 1,
    LEVELDB_ZLIB = 2,
    LEVELDB_ZSTD = 3,
    LEVELDB_DEFLATE = 4,
} LevelDbCompression;

/* Kept from block to block, by one thread. Zero is ready. */
typedef struct {
    struct libdeflate_decompressor *decompressor;
} LevelDbInflater;

/* Replaces the contents of `out` with at most `limit` bytes. `method` is as the file gives it. */
bool leveldb_inflate(LevelDbInflater *inflater, int method, Bytes stored, size_t limit, Buffer *out,
                     Error *error);
void leveldb_inflater_free(LevelDbInflater *inflater);

#endif
