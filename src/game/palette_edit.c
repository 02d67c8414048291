#include "game/palette_edit.h"

#include "game/block_state.h"

/* Biomes have palettes too, of strings, and so have other things. */
static bool is_block_palette(const Tag *tag, bool is_in_block_states)
{
    const Bytes name = tag_name(tag);
    BlockState state;

    if (!tag_has_items(tag) || tag->count == 0 || name.size < strlen("palette") ||
        !bytes_fit_any_pattern(name, bytes_of("palette palettes block_palette BlockStatePalette")))
        return false;
    const Tag *first = tag_item(tag, 0);
    if (tag->type == TAG_COMPOUND)
        return first->type == TAG_INT && bytes_find(tag_name(first), bytes_of(":")) != SIZE_MAX;
    if (first->type == TAG_LIST && first->count > 0)
        first = tag_item(first, 0);
    return block_state_of_tag(first, &state) && (first->type == TAG_COMPOUND || is_in_block_states);
}

/* An edit stamps each tag on its way down, so what it holds for undo has them all. */
bool edit_changes_block_palette(const Edit *edit)
{
    const Buffer *changes = &edit->transaction.changes;
    bool is_in_block_states = false;

    if (edit->document->rules->has_fixed_shape)
        return false;
    for (size_t i = 0; i < BUFFER_COUNT(changes, Change); i++) {
        const Tag *held = &BUFFER_ITEMS(changes, Change)[i].held;
        is_in_block_states |= bytes_are(tag_name(held), "block_states");
    }
    for (size_t i = 0; i < BUFFER_COUNT(changes, Change); i++)
        if (is_block_palette(&BUFFER_ITEMS(changes, Change)[i].held, is_in_block_states))
            return true;
    return false;
}
