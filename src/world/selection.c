#include "world/selection.h"

#include <stdlib.h>

static bool is_in_circle(const BlockCircle *circle, int64_t x, int64_t z)
{
    const int64_t radius = circle->radius;
    const int64_t across = llabs(x - circle->x);
    const int64_t down = llabs(z - circle->z);
    return across <= radius && down <= radius && across * across + down * down <= radius * radius;
}

static int64_t farther_from(int64_t centre, int64_t low, int64_t high)
{
    return llabs(low - centre) > llabs(high - centre) ? low : high;
}

/* Whether the area and the circle reach into the box, or with `wholly` hold all of it. */
static bool reaches(const Selection *selection, BlockPosition low, BlockPosition high, bool wholly)
{
    const BlockArea *area = &selection->area;
    const BlockCircle *circle = &selection->circle;
    const BlockPosition first = wholly ? low : high;
    const BlockPosition last = wholly ? high : low;

    if (selection->has_area && (first.x < area->west || last.x > area->east ||
                                first.z < area->north || last.z > area->south))
        return false;
    if (selection->has_heights && (first.y < selection->bottom || last.y > selection->top))
        return false;
    return !selection->has_circle ||
           (wholly ? is_in_circle(circle, farther_from(circle->x, low.x, high.x),
                                  farther_from(circle->z, low.z, high.z))
                   : is_in_circle(circle, CLAMP(circle->x, low.x, high.x),
                                  CLAMP(circle->z, low.z, high.z)));
}

bool selection_has_block(const Selection *selection, BlockPosition block)
{
    return reaches(selection, block, block, false) != selection->is_outside;
}

Coverage selection_covers(const Selection *selection, BlockPosition low, BlockPosition high)
{
    if (reaches(selection, low, high, true))
        return selection->is_outside ? COVERS_NONE : COVERS_ALL;
    if (!reaches(selection, low, high, false))
        return selection->is_outside ? COVERS_ALL : COVERS_NONE;
    return COVERS_SOME;
}

/* The farthest regions lie past what an int counts in blocks. */
static int32_t block_of_chunk(int32_t chunk, int32_t offset)
{
    return (int32_t)CLAMP((int64_t)chunk * CHUNK_WIDTH + offset, INT32_MIN, INT32_MAX);
}

static bool has_chunk(const Selection *selection, ChunkPosition chunk)
{
    const BlockPosition low = {block_of_chunk(chunk.x, 0), INT32_MIN, block_of_chunk(chunk.z, 0)};
    const BlockPosition high = {block_of_chunk(chunk.x, CHUNK_WIDTH - 1), INT32_MAX,
                                block_of_chunk(chunk.z, CHUNK_WIDTH - 1)};
    return selection->is_of_blocks ? selection_covers(selection, low, high) != COVERS_NONE
                                   : reaches(selection, low, high, false) != selection->is_outside;
}

SlotSet selection_by_place(const Selection *selection, ChunkPosition corner, SlotSet candidates)
{
    for (unsigned slot = 0; (selection->has_area || selection->has_circle) && slot < REGION_SLOTS;
         slot++)
        if (!has_chunk(selection, slot_position(corner, slot)))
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
