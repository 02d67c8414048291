/* Checks a compound of binary NBT without building it, so that it can be left lazy. */
#ifndef NBEDIT_FORMAT_NBT_NBT_SKIM_H
#define NBEDIT_FORMAT_NBT_NBT_SKIM_H

#include "format/storage.h"

enum { DEEPEST_SKIMMED = 32 };

typedef struct {
    size_t size;     /* of its payload */
    uint32_t count;  /* of its entries */
    uint32_t listed; /* the items of all the lists in it */
    size_t needed;   /* the memory that parsing it will take, at most LAZY_ROOM */
} Skimmed;

/*
 * True only if the parser would take the payload that `input` starts with. What is damaged, large,
 * deep or unusual is false, with no reason given, and is left to the parser. Not for varints.
 */
bool nbt_skim_compound(Bytes input, Encoding encoding, Skimmed *skimmed);

#endif
