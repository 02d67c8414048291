/* Lines up two sequences, so that one inserted item is one difference. */
#ifndef NBEDIT_MODEL_ALIGN_H
#define NBEDIT_MODEL_ALIGN_H

#include "base/arena.h"
#include "base/error.h"

#define UNPAIRED UINT32_MAX

typedef struct {
    const uint64_t *keys; /* hashes */
    uint32_t count;
} Sequence;

/*
 * Sets partners[i], for each item of `left`, to the index of an item of `right` with the same key,
 * or to UNPAIRED. `arena` is for working space.
 */
typedef bool Aligner(Arena *arena, Sequence left, Sequence right, uint32_t *partners, Error *error);

/* Partners ascend. The fewest differences when those are few; otherwise good, in linear time. */
Aligner align_in_order;

/* The nth item with a key is paired with the nth on the other side. */
Aligner align_any_order;

#endif
