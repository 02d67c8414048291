#include "game/weight.h"

const char *const measure_names[] = {"size", "entities", "block-entities", "inhabited", NULL};

uint64_t weight_of_chunk(const Tag *chunk, Measure measure)
{
    static const char *const places[MEASURE_COUNT][3] = {
        [BY_ENTITIES] = {"Entities", "entities", "Level.Entities"},
        [BY_BLOCK_ENTITIES] = {"block_entities", "Level.TileEntities"},
        [BY_INHABITED] = {"InhabitedTime", "Level.InhabitedTime"},
    };
    for (size_t i = 0; i < COUNT_OF(places[0]) && places[measure][i]; i++) {
        const Tag *found = tag_lookup(chunk, places[measure][i]);
        if (found)
            return tag_kind(found) == KIND_INTEGER ? (uint64_t)MAX(found->integer, 0)
                                                   : found->count;
    }
    return 0;
}
