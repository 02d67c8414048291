/* Fuzzing a Bedrock sub-chunk. */
#ifndef NBEDIT_TESTS_FUZZ_SUB_CHUNK_H
#define NBEDIT_TESTS_FUZZ_SUB_CHUNK_H

#include "base/buffer.h"

/* Says whether it could be read, and every block has a state. */
bool fuzz_sub_chunk(Bytes input);

/* A small valid input, which the caller frees. */
Buffer fuzz_sub_chunk_seed(void);

#endif
