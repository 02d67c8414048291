#include "format/leveldb/leveldb_inflate.h"

#include "base/compress.h"
#include "base/memory.h"

#if HAVE_LIBDEFLATE
#include <libdeflate.h>
#else
#include <limits.h>
#define ZLIB_CONST
#include <zlib.h>
#endif

enum { USUAL_ROOM = 256 << 10 }; /* the game closes a block at about 160 KiB */

typedef enum { INFLATED, NEEDS_ROOM, DAMAGED, NO_MEMORY } Outcome;

/* Sets the size of `out`, which has `room`, only on success. */
static Outcome try_inflate(LevelDbInflater *inflater, int method, Bytes stored, Buffer *out,
                           size_t room)
{
#if HAVE_LIBDEFLATE
    size_t size = 0;
    if (!inflater->decompressor)
        inflater->decompressor = libdeflate_alloc_decompressor();
    if (!inflater->decompressor)
        return NO_MEMORY;
    const enum libdeflate_result result =
        (method == LEVELDB_ZLIB ? libdeflate_zlib_decompress : libdeflate_deflate_decompress)(
            inflater->decompressor, stored.data, stored.size, out->data, room, &size);
    if (result != LIBDEFLATE_SUCCESS)
        return result == LIBDEFLATE_INSUFFICIENT_SPACE ? NEEDS_ROOM : DAMAGED;
    out->size = size;
    return INFLATED;
#else
    z_stream stream = {.next_in = stored.data,
                       .avail_in = (uInt)MIN(stored.size, (size_t)UINT_MAX),
                       .next_out = out->data,
                       .avail_out = (uInt)MIN(room, (size_t)UINT_MAX)};
    (void)inflater;
    if (inflateInit2(&stream, method == LEVELDB_ZLIB ? MAX_WBITS : -MAX_WBITS) != Z_OK)
        return NO_MEMORY;
    const int status = inflate(&stream, Z_FINISH);
    inflateEnd(&stream);
    if (status == Z_MEM_ERROR)
        return NO_MEMORY;
    if (status != Z_STREAM_END)
        return status == Z_BUF_ERROR && stream.avail_out == 0 ? NEEDS_ROOM : DAMAGED;
    out->size = (size_t)(stream.next_out - out->data);
    return INFLATED;
#endif
}

static bool inflate_growing(LevelDbInflater *inflater, int method, Bytes stored, size_t limit,
                            Buffer *out, Error *error)
{
    for (size_t room = USUAL_ROOM;; room = size_times(room, 2)) {
        if (!buffer_reserve(out, MIN(room, limit)))
            return FAIL_MEMORY(error);
        room = MIN(out->capacity - 1, limit);
        const Outcome outcome = try_inflate(inflater, method, stored, out, room);
        if (outcome == INFLATED)
            return true;
        if (outcome == NO_MEMORY)
            return FAIL_MEMORY(error);
        if (outcome == DAMAGED)
            return FAIL(error, "a block's compressed data is damaged");
        if (room == limit)
            return compress_refuse_size(limit, error);
    }
}

bool leveldb_inflate(LevelDbInflater *inflater, int method, Bytes stored, size_t limit, Buffer *out,
                     Error *error)
{
    buffer_clear(out);
    switch (method) {
    case LEVELDB_PLAIN:
        if (stored.size > limit)
            return compress_refuse_size(limit, error);
        buffer_put_bytes(out, stored);
        return buffer_ok(out, error);
    case LEVELDB_ZLIB:
    case LEVELDB_DEFLATE:
        return inflate_growing(inflater, method, stored, limit, out, error);
    case LEVELDB_SNAPPY:
        return FAIL(error, "a block is compressed with snappy, which the game does not use; a "
                           "program built on stock LevelDB has probably opened this world");
    case LEVELDB_ZSTD:
        return FAIL(error, "a block is compressed with zstd, which nbedit cannot read");
    default:
        return FAIL(error, "a block has unknown compression %d", method);
    }
}

void leveldb_inflater_free(LevelDbInflater *inflater)
{
#if HAVE_LIBDEFLATE
    libdeflate_free_decompressor(inflater->decompressor);
#endif
    inflater->decompressor = NULL;
}
