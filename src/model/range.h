/* The game's ranges of numbers: a..b, a.. and ..b, with both ends included. */
#ifndef NBEDIT_MODEL_RANGE_H
#define NBEDIT_MODEL_RANGE_H

#include "model/tag.h"

typedef struct {
    Tag low; /* a long or a double; TAG_END where there is no bound */
    Tag high;
} Range;

bool range_parse(Bytes text, Range *range);

/* `number` is a tag of any numeric type. NaN is in no range. */
bool range_holds(const Range *range, const Tag *number, Dialect dialect);

#endif
