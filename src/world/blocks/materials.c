#include "world/blocks/materials.h"

#include <stdlib.h>

enum { FIRST_CAPACITY = 256, LANES = 4 };

/* Neighbours are mostly alike, and a processor is slow to add to one counter time after time. */
static void count_all(const Box *box, uint32_t *counts, size_t stride)
{
    const BlockIndex *indices = box->indices;
    const size_t count = box_count(box);
    size_t i = 0;

    for (; i + LANES <= count; i += LANES)
#pragma GCC unroll 4
        for (size_t lane = 0; lane < LANES; lane++)
            counts[lane * stride + indices[i + lane]]++;
    for (; i < count; i++)
        counts[indices[i]]++;
    for (size_t entry = 0; entry < stride; entry++)
        for (size_t lane = 1; lane < LANES; lane++)
            counts[entry] += counts[lane * stride + entry];
}

/*
 * For each entry of its palette, how many blocks in the selection have it. It is in the volume's
 * arena.
 */
static bool box_count_entries(Volume *volume, Box *box, const Selection *selection,
                              const uint32_t **result, Error *error)
{
    const Coverage coverage = box_coverage(box, selection);

    if (!volume_read_palette(volume, box, error))
        return false;
    uint32_t *counts = arena_alloc_array(volume->arena, box->palette_count, LANES * sizeof *counts);
    if (!counts)
        return FAIL_MEMORY(error);
    *result = memset(counts, 0, box->palette_count * (LANES * sizeof *counts));
    if (coverage == COVERS_ALL && box->is_uniform)
        counts[0] = (uint32_t)box_count(box);
    if (coverage == COVERS_NONE || (coverage == COVERS_ALL && box->is_uniform))
        return true;
    if (!volume_read_blocks(volume, box, error))
        return false;
    if (coverage == COVERS_ALL && !volume->format->has_empty_places) {
        count_all(box, counts, box->palette_count);
        return true;
    }
    for (size_t i = 0; i < box_count(box); i++)
        if (box->indices[i] != NO_BLOCK &&
            (coverage == COVERS_ALL || selection_has_block(selection, box_position(box, i))))
            counts[box->indices[i]]++;
    return true;
}

static Material *find_place(const Buffer *table, Bytes text)
{
    const size_t mask = BUFFER_COUNT(table, Material) - 1;
    Material *all = BUFFER_ITEMS(table, Material);
    size_t at = (size_t)bytes_hash(text, BYTES_HASH_SEED) & mask;

    while (all[at].count > 0 && !bytes_equal(all[at].text, text))
        at = (at + 1) & mask;
    return &all[at];
}

static bool grow(Materials *materials, Error *error)
{
    Buffer larger = {0};

    buffer_repeat(&larger, 0, MAX(2 * materials->table.size, FIRST_CAPACITY * sizeof(Material)));
    if (!buffer_ok(&larger, error))
        return false;
    for (size_t i = 0; i < BUFFER_COUNT(&materials->table, Material); i++) {
        const Material *material = &BUFFER_ITEMS(&materials->table, Material)[i];
        if (material->count > 0)
            *find_place(&larger, material->text) = *material;
    }
    buffer_free(&materials->table);
    materials->table = larger;
    return true;
}

static bool add(Materials *materials, Bytes text, uint64_t count, Error *error)
{
    if (2 * materials->count >= BUFFER_COUNT(&materials->table, Material) &&
        !grow(materials, error))
        return false;
    Material *material = find_place(&materials->table, text);
    if (material->count == 0) {
        material->text = (Bytes){arena_copy(&materials->texts, text), text.size};
        if (!material->text.data)
            return FAIL_MEMORY(error);
        materials->count++;
    }
    material->count += count;
    return true;
}

static bool add_state(Materials *materials, const BlockState *state, uint32_t count, Error *error)
{
    Buffer *text = &materials->scratch;

    buffer_clear(text);
    block_state_put(text, materials->by_state ? state : &(BlockState){state->name},
                    PROPERTIES_SORTED);
    return buffer_ok(text, error) && add(materials, buffer_bytes(text), count, error);
}

bool materials_add_volume(Materials *materials, Volume *volume, const Selection *selection,
                          Error *error)
{
    const uint32_t **counts = arena_alloc_array(volume->arena, volume->count, sizeof *counts);

    if (!counts)
        return FAIL_MEMORY(error);
    for (uint32_t i = 0; i < volume->count; i++) {
        Box *box = &volume->boxes[i];
        counts[i] = NULL;
        if (!box->is_variant && box_coverage(box, selection) != COVERS_NONE &&
            !box_count_entries(volume, box, selection, &counts[i], error))
            return false;
    }
    for (uint32_t i = 0; i < volume->count; i++) {
        const Box *box = &volume->boxes[i];
        for (uint32_t j = 0; counts[i] && j < box->palette_count; j++)
            if (counts[i][j] > 0 && !block_is_air(box->palette[j].name) &&
                !add_state(materials, &box->palette[j], counts[i][j], error))
                return false;
    }
    return true;
}

bool materials_add_all(Materials *materials, const Materials *more, Error *error)
{
    for (size_t i = 0; i < BUFFER_COUNT(&more->table, Material); i++) {
        const Material *material = &BUFFER_ITEMS(&more->table, Material)[i];
        if (material->count > 0 && !add(materials, material->text, material->count, error))
            return false;
    }
    return true;
}

static int compare_materials(const void *left, const void *right)
{
    const Material *a = left;
    const Material *b = right;
    return a->count != b->count ? (a->count < b->count) - (a->count > b->count)
                                : bytes_compare(a->text, b->text);
}

const Material *materials_sort(Materials *materials)
{
    if (materials->count > 0)
        qsort(materials->table.data, BUFFER_COUNT(&materials->table, Material), sizeof(Material),
              compare_materials);
    return BUFFER_ITEMS(&materials->table, Material);
}

void materials_free(Materials *materials)
{
    buffer_free(&materials->table);
    buffer_free(&materials->scratch);
    arena_free(&materials->texts);
    materials->count = 0;
}
