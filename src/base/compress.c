#include "base/compress.h"

#include "base/memory.h"
#include "base/number.h"

#include <limits.h>
#define ZLIB_CONST
#include <zlib.h>
#if HAVE_LIBDEFLATE
#include <libdeflate.h>
#endif

enum {
    GAME_LEVEL = 6,
    BULK_LEVEL = 5, /* libdeflate's; about a hundredth larger */
    USUAL_RATIO = 10,
    SMALLEST_GUESS = 192 << 10, /* holds most chunks, which pack far better than that */
    BEST_RATIO = 1032,          /* no deflate stream expands further */
    STEP_SIZE = 64 << 10,
    GZIP_HEADER_SIZE = 10,
    GZIP_HAS_CRC = 2,
    GZIP_HAS_EXTRA = 4,
    GZIP_HAS_NAME = 8,
    GZIP_HAS_COMMENT = 16,
};

Compression compress_detect(Bytes input)
{
    if (bytes_start_with(input, "\x1f\x8b"))
        return COMPRESSION_GZIP;
    const bool is_zlib = input.size >= 2 && (input.data[0] & 0x8f) == 8 &&
                         !(input.data[1] & 0x20) && load_big(input.data, 2) % 31 == 0;
    return is_zlib ? COMPRESSION_ZLIB : COMPRESSION_NONE;
}

bool compress_refuse_size(size_t limit, Error *error)
{
    return FAIL_AS(error, ERROR_LIMIT, "holds more than %s of data; --max-size raises the limit",
                   number_size_text(limit).text);
}

/* Only for a stream that has been read, so its header is whole. */
static Bytes gzip_header(Bytes input)
{
    const uint8_t flags = input.data[3];
    size_t size = GZIP_HEADER_SIZE;
    if (flags & GZIP_HAS_EXTRA)
        size += 2 + (size_t)load_little(input.data + size, 2);
    if (flags & GZIP_HAS_NAME)
        size += strlen((const char *)input.data + size) + 1;
    if (flags & GZIP_HAS_COMMENT)
        size += strlen((const char *)input.data + size) + 1;
    return bytes_slice(input, 0, size + (flags & GZIP_HAS_CRC ? 2 : 0));
}

/* Inflates a sound stream with libdeflate. False leaves the job, and any diagnosis, to zlib. */
static bool unpack_quickly(Buffer *out, Bytes input, Compression method, size_t limit, size_t *used)
{
#if HAVE_LIBDEFLATE
    const bool is_gzip = method == COMPRESSION_GZIP;
    const size_t most = input.size < limit / BEST_RATIO ? input.size * BEST_RATIO : limit;
    const size_t stated =
        is_gzip && input.size > 4 ? (size_t)load_little(input.data + input.size - 4, 4) : 0;
    const size_t guess = stated > 0 && stated <= most
                             ? stated
                             : MAX(size_times(input.size, USUAL_RATIO), (size_t)SMALLEST_GUESS);
    struct libdeflate_decompressor *decompressor = libdeflate_alloc_decompressor();
    if (!decompressor)
        return false;
    enum libdeflate_result result = LIBDEFLATE_INSUFFICIENT_SPACE;
    /* A file that was cut short may state any size, so that is believed only so far. */
    if (guess == stated && buffer_reserve(out, guess))
        memory_prepare(out->data, MIN(guess, size_times(input.size, USUAL_RATIO)));
    for (size_t room = MIN(guess, most); buffer_reserve(out, room);
         room = MIN(size_times(room, 4), most)) {
        size_t size = 0;

        room = MIN(out->capacity - 1, most);
        result = (is_gzip ? libdeflate_gzip_decompress_ex : libdeflate_zlib_decompress_ex)(
            decompressor, input.data, input.size, out->data, room, used, &size);
        if (result == LIBDEFLATE_SUCCESS)
            out->size = size;
        if (result != LIBDEFLATE_INSUFFICIENT_SPACE || room == most)
            break;
    }
    libdeflate_free_decompressor(decompressor);
    out->failed = false;
    return result == LIBDEFLATE_SUCCESS;
#else
    (void)out, (void)input, (void)method, (void)limit, (void)used;
    return false;
#endif
}

static bool run_inflate(z_stream *stream, Buffer *out, size_t limit, Error *error)
{
    for (;;) {
        if (!buffer_reserve(out, MIN((size_t)STEP_SIZE, limit + 1 - out->size)))
            return FAIL_MEMORY(error);
        stream->next_out = out->data + out->size;
        stream->avail_out = (uInt)MIN(out->capacity - 1 - out->size, (size_t)STEP_SIZE);
        const int status = inflate(stream, Z_NO_FLUSH);
        out->size = (size_t)(stream->next_out - out->data);
        if (out->size > limit)
            return compress_refuse_size(limit, error);
        if (status == Z_STREAM_END)
            return true;
        if (status == Z_MEM_ERROR)
            return FAIL_MEMORY(error);
        if (status == Z_BUF_ERROR)
            return FAIL(error, "the compressed data is cut short");
        if (status != Z_OK)
            return FAIL(error, "the compressed data is damaged (%s)",
                        stream->msg ? stream->msg : "needs a dictionary");
    }
}

/* Appends the stream that starts at `*used`, and moves that past it. */
static bool unpack_stream(Buffer *out, Bytes input, Wrapping *wrapping, size_t limit, size_t *used,
                          Error *error)
{
    const Bytes rest = bytes_from(input, *used);
    z_stream stream = {.next_in = rest.data, .avail_in = (uInt)MIN(rest.size, (size_t)UINT_MAX)};

    const int window_bits = wrapping->method == COMPRESSION_GZIP   ? MAX_WBITS + 16
                            : wrapping->method == COMPRESSION_ZLIB ? MAX_WBITS
                                                                   : -MAX_WBITS;

    if (inflateInit2(&stream, window_bits) != Z_OK)
        return FAIL_MEMORY(error);
    const bool ok = run_inflate(&stream, out, limit, error);
    *used += stream.total_in;
    wrapping->is_cut_short = !ok && error->kind == ERROR_INVALID && !stream.msg;
    inflateEnd(&stream);
    if (!ok && error->kind == ERROR_INVALID) {
        error_append(error, " at byte %zu", *used);
        error->offset = *used;
    }
    return ok;
}

/* The outer header serves for both when it is packed again. */
static bool unpack_twice(Buffer *out, Bytes input, Wrapping *wrapping, size_t limit, Error *error)
{
    Buffer middle = {0};
    Wrapping inner = {COMPRESSION_GZIP};

    wrapping->method = COMPRESSION_GZIP;
    const bool ok = compress_unpack(&middle, input, wrapping, limit, error) &&
                    compress_unpack(out, buffer_bytes(&middle), &inner, limit, error) &&
                    (inner.trailing.size == 0 ||
                     FAIL(error, "other bytes follow the inner of its two gzip streams"));
    wrapping->method = COMPRESSION_DOUBLE_GZIP;
    buffer_free(&middle);
    return ok;
}

bool compress_unpack(Buffer *out, Bytes input, Wrapping *wrapping, size_t limit, Error *error)
{
    const Compression method = wrapping->method;
    size_t used = 0;

    buffer_clear(out);
    if (method == COMPRESSION_DOUBLE_GZIP)
        return unpack_twice(out, input, wrapping, limit, error);
    if (method == COMPRESSION_DEFLATE || !unpack_quickly(out, input, method, limit, &used)) {
        used = 0;
        if (!unpack_stream(out, input, wrapping, limit, &used, error))
            return false;
    }
    /* gzip streams that follow one another are one file. */
    while (method == COMPRESSION_GZIP && bytes_start_with(bytes_from(input, used), "\x1f\x8b\x08"))
        if (!unpack_stream(out, input, wrapping, limit, &used, error))
            return false;
    wrapping->header = method == COMPRESSION_GZIP
                           ? gzip_header(input)
                           : bytes_slice(input, 0, method == COMPRESSION_ZLIB ? 2 : 0);
    wrapping->trailing = bytes_from(input, used);
    return true;
}

/* False leaves the job to zlib. */
static bool deflate_quickly(Buffer *out, Bytes input)
{
#if HAVE_LIBDEFLATE
    struct libdeflate_compressor *compressor = libdeflate_alloc_compressor(BULK_LEVEL);
    size_t size = 0;

    for (size_t room = input.size / 4 + STEP_SIZE;
         compressor && size == 0 && buffer_reserve(out, room); room = size_times(room, 5))
        size = libdeflate_deflate_compress(compressor, input.data, input.size,
                                           out->data + out->size, room);
    libdeflate_free_compressor(compressor);
    out->size += size;
    return size > 0;
#else
    (void)out, (void)input;
    return false;
#endif
}

static uint32_t gzip_checksum(Bytes input)
{
#if HAVE_LIBDEFLATE
    return libdeflate_crc32(0, input.data, input.size);
#else
    return (uint32_t)crc32(0, input.data, (uInt)input.size);
#endif
}

static uint32_t zlib_checksum(Bytes input)
{
#if HAVE_LIBDEFLATE
    return libdeflate_adler32(1, input.data, input.size);
#else
    return (uint32_t)adler32(1, input.data, (uInt)input.size);
#endif
}

static bool put_deflated(Buffer *out, Bytes input, int window_bits, bool is_bulk, Error *error)
{
    if ((is_bulk || input.size >= SMALLEST_BULK) && window_bits == MAX_WBITS &&
        deflate_quickly(out, input))
        return true;
    z_stream stream = {.next_in = input.data, .avail_in = (uInt)input.size};
    if (deflateInit2(&stream, GAME_LEVEL, Z_DEFLATED, -window_bits, 8, Z_DEFAULT_STRATEGY) != Z_OK)
        return FAIL_MEMORY(error);
    int status = Z_OK;
    while (status == Z_OK && buffer_reserve(out, STEP_SIZE)) {
        stream.next_out = out->data + out->size;
        stream.avail_out = STEP_SIZE;
        status = deflate(&stream, Z_FINISH);
        out->size += STEP_SIZE - stream.avail_out;
    }
    deflateEnd(&stream);
    return status == Z_STREAM_END || FAIL_MEMORY(error);
}

static bool pack_twice(Buffer *out, Bytes input, const Wrapping *wrapping, Error *error)
{
    const Wrapping once = {COMPRESSION_GZIP, wrapping->header};
    Buffer middle = {0};
    const bool ok = compress_pack(&middle, input, &once, error) &&
                    compress_pack(out, buffer_bytes(&middle), &once, error);

    buffer_free(&middle);
    return ok;
}

bool compress_pack(Buffer *out, Bytes input, const Wrapping *wrapping, Error *error)
{
    static const uint8_t game_gzip[GZIP_HEADER_SIZE] = {0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 0xff};
    if (input.size > UINT_MAX)
        return FAIL_AS(error, ERROR_LIMIT, "cannot compress more than 4 GiB");
    if (wrapping->method == COMPRESSION_NONE) {
        buffer_put_bytes(out, input);
    } else if (wrapping->method == COMPRESSION_DOUBLE_GZIP) {
        if (!pack_twice(out, input, wrapping, error))
            return false;
    } else if (wrapping->method == COMPRESSION_DEFLATE) {
        if (!put_deflated(out, input, MAX_WBITS, wrapping->is_bulk, error))
            return false;
    } else if (wrapping->method == COMPRESSION_GZIP) {
        buffer_put_bytes(out, wrapping->header.size ? wrapping->header
                                                    : (Bytes){game_gzip, sizeof game_gzip});
        if (!put_deflated(out, input, MAX_WBITS, wrapping->is_bulk, error))
            return false;
        buffer_put_little(out, 4, gzip_checksum(input));
        buffer_put_little(out, 4, input.size);
    } else {
        /* The header promises a window size; zlib cannot write the smallest. */
        const bool keeps_header = wrapping->header.size > 0 && wrapping->header.data[0] >= 0x10;
        const Bytes header = keeps_header ? wrapping->header : bytes_of("\x78\x9c");
        buffer_put_bytes(out, header);
        if (!put_deflated(out, input, 8 + (header.data[0] >> 4), wrapping->is_bulk, error))
            return false;
        buffer_put_big(out, 4, zlib_checksum(input));
    }
    buffer_put_bytes(out, wrapping->trailing);
    return buffer_ok(out, error);
}
