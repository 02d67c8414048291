/* gzip, zlib and deflate, whole buffers at a time. */
#ifndef NBEDIT_BASE_COMPRESS_H
#define NBEDIT_BASE_COMPRESS_H

#include "base/buffer.h"

typedef enum {
    COMPRESSION_NONE,
    COMPRESSION_GZIP,
    COMPRESSION_ZLIB,
    COMPRESSION_DEFLATE, /* with no header, so nothing announces it */
    COMPRESSION_DOUBLE_GZIP,
} Compression;

/*
 * From this size on, packing quickly matters more than giving the very bytes that the game would.
 */
enum { SMALLEST_BULK = 4 << 20 };

/* What surrounds a compressed stream, borrowed from the input so that it can be written back. */
typedef struct {
    Compression method;
    Bytes header; /* empty for the one the game writes */
    Bytes trailing;
    bool is_bulk;      /* for packing: it is a piece of something as large as SMALLEST_BULK */
    bool is_cut_short; /* after a failure: nothing was wrong but the missing end */
} Wrapping;

/* The method that the first bytes announce. */
Compression compress_detect(Bytes input);

/*
 * Replaces the contents of `out` with at most `limit` inflated bytes, and fills in the rest of
 * `wrapping`, whose method is given. When the stream is damaged `out` keeps what could be read.
 */
bool compress_unpack(Buffer *out, Bytes input, Wrapping *wrapping, size_t limit, Error *error);

/* Appends `input`, compressed as the game would unless it is bulk. */
bool compress_pack(Buffer *out, Bytes input, const Wrapping *wrapping, Error *error);

/* Fails with the message for data that inflates past `limit`. */
bool compress_refuse_size(size_t limit, Error *error);

#endif
