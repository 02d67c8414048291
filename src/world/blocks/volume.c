#include "world/blocks/volume.h"

extern const VolumeFormat old_chunk_format, java_chunk_format, bedrock_chunk_format,
    structure_format, sponge_format, old_schematic_format, litematic_format, mcstructure_format;

/* The first that accepts a root has it. */
static const VolumeFormat *const formats[] = {
    &old_chunk_format, &java_chunk_format,    &bedrock_chunk_format, &structure_format,
    &sponge_format,    &old_schematic_format, &litematic_format,     &mcstructure_format,
};

const VolumeFormat *volume_format_of(const Tag *root)
{
    enum { MOST_KEYS = 1000 }; /* each format looks keys up, and the screen asks on every frame */

    for (size_t i = 0; root->count <= MOST_KEYS && i < COUNT_OF(formats); i++)
        if (formats[i]->accepts(root))
            return formats[i];
    return NULL;
}

bool volume_open(Volume *volume, Error *error)
{
    volume->format = volume_format_of(volume->root);
    return volume->format ? volume->format->list_boxes(volume, error)
                          : FAIL_AS(error, ERROR_MISSING, "it holds no blocks");
}

static bool blame(const Volume *volume, const Box *box, Error *error)
{
    if (volume->format->is_chunk)
        return FAIL_WITHIN(error, "section %d", box->corner.y >> 4);
    return volume->count > 1 && box->tag->name_size > 0 &&
           FAIL_WITHIN(error, "%.*s", BYTES_ARGS(tag_name(box->tag)));
}

bool volume_read_palette(Volume *volume, Box *box, Error *error)
{
    if (box->palette)
        return true;
    if (box->tag && !volume->format->read_palette(volume, box, error)) {
        box->palette = NULL;
        return blame(volume, box, error);
    }
    if (box->palette)
        return true;
    box->palette =
        arena_copy(volume->arena, (Bytes){(const uint8_t *)&air_state, sizeof air_state});
    box->palette_count = 1;
    box->is_uniform = true;
    return box->palette || FAIL_MEMORY(error);
}

/* In steps of a fixed length, which the compiler turns into vector instructions. */
static bool has_index_from(const BlockIndex *indices, size_t count, BlockIndex limit)
{
    enum { STEP = 256 };
    BlockIndex found = 0;
    size_t i = 0;

    for (; i + STEP <= count; i += STEP)
        for (size_t j = 0; j < STEP; j++)
            found |= indices[i + j] >= limit;
    for (; i < count; i++)
        found |= indices[i] >= limit;
    return found;
}

static bool check_indices(const Volume *volume, const Box *box, Error *error)
{
    const bool has_places_to_leave = volume->format->has_empty_places;
    bool has_gaps = false;

    for (uint32_t i = 0; i < box->palette_count; i++)
        has_gaps |= box->palette[i].name.size == 0;
    if (!has_gaps && !has_index_from(box->indices, box_count(box), (BlockIndex)box->palette_count))
        return true;
    for (size_t i = 0; i < box_count(box); i++) {
        const BlockIndex index = box->indices[i];
        if (index < box->palette_count ? box->palette[index].name.size > 0
                                       : index == NO_BLOCK && has_places_to_leave)
            continue;
        const BlockPosition at = box_position(box, i);
        return FAIL(
            error,
            "the block at %d %d %d refers to entry %u, which its palette of %u does not have", at.x,
            at.y, at.z, index, box->palette_count);
    }
    return true;
}

bool volume_read_blocks(Volume *volume, Box *box, Error *error)
{
    if (!volume_read_palette(volume, box, error))
        return false;
    if (box->indices)
        return true;
    box->indices = arena_alloc_array(volume->arena, box_count(box), sizeof(BlockIndex));
    if (!box->indices)
        return FAIL_MEMORY(error);
    if (box->is_uniform)
        memset(box->indices, 0, box_count(box) * sizeof(BlockIndex));
    if (box->is_uniform ||
        (volume->format->read_blocks(volume, box, error) && check_indices(volume, box, error)))
        return true;
    box->indices = NULL;
    return blame(volume, box, error);
}

bool box_index_of(const Box *box, BlockPosition block, size_t *index)
{
    const int64_t x = (int64_t)block.x - box->corner.x;
    const int64_t y = (int64_t)block.y - box->corner.y;
    const int64_t z = (int64_t)block.z - box->corner.z;

    if (x < 0 || y < 0 || z < 0 || x >= box->size.x || y >= box->size.y || z >= box->size.z)
        return false;
    *index = (size_t)((y * box->size.z + z) * box->size.x + x);
    return true;
}

bool volume_find_bounds(const Volume *volume, BlockPosition *low, BlockPosition *high)
{
    *low = (BlockPosition){INT32_MAX, INT32_MAX, INT32_MAX};
    *high = (BlockPosition){INT32_MIN, INT32_MIN, INT32_MIN};
    for (const Box *box = volume->boxes; box < volume->boxes + volume->count; box++) {
        const BlockPosition last = box_last(box);
        if (box_count(box) == 0)
            continue;
        *low = (BlockPosition){MIN(low->x, box->corner.x), MIN(low->y, box->corner.y),
                               MIN(low->z, box->corner.z)};
        *high = (BlockPosition){MAX(high->x, last.x), MAX(high->y, last.y), MAX(high->z, last.z)};
    }
    return low->x <= high->x;
}

/* Where a schematic's boxes overlap, the first that has more than air counts. */
bool volume_get_block(Volume *volume, BlockPosition block, const BlockState **state, Error *error)
{
    BlockPosition low;
    BlockPosition high;
    bool is_inside = false;

    *state = NULL;
    for (Box *box = volume->boxes; box < volume->boxes + volume->count; box++) {
        size_t index = 0;
        if (box->is_variant || !box_index_of(box, block, &index) ||
            (*state && !block_is_air((*state)->name)))
            continue;
        if (!volume_read_blocks(volume, box, error))
            return false;
        is_inside = true;
        *state = box->indices[index] == NO_BLOCK ? NULL : &box->palette[box->indices[index]];
    }
    if (is_inside)
        return true;
    error_set(error, ERROR_MISSING, "%d %d %d is outside the %s", block.x, block.y, block.z,
              volume->format->noun);
    if (volume_find_bounds(volume, &low, &high))
        error_append(error, ", which spans %d %d %d to %d %d %d", low.x, low.y, low.z, high.x,
                     high.y, high.z);
    return false;
}
