/* The listing that NBT's documentation uses: TAG_Compound('name'): 2 entries. */
#ifndef NBEDIT_FORMAT_EXPORT_LISTING_H
#define NBEDIT_FORMAT_EXPORT_LISTING_H

#include "model/tag.h"

void listing_print(Buffer *out, const Tag *tag, Dialect dialect);

#endif
