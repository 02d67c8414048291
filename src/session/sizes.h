/* How much room each child of a tag or a folder takes, for `du` and for the full screen. */
#ifndef NBEDIT_SESSION_SIZES_H
#define NBEDIT_SESSION_SIZES_H

#include "session/command.h"

/*
 * Fills in one size for each child: its bytes as uncompressed NBT, with its name. A part that is
 * damaged counts as it is stored. `place` is in the call's document, and has items.
 */
bool sizes_of_children(Call *call, const Place *place, uint64_t *sizes);

/* On disk, of the files at or below an entry of a folder's listing. */
uint64_t size_of_entry(const Tag *entry);

/* Fills in `order` with indices into `sizes`, the largest first. */
bool sizes_put_in_order(const uint64_t *sizes, uint32_t count, uint32_t *order, Error *error);

#endif
