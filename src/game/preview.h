/* One line that says what a folded container is. */
#ifndef NBEDIT_GAME_PREVIEW_H
#define NBEDIT_GAME_PREVIEW_H

#include "model/tag.h"

typedef struct {
    Dialect dialect;
    const char *times; /* between a count and an item */
    size_t width;      /* more than this many bytes would not be seen */
} PreviewStyle;

/* An item, a server, a block state or an entity in words; anything else by its first values. */
void preview_put(Buffer *out, const Tag *container, const PreviewStyle *style);

/* "oak_stairs[facing=east]" with its namespace, from a palette entry of any version. */
void preview_put_block_state(Buffer *out, const Tag *state, TextEncoding encoding);

#endif
