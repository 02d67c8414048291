#include "base/lz4_block.h"

#if HAVE_LZ4

#include "base/compress.h"
#include "base/library.h"

#include <lz4.h>
#define XXH_INLINE_ALL /* one small function is not worth loading a library for */
#include <xxhash.h>

#define MAGIC "LZ4Block"

enum {
    MAGIC_SIZE = 8,
    HEADER_SIZE = MAGIC_SIZE + 13,
    METHOD_STORED = 1,
    METHOD_LZ4 = 2,
    GAME_SIZE_CODE = 6,
    GAME_BLOCK_SIZE = 1 << (10 + GAME_SIZE_CODE),
    BEST_RATIO = 256,
};

#define LZ4_FUNCTIONS(EACH) EACH(LZ4_, decompress_safe) EACH(LZ4_, compress_default)

static LIBRARY_TABLE(LZ4_FUNCTIONS) lz4;
DEFINE_LIBRARY_LOADER(load_lz4, lz4, LZ4_FUNCTIONS, "liblz4.so.1", "liblz4.1.dylib")

bool lz4_block_is_possible(Error *error)
{
    return load_lz4() || FAIL(error, "liblz4 is not installed");
}

static uint32_t checksum(Bytes bytes)
{
    return bytes.data && bytes.size > 0 ? XXH32(bytes.data, bytes.size, 0x9747b28c) & 0x0fffffff
                                        : 0;
}

bool lz4_block_unpack(Buffer *out, Bytes input, size_t limit, Error *error)
{
    buffer_clear(out);
    if (!lz4_block_is_possible(error))
        return false;
    for (;;) {
        if (input.size < HEADER_SIZE || !bytes_start_with(input, MAGIC))
            return FAIL(error, "an LZ4 block is missing or cut short");
        const unsigned token = input.data[MAGIC_SIZE];
        const size_t stored = (size_t)load_little(input.data + MAGIC_SIZE + 1, 4);
        const size_t size = (size_t)load_little(input.data + MAGIC_SIZE + 5, 4);
        const Bytes block = bytes_from(input, HEADER_SIZE);
        if (stored > block.size || size > (size_t)1 << (10 + (token & 15)) ||
            size / BEST_RATIO > stored || (stored == 0) != (size == 0) ||
            (token >> 4 != METHOD_LZ4 && (token >> 4 != METHOD_STORED || stored != size)))
            return FAIL(error, "an LZ4 block's header is damaged");
        if (size > limit - out->size)
            return compress_refuse_size(limit, error);
        if (!buffer_reserve(out, size))
            return FAIL_MEMORY(error);
        uint8_t *plain = out->data + out->size;
        if (token >> 4 == METHOD_STORED || size == 0)
            memcpy(plain, block.data, size);
        else if (lz4.decompress_safe((const char *)block.data, (char *)plain, (int)stored,
                                     (int)size) != (int)size)
            return FAIL(error, "an LZ4 block is damaged");
        if (checksum((Bytes){plain, size}) != load_little(input.data + MAGIC_SIZE + 9, 4))
            return FAIL(error, "an LZ4 block's checksum is wrong");
        if (size == 0)
            return true;
        out->size += size;
        input = bytes_from(block, stored);
    }
}

static void put_block(Buffer *out, Bytes plain)
{
    if (!buffer_reserve(out, HEADER_SIZE + plain.size))
        return;
    char *body = (char *)out->data + out->size + HEADER_SIZE;
    const int packed = plain.size > 1 ? lz4.compress_default((const char *)plain.data, body,
                                                             (int)plain.size, (int)plain.size - 1)
                                      : 0;
    buffer_puts(out, MAGIC);
    buffer_put(out, (packed > 0 ? METHOD_LZ4 : METHOD_STORED) << 4 | GAME_SIZE_CODE);
    buffer_put_little(out, 4, packed > 0 ? (size_t)packed : plain.size);
    buffer_put_little(out, 4, plain.size);
    buffer_put_little(out, 4, checksum(plain));
    if (packed > 0)
        out->size += (size_t)packed;
    else
        buffer_put_bytes(out, plain);
}

bool lz4_block_pack(Buffer *out, Bytes input, Error *error)
{
    if (!lz4_block_is_possible(error))
        return false;
    for (size_t at = 0; at < input.size; at += GAME_BLOCK_SIZE)
        put_block(out, bytes_slice(input, at, MIN(at + GAME_BLOCK_SIZE, input.size)));
    put_block(out, (Bytes){0});
    return buffer_ok(out, error);
}

#else

bool lz4_block_is_possible(Error *error)
{
    return FAIL(error, "this nbedit was built without liblz4 and libxxhash");
}

bool lz4_block_pack(Buffer *out, Bytes input, Error *error)
{
    (void)out, (void)input;
    return lz4_block_is_possible(error);
}

bool lz4_block_unpack(Buffer *out, Bytes input, size_t limit, Error *error)
{
    (void)out, (void)input, (void)limit;
    return lz4_block_is_possible(error);
}

#endif
