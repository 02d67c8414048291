/* Holds lazy parsing against the parser that builds everything. */
#ifndef NBEDIT_TESTS_FUZZ_LAZY_H
#define NBEDIT_TESTS_FUZZ_LAZY_H

#include "format/storage.h"

/* Aborts unless both give the same verdict and the same tags, also up to any damage. */
void fuzz_compare_parsers(Bytes input, Encoding encoding);

#endif
