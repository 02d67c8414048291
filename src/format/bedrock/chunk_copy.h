/* Brings a chunk from another database, with its entities stored as they were there. */
#ifndef NBEDIT_FORMAT_BEDROCK_CHUNK_COPY_H
#define NBEDIT_FORMAT_BEDROCK_CHUNK_COPY_H

#include "model/edit.h"

typedef enum {
    FROM_SAME_WORLD,  /* an id means the same entity in both */
    FROM_OTHER_WORLD, /* ids are small numbers that collide, so entities get free ones on saving */
} ChunkSource;

/* The copy lives in `to`, and is yet to be put in it. */
bool chunk_copy(Document *to, const Document *from, ChunkSource source, const Tag *chunk, Tag *copy,
                Error *error);

/*
 * Before such copies go in: removes their entities from wherever else they are, and counts those.
 */
bool chunk_copy_recall_entities(Edit *edit, const Tag *copies, size_t count, size_t *recalled,
                                Error *error);

#endif
