/* lz4-java's own framing, which the game uses for chunks. It is not the standard LZ4 frame. */
#ifndef NBEDIT_BASE_LZ4_BLOCK_H
#define NBEDIT_BASE_LZ4_BLOCK_H

#include "base/buffer.h"

/* Replaces the contents of `out`. Both fail with a clear message in a build without liblz4. */
bool lz4_block_unpack(Buffer *out, Bytes input, size_t limit, Error *error);

/* Appends to `out`. */
bool lz4_block_pack(Buffer *out, Bytes input, Error *error);

#endif
