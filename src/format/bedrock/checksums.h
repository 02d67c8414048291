/* The record in which chunks of 1.16 and 1.17 keep an XXH64 of each of their other records. */
#ifndef NBEDIT_FORMAT_BEDROCK_CHECKSUMS_H
#define NBEDIT_FORMAT_BEDROCK_CHECKSUMS_H

#include "format/bedrock/database.h"
#include "model/edit.h"

/* With a seed of 0. */
uint64_t xxh64(Bytes bytes);

/*
 * Brings the chunk's entries up to date for the records that were edited, and drops those of
 * records that were removed. The stale ones that later versions leave behind stay as they are.
 */
bool checksums_update(Edit *edit, Group group, const Place *chunk, Error *error);

#endif
