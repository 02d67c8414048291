#include "sub_chunk.h"

#include "format/bedrock/sub_chunk.h"

bool fuzz_sub_chunk(Bytes input)
{
    enum { SIDE = SUB_CHUNK_SIDE };
    Arena arena = {0};
    SubChunk sub_chunk;
    bool ok = sub_chunk_read(&arena, input, &sub_chunk, &(Error){0});

    for (unsigned i = 0; ok && i < SIDE * SIDE * SIDE; i++)
        ok = sub_chunk_state(&sub_chunk, i % SIDE, i / SIDE % SIDE, i / SIDE / SIDE) != NULL;
    arena_free(&arena);
    return ok;
}

Buffer fuzz_sub_chunk_seed(void)
{
    static const uint8_t header[] = {9, 1, 0, 2};
    static const uint8_t state[] = {TAG_COMPOUND, 0,   0,   TAG_STRING, 4, 0,   'n',
                                    'a',          'm', 'e', 1,          0, 'x', TAG_END};
    Buffer seed = {0};

    buffer_append(&seed, header, sizeof header);
    buffer_repeat(&seed, 0x5a, 512);
    buffer_put_little(&seed, 4, 2);
    buffer_append(&seed, state, sizeof state);
    buffer_append(&seed, state, sizeof state);
    return seed;
}
