/* The heaviest chunks, gathered from any number of files and threads. */
#ifndef NBEDIT_COMMAND_WORLD_RANKING_H
#define NBEDIT_COMMAND_WORLD_RANKING_H

#include "base/buffer.h"
#include "format/region/region.h"
#include "game/weight.h"

#include <pthread.h>

typedef struct {
    uint64_t weight;
    ChunkPosition position;
    const char *file; /* borrowed; NULL when there is only one */
} Ranked;

/* One list for each measure. */
typedef struct Rankings {
    pthread_mutex_t mutex;
    Buffer lists[MEASURE_COUNT]; /* of Ranked, heaviest first */
    Arena names;
} Rankings;

/* clang-format off */
#define RANKINGS_INITIALIZER {.mutex = PTHREAD_MUTEX_INITIALIZER}
/* clang-format on */

/* Keeps the `limit` heaviest of those it has and these. The file's name is copied. */
bool rankings_add(Rankings *rankings, Measure measure, size_t limit, const Ranked *chunks,
                  size_t count, Error *error);
void rankings_print(const Rankings *rankings, Buffer *out);
void rankings_free(Rankings *rankings);

#endif
