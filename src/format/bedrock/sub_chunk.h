/* The record that holds the blocks of a sub-chunk, 16 each way, along y, then z, then x. */
#ifndef NBEDIT_FORMAT_BEDROCK_SUB_CHUNK_H
#define NBEDIT_FORMAT_BEDROCK_SUB_CHUNK_H

#include "base/buffer.h"
#include "model/tag.h"

enum { SUB_CHUNK_BLOCKS = 16 * 16 * 16, MOST_LAYERS = 2 /* the second holds water */ };

typedef struct {
    unsigned bits; /* for each block; 0 when all are alike */
    Bytes words;
    Tag palette; /* a list of compounds, each with a `name` */
} SubChunkLayer;

/* It borrows the bytes that it was read from. */
typedef struct {
    uint8_t version;
    int8_t height;
    uint8_t layer_count; /* as stated */
    SubChunkLayer layers[MOST_LAYERS];
    Bytes rest; /* any further layers; in a version without palettes, ids and then variants */
} SubChunk;

static inline bool sub_chunk_has_palettes(const SubChunk *sub_chunk)
{
    return sub_chunk->version == 1 || sub_chunk->version >= 8;
}

bool sub_chunk_read(Arena *arena, Bytes bytes, SubChunk *sub_chunk, Error *error);

/* Appends one that has palettes. */
bool sub_chunk_write(Buffer *out, const SubChunk *sub_chunk, Error *error);

/* The fewest of the widths that the game has. */
unsigned sub_chunk_fitting_bits(unsigned needed);

size_t sub_chunk_words_size(unsigned bits);

#endif
