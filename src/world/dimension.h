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

/* From "overworld", "nether", "end", an id such as "mod:name", or "DIM7". */
bool dimension_parse(Bytes name, Dimension *dimension, Error *error);

/* The shortest name that dimension_parse() takes. */
const char *dimension_name(const Dimension *dimension);

/* Before 1.16 dimensions had numbers. */
Dimension dimension_of_number(int64_t number);
bool dimension_number(const Dimension *dimension, int32_t *number);

/* Of a dimension's own folder, or its region/, entities/ or poi/. Any other is the overworld. */
Dimension dimension_of_folder(const char *folder);
Dimension dimension_of_file(const char *path);

#endif
