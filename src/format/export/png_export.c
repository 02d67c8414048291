/* A picture as PNG, which is zlib's output in a thin wrapper, so every build can write it. */
#include "format/export/exporter.h"

#define ZLIB_CONST
#include <zlib.h>

enum {
    BIT_DEPTH = 8,
    WITH_PALETTE = 3,
    WITH_ALPHA = 6,
    RGBA_SIZE = 4,
    NO_FILTER = 0,
    LEVEL = 2, /* a higher one takes several times as long, to save a tenth */
    PIECE_SIZE = 1 << 15,
};

/* Returns where it starts, for end_chunk(). */
static size_t start_chunk(Buffer *out, const char *type)
{
    const size_t start = out->size;
    buffer_put_big(out, 4, 0);
    buffer_puts(out, type);
    return start;
}

static void end_chunk(Buffer *out, size_t start)
{
    if (out->failed)
        return;
    store_big(out->data + start, 4, out->size - start - 8);
    buffer_put_big(out, 4, crc32(0, out->data + start + 4, (uInt)(out->size - start - 4)));
}

static void put_header(Buffer *out, const Picture *picture)
{
    buffer_puts(out, "\x89PNG\r\n\x1a\n");
    size_t start = start_chunk(out, "IHDR");
    buffer_put_big(out, 4, picture->width);
    buffer_put_big(out, 4, picture->height);
    buffer_put(out, BIT_DEPTH);
    buffer_put(out, picture->palette ? WITH_PALETTE : WITH_ALPHA);
    buffer_repeat(out, 0, 3);
    end_chunk(out, start);
    if (!picture->palette)
        return;
    start = start_chunk(out, "PLTE");
    for (size_t i = 0; i < picture->palette_count; i++)
        buffer_put_big(out, 3, picture->palette[i]);
    end_chunk(out, start);
    start = start_chunk(out, "tRNS");
    for (size_t i = 0; i < picture->palette_count; i++)
        buffer_put(out, picture->palette[i] == 0 ? 0 : UINT8_MAX);
    end_chunk(out, start);
}

static void put_pixels(Buffer *out, z_stream *stream, Bytes bytes, int flush)
{
    uint8_t piece[PIECE_SIZE];

    stream->next_in = bytes.data;
    stream->avail_in = (uInt)bytes.size;
    do {
        stream->next_out = piece;
        stream->avail_out = sizeof piece;
        deflate(stream, flush);
        if (stream->avail_out == sizeof piece)
            continue;
        const size_t start = start_chunk(out, "IDAT");
        buffer_append(out, piece, sizeof piece - stream->avail_out);
        end_chunk(out, start);
    } while (stream->avail_out == 0);
}

static bool write_png(Buffer *out, const Picture *picture, Error *error)
{
    static const uint8_t filter = NO_FILTER;
    const size_t row_size = (size_t)picture->width * (picture->palette ? 1 : RGBA_SIZE);
    z_stream stream = {0};
    bool ok = true;

    if (deflateInit(&stream, LEVEL) != Z_OK)
        return FAIL_MEMORY(error);
    put_header(out, picture);
    for (uint32_t y = 0; ok && y < picture->height; y++) {
        const uint8_t *row = NULL;
        ok = picture->next_row(picture->context, &row, error);
        put_pixels(out, &stream, (Bytes){&filter, 1}, Z_NO_FLUSH);
        put_pixels(out, &stream, (Bytes){row, ok ? row_size : 0},
                   y + 1 == picture->height ? Z_FINISH : Z_NO_FLUSH);
    }
    deflateEnd(&stream);
    end_chunk(out, start_chunk(out, "IEND"));
    return ok && buffer_ok(out, error);
}

const Exporter png_exporter = {"png",
                               "a map of a world, region or schematic; a map item",
                               "png",
                               .options =
                                   "scale dimension area radius outside inhabited-below margin",
                               .is_binary = true,
                               .write_picture = write_png};
