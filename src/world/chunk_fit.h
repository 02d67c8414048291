/* Whether a value can stand as a chunk of a region, so far as its own tags tell. */
#ifndef NBEDIT_WORLD_CHUNK_FIT_H
#define NBEDIT_WORLD_CHUNK_FIT_H

#include "store/file.h"

/* The three folders of a dimension, which use one container for different things. */
typedef enum { CHUNK_OF_LAND, CHUNK_OF_ENTITIES, CHUNK_OF_POI, CHUNK_KIND_COUNT } ChunkKind;

/* "region", "entities" and "poi". */
extern const char *const chunk_folders[CHUNK_KIND_COUNT];

/* An ERROR_NEEDS_FORCE unless it is of the region's kind, and of the place that `name` means. */
bool chunk_check_fit(const OpenFile *region, Bytes name, const Tag *chunk, Error *error);

#endif
