/* How heavy a chunk is, for finding lag. */
#ifndef NBEDIT_GAME_WEIGHT_H
#define NBEDIT_GAME_WEIGHT_H

#include "model/tag.h"

typedef enum { BY_SIZE, BY_ENTITIES, BY_BLOCK_ENTITIES, BY_INHABITED, MEASURE_COUNT } Measure;

/* Ends with NULL. */
extern const char *const measure_names[];

/* For any measure but the size, which is not in the tags. */
uint64_t weight_of_chunk(const Tag *chunk, Measure measure);

#endif
