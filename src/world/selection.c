#include "world/selection.h"

#include <stdlib.h>

enum { CHUNK_WIDTH = 16 };

/* From a block to the nearest one of a chunk, along one axis. */
static int64_t distance_to_chunk(int32_t block, int32_t chunk)
{
    const int64_t first = (int64_t)chunk * CHUNK_WIDTH;
    return llabs(block - CLAMP((int64_t)block, first, first + CHUNK_WIDTH - 1));
}

static bool is_touched(const Selection *selection, ChunkPosition chunk)
{
    const BlockArea *area = &selection->area;
    const int64_t radius = selection->circle.radius;
    const int64_t across = distance_to_chunk(selection->circle.x, chunk.x);
    const int64_t down = distance_to_chunk(selection->circle.z, chunk.z);

    if (selection->has_area && (chunk.x < area->west >> 4 || chunk.x > area->east >> 4 ||
                                chunk.z < area->north >> 4 || chunk.z > area->south >> 4))
        return false;
    return !selection->has_circle ||
           (across <= radius && down <= radius && across * across + down * down <= radius * radius);
}

SlotSet selection_by_place(const Selection *selection, ChunkPosition corner, SlotSet candidates)
{
    for (unsigned slot = 0; (selection->has_area || selection->has_circle) && slot < REGION_SLOTS;
         slot++)
        if (is_touched(selection, slot_position(corner, slot)) == selection->is_outside)
            slots_remove(&candidates, slot);
    return candidates;
}

/* The columns of a region that are within `margin` of a row's, which starts at column `offset`. */
static uint32_t spread_row(uint32_t row, int64_t offset, int32_t margin)
{
    uint32_t near = 0;

    for (int x = 0; x < REGION_WIDTH; x++) {
        const int64_t first = MAX(offset + x - margin, 0);
        const int64_t last = MIN(offset + x + margin, REGION_WIDTH - 1);
        if (row >> x & 1 && first <= last)
            near |= (UINT32_MAX >> (REGION_WIDTH - 1 - (last - first))) << first;
    }
    return near;
}

static void keep_away(AtlasRegion *region, ChunkPosition corner, const SlotSet *kept,
                      int32_t margin)
{
    const int64_t across = (int64_t)corner.x - region->corner.x;
    const int64_t down = (int64_t)corner.z - region->corner.z;

    if (MAX(llabs(across), llabs(down)) >= (int64_t)margin + REGION_WIDTH)
        return;
    for (int z = 0; z < REGION_WIDTH; z++) {
        const uint32_t near = kept->rows[z] ? spread_row(kept->rows[z], across, margin) : 0;
        const int64_t last = MIN(down + z + margin, REGION_WIDTH - 1);
        for (int64_t row = MAX(down + z - margin, 0); near && row <= last; row++)
            region->selected.rows[row] &= ~near;
    }
}

bool selection_keep_margin(Atlas *atlas, int32_t margin, Error *error)
{
    const size_t count = atlas_count(atlas);
    if (margin == 0 || count == 0)
        return true;
    SlotSet *kept = calloc(count, sizeof *kept);
    if (!kept)
        return FAIL_MEMORY(error);

    for (size_t i = 0; i < count; i++)
        kept[i] = slots_without(atlas_at(atlas, i)->present[CHUNK_OF_LAND],
                                &atlas_at(atlas, i)->selected);
    for (size_t i = 0; i < count; i++)
        for (size_t j = 0; j < count; j++)
            keep_away(atlas_at(atlas, i), atlas_at(atlas, j)->corner, &kept[j], margin);
    free(kept);
    return true;
}
