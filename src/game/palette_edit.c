#include "game/palette_edit.h"

#include "game/block_state.h"

typedef enum {
    PALETTE_NONE,
    PALETTE_OF_BLOCKS,
    PALETTE_OF_NAMES, /* of blocks only under block_states, as biomes have such palettes too */
} PaletteKind;

static PaletteKind palette_kind(const Tag *tag)
{
    const Bytes name = tag_name(tag);
    BlockState state;

    if (!tag_has_items(tag) || tag->count == 0 || name.size < strlen("palette") ||
        !bytes_fit_any_pattern(name, bytes_of("palette palettes block_palette BlockStatePalette")))
        return PALETTE_NONE;
    const Tag *first = tag_item(tag, 0);
    if (tag->type == TAG_COMPOUND)
        return first->type == TAG_INT && bytes_find(tag_name(first), bytes_of(":")) != SIZE_MAX
                   ? PALETTE_OF_BLOCKS
                   : PALETTE_NONE;
    if (first->type == TAG_LIST && first->count > 0)
        first = tag_item(first, 0);
    if (!block_state_of_tag(first, &state))
        return PALETTE_NONE;
    return first->type == TAG_COMPOUND ? PALETTE_OF_BLOCKS : PALETTE_OF_NAMES;
}

static bool touches_block_states(const Buffer *changes)
{
    for (size_t i = 0; i < BUFFER_COUNT(changes, Change); i++)
        if (bytes_are(tag_name(&BUFFER_ITEMS(changes, Change)[i].held), "block_states"))
            return true;
    return false;
}

/* An edit stamps each tag on its way down, so what it holds for undo has them all. */
bool edit_changes_block_palette(const Edit *edit)
{
    const Buffer *changes = &edit->transaction.changes;
    const size_t count = edit->document->rules->has_fixed_shape
                             ? 0
                             : MIN(edit->container_changes, BUFFER_COUNT(changes, Change));
    bool has_bare_names = false;

    for (size_t i = 0; i < count; i++) {
        const PaletteKind kind = palette_kind(&BUFFER_ITEMS(changes, Change)[i].held);
        if (kind == PALETTE_OF_BLOCKS)
            return true;
        has_bare_names |= kind == PALETTE_OF_NAMES;
    }
    return has_bare_names && touches_block_states(changes);
}
