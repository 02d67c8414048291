#include "world/blocks/numbered.h"

#include "world/blocks/box_tags.h"

#include <stdio.h>

bool numbered_start(Volume *volume, Box *box, Error *error)
{
    box->indices = arena_alloc_array(volume->arena, box_count(box), sizeof(BlockIndex));
    return box->indices || FAIL_MEMORY(error);
}

static Bytes find_mod_name(const Tag *mod_ids, unsigned id)
{
    for (uint32_t i = 0; mod_ids && mod_ids->type == TAG_COMPOUND && i < mod_ids->count; i++) {
        const Tag *entry = tag_item(mod_ids, i);
        if (entry->type == TAG_SHORT && entry->integer == id &&
            !bytes_start_with(tag_name(entry), GAME_NAMESPACE))
            return tag_name(entry);
    }
    return (Bytes){0};
}

static bool name_number(const Volume *volume, unsigned number, const Tag *mod_ids,
                        BlockState *state, Error *error)
{
    const unsigned id = number / VARIANTS;
    Bytes text = find_mod_name(mod_ids, id);
    char digits[24];

    if (text.size > 0) {
        *state = (BlockState){text};
        return true;
    }
    if (block_text_of_number(volume->format->edition, id, number % VARIANTS, &text))
        return block_state_of_text(volume->arena, text, state, error);
    snprintf(digits, sizeof digits, "%u:%u", id, number % VARIANTS);
    *state = (BlockState){{arena_copy(volume->arena, bytes_of(digits)), strlen(digits)}};
    return state->name.data || FAIL_MEMORY(error);
}

bool numbered_finish(Volume *volume, Box *box, const Tag *mod_ids, Error *error)
{
    unsigned highest = 0;
    uint32_t count = 0;

    for (size_t i = 0; i < box_count(box); i++)
        highest = MAX(highest, box->indices[i]);
    BlockIndex *entries =
        arena_alloc_array(volume->arena, highest + 1, sizeof *entries); /* from 1 */
    if (!entries)
        return FAIL_MEMORY(error);
    memset(entries, 0, (highest + 1) * sizeof *entries);
    for (size_t i = 0; i < box_count(box); i++) {
        BlockIndex *entry = &entries[box->indices[i]];
        *entry = *entry ? *entry : (BlockIndex)++count;
        box->indices[i] = (BlockIndex)(*entry - 1);
    }
    if (!box_make_palette(volume, box, count, error))
        return false;
    for (unsigned number = 0; number <= highest; number++)
        if (entries[number] &&
            !name_number(volume, number, mod_ids, &box->palette[entries[number] - 1], error))
            return false;
    return true;
}
