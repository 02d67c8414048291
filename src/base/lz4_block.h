/* lz4-java's own framing, which the game uses for chunks. It is not the standard LZ4 frame. */
#ifndef NBEDIT_BASE_LZ4_BLOCK_H
#define NBEDIT_BASE_LZ4_BLOCK_H

#include "base/buffer.h"

/* Replaces the contents of `out`. */
bool lz4_block_unpack(Buffer *out, Bytes input, size_t limit, Error *error);

/* Appends to `out`. */
bool lz4_block_pack(Buffer *out, Bytes input, Error *error);

/* Fails, as those two then do, by naming the library that is missing. */
bool lz4_block_is_possible(Error *error);

#endif
