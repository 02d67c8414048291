/* Finds what a mistyped word was meant to be. */
#ifndef NBEDIT_BASE_NEAREST_H
#define NBEDIT_BASE_NEAREST_H

#include "base/error.h"

/* Start with only `typed` set, then offer each candidate. The best one is borrowed. */
typedef struct {
    Bytes typed;
    Bytes best;
    size_t distance;
} Nearest;

void nearest_offer(Nearest *nearest, Bytes candidate);

/* Whether the best candidate is close enough to be a slip of the fingers. */
bool nearest_is_close(const Nearest *nearest);

/* Adds "; did you mean ...?" to the message when it is. */
void nearest_suggest(const Nearest *nearest, Error *error);

/* Finds `word` among `words`, which end with NULL. The error lists them. */
bool nearest_choose(Bytes word, const char *const *words, int *index, Error *error);

#endif
