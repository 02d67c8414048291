/* Fuzzing the files of a LevelDB database. Checksums are put right first, to get past them. */
#ifndef NBEDIT_TESTS_FUZZ_LEVELDB_H
#define NBEDIT_TESTS_FUZZ_LEVELDB_H

#include "base/buffer.h"

/* Whether it is "manifest", "log" or "table". */
bool fuzz_is_leveldb(const char *target);

/* Says whether the input was free of damage. Aborts if a scan and a lookup disagree. */
bool fuzz_leveldb(const char *target, Bytes input);

/* A small valid input, which the caller frees. */
Buffer fuzz_leveldb_seed(const char *target);

#endif
