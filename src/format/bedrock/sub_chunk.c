#include "format/bedrock/sub_chunk.h"

#include "format/nbt/nbt.h"
#include "format/nbt/nbt_parse.h"

enum { WORD_SIZE = 4, WORD_BITS = 32, NEWEST_VERSION = 9 };

unsigned sub_chunk_fitting_bits(unsigned needed)
{
    return needed <= 6 ? needed : needed <= 8 ? 8 : 16;
}

size_t sub_chunk_words_size(unsigned bits)
{
    const size_t per_word = bits > 0 ? WORD_BITS / bits : 0;
    return bits > 0 ? (SUB_CHUNK_BLOCKS + per_word - 1) / per_word * WORD_SIZE : 0;
}

static bool read_palette(Arena *arena, Bytes *rest, uint64_t count, Tag *palette, Error *error)
{
    NbtParser parser =
        nbt_parser_start(arena, *rest, 0, (NbtStorage){.encoding = ENCODING_LITTLE}, error);
    Buffer states = {0};
    bool ok = true;

    for (uint64_t i = 0; ok && i < count; i++) {
        Tag state;
        ok = nbt_parse_root(&parser, &state) &&
             (state.type == TAG_COMPOUND || FAIL(error, "a block state is no compound"));
        BUFFER_PUSH(&states, state);
    }
    ok = ok && buffer_ok(&states, error) &&
         tag_make_container(arena, TAG_LIST, BUFFER_ITEMS(&states, Tag), BUFFER_COUNT(&states, Tag),
                            palette, error);
    *rest = bytes_from(*rest, ok ? nbt_parser_offset(&parser) : 0);
    nbt_parser_free(&parser);
    buffer_free(&states);
    return ok;
}

static bool read_layer(Arena *arena, Bytes *rest, SubChunkLayer *layer, Error *error)
{
    const int first = bytes_at(*rest, 0);
    const unsigned bits = (unsigned)first / 2;

    if (first < 0 || first % 2 != 0 || bits != sub_chunk_fitting_bits(bits))
        return FAIL(error, "the sub-chunk's blocks are packed in an unknown way");
    const size_t end = 1 + sub_chunk_words_size(bits);
    const size_t count_size = bits > 0 ? WORD_SIZE : 0;
    if (rest->size < end + count_size)
        return FAIL(error, "the sub-chunk ends early");
    const uint64_t count = bits > 0 ? load_little(rest->data + end, WORD_SIZE) : 1;
    *layer = (SubChunkLayer){bits, bytes_slice(*rest, 1, end)};
    *rest = bytes_from(*rest, end + count_size);
    return read_palette(arena, rest, count, &layer->palette, error);
}

bool sub_chunk_read(Arena *arena, Bytes bytes, SubChunk *sub_chunk, Error *error)
{
    const int version = bytes_at(bytes, 0);
    const size_t header_size = version < 8 ? 1 : version == 8 ? 2 : 3;

    *sub_chunk = (SubChunk){.version = (uint8_t)version};
    if (version > NEWEST_VERSION)
        return FAIL(error, "the sub-chunk is of the unknown version %d", version);
    if (bytes.size < header_size + (sub_chunk_has_palettes(sub_chunk) ? 0 : SUB_CHUNK_BLOCKS))
        return FAIL(error, "the sub-chunk ends early");
    sub_chunk->layer_count = version >= 8 ? bytes.data[1] : version == 1;
    sub_chunk->height = (int8_t)(version >= 9 ? sign_extend(bytes.data[2], 1) : 0);
    sub_chunk->rest = bytes_from(bytes, header_size);
    for (int i = 0; i < MIN(sub_chunk->layer_count, MOST_LAYERS); i++)
        if (!read_layer(arena, &sub_chunk->rest, &sub_chunk->layers[i], error))
            return false;
    return true;
}

bool sub_chunk_write(Buffer *out, const SubChunk *sub_chunk, Error *error)
{
    buffer_put(out, sub_chunk->version);
    buffer_repeat(out, sub_chunk->layer_count, sub_chunk->version >= 8);
    buffer_repeat(out, (uint8_t)sub_chunk->height, sub_chunk->version >= 9);
    for (int i = 0; i < MIN(sub_chunk->layer_count, MOST_LAYERS); i++) {
        const SubChunkLayer *layer = &sub_chunk->layers[i];
        buffer_put(out, (int)layer->bits * 2);
        buffer_put_bytes(out, layer->words);
        if (layer->bits > 0)
            buffer_put_little(out, WORD_SIZE, layer->palette.count);
        for (uint32_t j = 0; j < layer->palette.count; j++)
            if (!nbt_write_little_root(out, tag_item(&layer->palette, j), error))
                return false;
    }
    buffer_put_bytes(out, sub_chunk->rest);
    return buffer_ok(out, error);
}
