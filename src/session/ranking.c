#include "session/ranking.h"

#include <stdlib.h>

/* A total order, so that the result does not depend on which thread came first. */
static int compare_ranked(const void *left, const void *right)
{
    const Ranked *a = left;
    const Ranked *b = right;
    if (a->weight != b->weight)
        return a->weight > b->weight ? -1 : 1;
    const int by_file = strcmp(a->file, b->file);
    return by_file != 0 ? by_file : (a->order > b->order) - (a->order < b->order);
}

bool rankings_add(Rankings *rankings, size_t index, size_t limit, Ranked *results, size_t count,
                  Error *error)
{
    Buffer *list = &rankings->lists[index];
    bool ok = true;

    if (count == 0)
        return true;
    qsort(results, count, sizeof *results, compare_ranked);
    pthread_mutex_lock(&rankings->mutex);
    limit = MAX(limit, BUFFER_COUNT(list, Ranked));
    for (size_t i = 0; ok && i < MIN(count, limit); i++) {
        Ranked copy = results[i];
        copy.file = arena_copy(&rankings->text, bytes_of(copy.file));
        copy.line.data = arena_copy(&rankings->text, copy.line);
        ok = copy.file && copy.line.data;
        if (ok)
            BUFFER_PUSH(list, copy);
    }
    if (list->size > 0)
        qsort(list->data, BUFFER_COUNT(list, Ranked), sizeof(Ranked), compare_ranked);
    list->size = MIN(list->size, limit * sizeof(Ranked));
    ok = (ok && !list->failed) || FAIL_MEMORY(error);
    pthread_mutex_unlock(&rankings->mutex);
    return ok;
}

void rankings_print(const Rankings *rankings, Buffer *out)
{
    for (const Buffer *list = rankings->lists; list < rankings->lists + RANKING_LISTS; list++)
        for (size_t i = 0; i < BUFFER_COUNT(list, Ranked); i++)
            buffer_put_bytes(out, BUFFER_ITEMS(list, Ranked)[i].line);
}

void rankings_free(Rankings *rankings)
{
    for (size_t i = 0; i < RANKING_LISTS; i++)
        buffer_free(&rankings->lists[i]);
    arena_free(&rankings->text);
}
