/* What is fuzzed. The unit tests run the same targets on damaged samples. */
#ifndef NBEDIT_TESTS_FUZZ_TARGETS_H
#define NBEDIT_TESTS_FUZZ_TARGETS_H

#include "base/bytes.h"

/* Ends with NULL. The first six are in the order of the Format enum. */
extern const char *const fuzz_target_names[];

/*
 * Says whether the input was accepted. Aborts if it was, but does not write and read back the same.
 */
bool fuzz_run(size_t target, Bytes input);

#endif
