/* The blocks of a sub-chunk, 16 each way. Only the first layer is read; a second holds water. */
#ifndef NBEDIT_FORMAT_BEDROCK_SUB_CHUNK_H
#define NBEDIT_FORMAT_BEDROCK_SUB_CHUNK_H

#include "model/tag.h"

enum { SUB_CHUNK_SIDE = 16 };

/* It borrows the bytes that it was read from. */
typedef struct {
    unsigned bits; /* for each block; 0 when all are alike */
    Bytes words;
    Tag palette; /* a list of compounds, each with a `name` */
} SubChunk;

/* Of version 1, 8 or 9. One with no layers has an empty palette. */
bool sub_chunk_read(Arena *arena, Bytes bytes, SubChunk *sub_chunk, Error *error);

/* Coordinates are from 0 to 15. NULL if the palette has no such entry. */
const Tag *sub_chunk_state(const SubChunk *sub_chunk, unsigned x, unsigned y, unsigned z);

#endif
