/* The fuzz targets for blocks: a Bedrock sub-chunk's bytes, and volumes of every format as SNBT. */
#ifndef NBEDIT_TESTS_FUZZ_BLOCKS_H
#define NBEDIT_TESTS_FUZZ_BLOCKS_H

#include "base/buffer.h"

bool fuzz_sub_chunk(Bytes input);
bool fuzz_blocks(Bytes input);

/* The caller frees each result. */
Buffer fuzz_sub_chunk_seed(void);
Buffer fuzz_blocks_seed(void);

/* SNBT for 16 blocks of air each way, in each format that can be edited. */
enum { BLOCK_SAMPLES = 8 };
Buffer blocks_sample(size_t number);

#endif
