#include "base/nearest.h"

enum { COMPARED_SIZE = 48 };

/* Edit distance without regard to case, in which swapping two neighbours is one step. */
static size_t distance(Bytes a, Bytes b)
{
    uint8_t cost[COMPARED_SIZE + 1][COMPARED_SIZE + 1];
    const size_t rows = MIN(a.size, (size_t)COMPARED_SIZE);
    const size_t columns = MIN(b.size, (size_t)COMPARED_SIZE);

    for (size_t i = 0; i <= rows; i++) {
        for (size_t j = 0; j <= columns; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = (uint8_t)(i + j);
                continue;
            }
            int best = cost[i - 1][j - 1] + (to_lower(a.data[i - 1]) != to_lower(b.data[j - 1]));
            best = MIN(best, MIN(cost[i - 1][j], cost[i][j - 1]) + 1);
            if (i > 1 && j > 1 && a.data[i - 1] == b.data[j - 2] && a.data[i - 2] == b.data[j - 1])
                best = MIN(best, cost[i - 2][j - 2] + 1);
            cost[i][j] = (uint8_t)best;
        }
    }
    return cost[rows][columns];
}

void nearest_offer(Nearest *nearest, Bytes candidate)
{
    const size_t steps = distance(nearest->typed, candidate);
    if (nearest->best.size == 0 || steps < nearest->distance) {
        nearest->best = candidate;
        nearest->distance = steps;
    }
}

bool nearest_is_close(const Nearest *nearest)
{
    return nearest->best.size > 0 && nearest->distance <= 1 + nearest->typed.size / 3;
}

void nearest_suggest(const Nearest *nearest, Error *error)
{
    if (nearest_is_close(nearest))
        error_append(error, "; did you mean '%.*s'?", BYTES_ARGS(nearest->best));
}

bool nearest_choose(Bytes word, const char *const *words, int *index, Error *error)
{
    for (*index = 0; words[*index]; (*index)++)
        if (bytes_are(word, words[*index]))
            return true;
    *index = 0;
    error_set(error, ERROR_INVALID, "expected ");
    for (size_t i = 0; words[i]; i++)
        error_append(error, "%s%s", i == 0 ? "" : words[i + 1] ? ", " : " or ", words[i]);
    error_append(error, ", not '%.*s'", BYTES_ARGS(word));
    return false;
}
