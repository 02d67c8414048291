/* Writes what lies between the children of a container: commas, comments, line ends and indents. */
#ifndef NBEDIT_FORMAT_TEXT_SNBT_GAPS_H
#define NBEDIT_FORMAT_TEXT_SNBT_GAPS_H

#include "format/text/snbt_pairing.h"

/* How the margin changes for what has been moved. Zero leaves it. */
typedef struct {
    Bytes from;
    Bytes to;
} Shift;

typedef struct {
    const Pairer *pairer;
    const SnbtStyle *style;
    const SnbtSpan *span; /* NULL for a container that is new */
    Pairing pairing;
    Shift shift;
    size_t start;    /* of the container, in the output */
    uint32_t recent; /* the slot of the last old child that was written, or 0 */
} GapWriter;

/* The gap before that child, or before the closing bracket. */
void gaps_put(Buffer *out, GapWriter *writer, uint32_t index);

#endif
