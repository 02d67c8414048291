/* Writes keys and values in the way that others are written in a source text. */
#ifndef NBEDIT_FORMAT_TEXT_SNBT_SPELLING_H
#define NBEDIT_FORMAT_TEXT_SNBT_SPELLING_H

#include "format/text/snbt_source.h"

/* Any of the spans may be NULL. */
typedef struct {
    const SnbtSourceText *source;
    const SnbtStyle *style; /* of the whole file */
    const SnbtSpan *own;    /* what it replaces */
    const SnbtSpan *neighbour;
    const SnbtSpan *parent;
    TagType container;
    bool is_in_line; /* its container has just one */
} Surroundings;

/* A key, or an old game's index, with its colon; nothing for a plain item. */
void spelling_put_key(Buffer *out, const Surroundings *around, Bytes name, uint32_t index);

/* Further lines get the margin of the one that `out` ends in. */
void spelling_put_value(Buffer *out, const Surroundings *around, const Tag *value);

#endif
