/* Looks for ASCII text in any case, quickly enough to go through whole chunks. */
#ifndef NBEDIT_MODEL_CASELESS_H
#define NBEDIT_MODEL_CASELESS_H

#include "base/bytes.h"

/* Whether `lower` is there with its letters in any case. */
bool caseless_contains(Bytes haystack, Bytes lower);

#endif
