/* Java's chunks from 1.13 on, whose sections have palettes, and what older ones share with them. */
#ifndef NBEDIT_WORLD_BLOCKS_JAVA_CHUNK_H
#define NBEDIT_WORLD_BLOCKS_JAVA_CHUNK_H

#include "world/blocks/volume.h"

#define OLD_CHUNK_REFUSAL                                                                          \
    "blocks from before Java 1.14 can only be read; load them in a newer game first"

void java_chunk_put_biome(const Volume *volume, BlockPosition block, Buffer *out);

#endif
