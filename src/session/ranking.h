/* The heaviest few results, gathered from any number of files and threads. */
#ifndef NBEDIT_SESSION_RANKING_H
#define NBEDIT_SESSION_RANKING_H

#include "base/arena.h"
#include "base/buffer.h"

#include <pthread.h>

enum { RANKING_LISTS = 4 };

typedef struct {
    uint64_t weight;
    const char *file; /* of equal weights, this decides, and then `order` */
    int64_t order;
    Bytes line; /* with its end */
} Ranked;

/* Several lists, so that one script can rank by several measures. */
typedef struct {
    pthread_mutex_t mutex;
    Buffer lists[RANKING_LISTS]; /* of Ranked, heaviest first */
    Arena text;
} Rankings;

/* clang-format off */
#define RANKINGS_INITIALIZER {.mutex = PTHREAD_MUTEX_INITIALIZER}
/* clang-format on */

/* Keeps the `limit` heaviest of those it has and these, which it sorts and copies. */
bool rankings_add(Rankings *rankings, size_t list, size_t limit, Ranked *results, size_t count,
                  Error *error);
void rankings_print(const Rankings *rankings, Buffer *out);
void rankings_free(Rankings *rankings);

#endif
