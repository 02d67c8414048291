/* Dimensions, and telling from a path which one a file belongs to. */
#ifndef NBEDIT_WORLD_DIMENSION_H
#define NBEDIT_WORLD_DIMENSION_H

#include "store/io.h"

#define OVERWORLD_ID "minecraft:overworld"
#define NETHER_ID "minecraft:the_nether"
#define END_ID "minecraft:the_end"

/* By its id, such as "minecraft:the_end"; those of old mods by their folder, such as "DIM7". */
typedef struct {
    char id[160];
} Dimension;

static inline bool dimension_equal(const Dimension *a, const Dimension *b)
{
    return strcmp(a->id, b->id) == 0;
}

/* Of a dimension's own folder, or its region/, entities/ or poi/. Any other is the overworld. */
Dimension dimension_of_folder(const char *folder);
Dimension dimension_of_file(const char *path);

#endif
