/* Writes a tree as the text that it was read from, with only its edits changed. */
#ifndef NBEDIT_FORMAT_TEXT_SNBT_SPLICE_H
#define NBEDIT_FORMAT_TEXT_SNBT_SPLICE_H

#include "model/snbt.h"

/* The origins in `root` are numbers of spans in `text`. `style` is for what has no neighbour. */
bool snbt_splice(Buffer *out, const Tag *root, Bytes text, const SnbtStyle *style, Error *error);

#endif
