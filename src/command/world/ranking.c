#include "command/world/ranking.h"

#include <inttypes.h>
#include <stdlib.h>

/* A total order, so that the result does not depend on which thread came first. */
static int compare_ranked(const void *left, const void *right)
{
    const Ranked *a = left;
    const Ranked *b = right;
    if (a->weight != b->weight)
        return a->weight > b->weight ? -1 : 1;
    const int by_file = a->file && b->file ? strcmp(a->file, b->file) : 0;
    if (by_file != 0 || a->position.z != b->position.z)
        return by_file ? by_file : a->position.z < b->position.z ? -1 : 1;
    return (a->position.x > b->position.x) - (a->position.x < b->position.x);
}

bool rankings_add(Rankings *rankings, Measure measure, size_t limit, const Ranked *chunks,
                  size_t count, Error *error)
{
    Buffer *list = &rankings->lists[measure];
    if (count == 0)
        return true;
    pthread_mutex_lock(&rankings->mutex);
    const char *file =
        chunks[0].file ? arena_copy(&rankings->names, bytes_of(chunks[0].file)) : NULL;
    limit = MAX(limit, BUFFER_COUNT(list, Ranked));
    for (size_t i = 0; i < count; i++) {
        const Ranked chunk = {chunks[i].weight, chunks[i].position, file};
        if (chunk.weight > 0)
            BUFFER_PUSH(list, chunk);
    }
    if (list->size > 0)
        qsort(list->data, BUFFER_COUNT(list, Ranked), sizeof(Ranked), compare_ranked);
    list->size = MIN(list->size, limit * sizeof(Ranked));
    const bool ok = (!list->failed && (file || !chunks[0].file)) || FAIL_MEMORY(error);
    pthread_mutex_unlock(&rankings->mutex);
    return ok;
}

void rankings_print(const Rankings *rankings, Buffer *out)
{
    static const char *const units[MEASURE_COUNT] = {"bytes", "entities", "block entities",
                                                     "ticks inhabited"};
    for (size_t measure = 0; measure < MEASURE_COUNT; measure++) {
        for (size_t i = 0; i < BUFFER_COUNT(&rankings->lists[measure], Ranked); i++) {
            const Ranked *chunk = &BUFFER_ITEMS(&rankings->lists[measure], Ranked)[i];
            if (chunk->file) {
                text_put_safe(out, bytes_of(chunk->file), TEXT_UTF8);
                buffer_puts(out, ": ");
            }
            buffer_printf(out, "%d,%d  %" PRIu64 " %s  at x %" PRId64 " z %" PRId64 "\n",
                          chunk->position.x, chunk->position.z, chunk->weight, units[measure],
                          (int64_t)chunk->position.x * 16, (int64_t)chunk->position.z * 16);
        }
    }
}

void rankings_free(Rankings *rankings)
{
    for (size_t measure = 0; measure < MEASURE_COUNT; measure++)
        buffer_free(&rankings->lists[measure]);
    arena_free(&rankings->names);
}
