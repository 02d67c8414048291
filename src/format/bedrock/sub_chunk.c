#include "format/bedrock/sub_chunk.h"

#include "format/nbt/nbt_parse.h"

enum { BLOCKS = SUB_CHUNK_SIDE * SUB_CHUNK_SIDE * SUB_CHUNK_SIDE, WORD_SIZE = 4, WORD_BITS = 32 };

static bool read_palette(Arena *arena, Bytes bytes, uint64_t count, Tag *palette, Error *error)
{
    NbtParser parser =
        nbt_parser_start(arena, bytes, 0, (NbtStorage){.encoding = ENCODING_LITTLE}, error);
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
    nbt_parser_free(&parser);
    buffer_free(&states);
    return ok;
}

static bool read_layer(Arena *arena, Bytes layer, SubChunk *sub_chunk, Error *error)
{
    const int first = bytes_at(layer, 0);
    const unsigned bits = (unsigned)first / 2;

    if (first < 0 || first % 2 != 0 || (bits > 6 && bits != 8 && bits != 16))
        return FAIL(error, "the sub-chunk's blocks are packed in an unknown way");
    sub_chunk->bits = bits;
    if (bits == 0)
        return read_palette(arena, bytes_from(layer, 1), 1, &sub_chunk->palette, error);

    const size_t per_word = WORD_BITS / bits;
    const size_t end = 1 + (BLOCKS + per_word - 1) / per_word * WORD_SIZE;
    if (layer.size < end + WORD_SIZE)
        return FAIL(error, "the sub-chunk ends early");
    sub_chunk->words = bytes_slice(layer, 1, end);
    return read_palette(arena, bytes_from(layer, end + WORD_SIZE),
                        load_little(layer.data + end, WORD_SIZE), &sub_chunk->palette, error);
}

bool sub_chunk_read(Arena *arena, Bytes bytes, SubChunk *sub_chunk, Error *error)
{
    const int version = bytes_at(bytes, 0);
    const size_t header_size = version == 1 ? 1 : version == 8 ? 2 : 3;

    *sub_chunk = (SubChunk){.palette.type = TAG_LIST};
    if (version != 1 && version != 8 && version != 9)
        return FAIL(error, "the sub-chunk has no palette, or is of an unknown version");
    if (bytes.size < header_size)
        return FAIL(error, "the sub-chunk ends early");
    return (version != 1 && bytes.data[1] == 0) ||
           read_layer(arena, bytes_from(bytes, header_size), sub_chunk, error);
}

const Tag *sub_chunk_state(const SubChunk *sub_chunk, unsigned x, unsigned y, unsigned z)
{
    const unsigned bits = sub_chunk->bits;
    const size_t block = ((size_t)x * SUB_CHUNK_SIDE + z) * SUB_CHUNK_SIDE + y;
    uint64_t index = 0;

    if (bits > 0) {
        const size_t per_word = WORD_BITS / bits;
        index = load_little(sub_chunk->words.data + block / per_word * WORD_SIZE, WORD_SIZE) >>
                    block % per_word * bits &
                ((1U << bits) - 1);
    }
    return index < sub_chunk->palette.count ? tag_item(&sub_chunk->palette, (size_t)index) : NULL;
}
