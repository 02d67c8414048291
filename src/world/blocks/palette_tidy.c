#include "world/blocks/palette_tidy.h"

/* For each entry, the first one in use that is the same state; NO_BLOCK if it is not in use. */
static void find_firsts(const Volume *volume, const Box *box, BlockIndex *firsts)
{
    memset(firsts, UINT8_MAX, box->palette_count * sizeof *firsts);
    for (size_t i = 0; i < box_count(box); i++)
        if (box->indices[i] != NO_BLOCK)
            firsts[box->indices[i]] = box->indices[i];
    if (volume->format->keeps_first_entry)
        firsts[0] = 0;
    for (uint32_t i = 0; i < box->palette_count; i++)
        for (uint32_t j = 0; j < i && firsts[i] == i; j++)
            if (firsts[j] == j &&
                block_states_equal(volume->format->edition, &box->palette[i], &box->palette[j]))
                firsts[i] = (BlockIndex)j;
}

bool palette_tidy(const Volume *volume, Box *box, uint32_t first_new, Error *error)
{
    const uint32_t count = box->palette_count;
    BlockIndex *firsts = arena_alloc_array(volume->arena, count, sizeof *firsts);
    BlockIndex *numbers = arena_alloc_array(volume->arena, count, sizeof *numbers);
    BlockState *palette = arena_alloc_array(volume->arena, count, sizeof *palette);
    uint32_t next_new = first_new;
    uint32_t kept = 0;

    if (!firsts || !numbers || !palette)
        return FAIL_MEMORY(error);
    find_firsts(volume, box, firsts);
    for (uint32_t i = 0; i < count; i++) {
        while (next_new < count && firsts[next_new] != next_new)
            next_new++;
        const uint32_t taken = i < first_new && firsts[i] == i ? i : next_new++;
        if (taken >= count)
            continue;
        numbers[taken] = (BlockIndex)kept;
        palette[kept++] = box->palette[taken];
    }
    for (size_t i = 0; i < box_count(box); i++)
        if (box->indices[i] != NO_BLOCK)
            box->indices[i] = numbers[firsts[box->indices[i]]];
    box->palette = palette;
    box->palette_count = kept;
    box->is_uniform = false;
    return true;
}
