/* Java's structure files: a list of blocks, with one palette or several to choose from. */
#include "game/version.h"
#include "world/blocks/box_tags.h"

#define UNSET UINT32_MAX

static bool accepts(const Tag *root)
{
    return tag_lookup_as(root, "blocks", TAG_LIST) && tag_lookup(root, "size") &&
           (tag_lookup(root, "palette") || tag_lookup(root, "palettes"));
}

static const Tag *several_palettes(const Tag *root)
{
    const Tag *palettes = tag_lookup_as(root, "palettes", TAG_LIST);
    return palettes && palettes->count > 0 ? palettes : NULL;
}

static bool list_boxes(Volume *volume, Error *error)
{
    const Tag *palettes = several_palettes(volume->root);
    BlockPosition size;

    volume->version = version_of(volume->root);
    if (volume->version > 0 && volume->version < VERSION_1_13)
        volume->too_old =
            "a structure from before 1.13 has other names for blocks, and can only be read";
    if (!position_of_triple(tag_lookup(volume->root, "size"), &size) ||
        (!palettes && !tag_lookup(volume->root, "palette")))
        return FAIL(error, "it needs a size of three numbers, and a palette");
    if (!volume_make_boxes(volume, palettes ? palettes->count : 1, error))
        return false;
    for (uint32_t i = 0; i < volume->count; i++) {
        volume->boxes[i] =
            (Box){.tag = palettes ? tag_item(palettes, i) : tag_lookup(volume->root, "palette"),
                  .is_variant = i > 0};
        if (!box_place(&volume->boxes[i], (BlockPosition){0}, size, error))
            return false;
    }
    return true;
}

static bool read_palette(Volume *volume, Box *box, Error *error)
{
    return box_read_palette(volume, box, box->tag, error);
}

static bool index_of(const Box *box, const Tag *block, size_t *index)
{
    BlockPosition at;
    return position_of_triple(tag_lookup(block, "pos"), &at) && box_index_of(box, at, index);
}

static bool read_blocks(Volume *volume, Box *box, Error *error)
{
    const Tag *blocks = tag_lookup(volume->root, "blocks");

    memset(box->indices, UINT8_MAX, box_count(box) * sizeof(BlockIndex));
    for (uint32_t i = 0; i < blocks->count; i++) {
        const Tag *state = tag_lookup_as(tag_item(blocks, i), "state", TAG_INT);
        size_t index = 0;
        if (!state || !index_of(box, tag_item(blocks, i), &index))
            return FAIL(error, "blocks[%u] has no state, or no pos within the size", i);
        box->indices[index] = (BlockIndex)MIN(state->bits, (uint64_t)NO_BLOCK - 1);
    }
    return true;
}

/* All palettes share one index for a block, so there is an entry for each way that they combine. */
typedef struct {
    uint32_t example; /* a block that has it, or UNSET */
    uint32_t next;    /* with the same state in the first palette, or UNSET */
    uint32_t number;  /* in the palettes that are written */
} Combination;

static bool are_alike(const Volume *volume, size_t a, size_t b)
{
    for (uint32_t i = 1; i < volume->count; i++)
        if (volume->boxes[i].indices[a] != volume->boxes[i].indices[b])
            return false;
    return true;
}

/* NULL when out of memory. */
static Combination *combination_at(const Volume *volume, Buffer *all, size_t block)
{
    const Combination fresh = {UNSET, UNSET, 0};

    for (uint32_t index = volume->boxes->indices[block]; all->data && !all->failed;) {
        Combination *combination = &BUFFER_ITEMS(all, Combination)[index];
        if (combination->example == UNSET)
            combination->example = (uint32_t)block;
        if (are_alike(volume, combination->example, block))
            return combination;
        index = combination->next;
        if (index == UNSET) {
            index = combination->next = (uint32_t)BUFFER_COUNT(all, Combination);
            BUFFER_PUSH(all, fresh);
        }
    }
    return NULL;
}

static bool write_palettes(const Volume *volume, Edit *edit, const Place *root, Buffer *all,
                           Error *error)
{
    Arena *arena = &edit->document->arena;
    BlockState *states =
        arena_alloc_array(volume->arena, BUFFER_COUNT(all, Combination), sizeof *states);
    Tag *lists = arena_alloc_array(volume->arena, volume->count, sizeof *lists);
    Tag several;

    if (!states || !lists)
        return FAIL_MEMORY(error);
    for (uint32_t i = 0; i < volume->count; i++) {
        const Box *box = &volume->boxes[i];
        uint32_t count = 0;
        for (size_t j = 0; j < BUFFER_COUNT(all, Combination); j++) {
            Combination *combination = &BUFFER_ITEMS(all, Combination)[j];
            if (combination->example == UNSET)
                continue;
            combination->number = count;
            states[count++] = box->palette[box->indices[combination->example]];
        }
        Tag shared; /* a state may be in it twice */
        if (!palette_make_java(volume->arena, states, count, volume->version, &shared, error) ||
            !tag_copy(arena, &shared, TEXT_UTF8, TEXT_UTF8, &lists[i], error))
            return false;
    }
    if (!several_palettes(root->tag))
        return edit_put_key(edit, root, "palette", lists[0], error);
    return tag_make_container(arena, TAG_LIST, lists, volume->count, &several, error) &&
           edit_put_key(edit, root, "palettes", several, error);
}

static bool add_block(Edit *edit, const Place *blocks, BlockPosition at, uint32_t state,
                      Error *error)
{
    Arena *arena = &edit->document->arena;
    const Tag numbers[] = {tag_int(at.x), tag_int(at.y), tag_int(at.z)};
    Tag parts[] = {{0}, tag_int(state)};
    Tag block;

    if (!tag_make_container(arena, TAG_LIST, numbers, COUNT_OF(numbers), &parts[0], error))
        return false;
    tag_set_name(&parts[0], bytes_of("pos"));
    tag_set_name(&parts[1], bytes_of("state"));
    return tag_make_container(arena, TAG_COMPOUND, parts, COUNT_OF(parts), &block, error) &&
           edit_insert(edit, blocks, blocks->tag->count, block, error);
}

static bool write_blocks(const Volume *volume, Edit *edit, const Place *blocks, Buffer *all,
                         uint64_t *removed, Error *error)
{
    const Box *box = volume->boxes;
    bool *is_listed = arena_alloc(volume->arena, box_count(box));

    if (!is_listed)
        return FAIL_MEMORY(error);
    memset(is_listed, 0, box_count(box));
    for (uint32_t i = 0; i < blocks->tag->count; i++) {
        const Place block = place_item(blocks, i);
        size_t index = 0;
        index_of(box, block.tag, &index);
        is_listed[index] = true;
        const bool loses_entity =
            box->fates[index] & FATE_LOSES_ENTITY && tag_lookup(block.tag, "nbt");
        *removed += loses_entity;
        if (!edit_put_key(edit, &block, "state",
                          tag_int(combination_at(volume, all, index)->number), error) ||
            (loses_entity && !edit_remove_key(edit, &block, "nbt", error)))
            return false;
    }
    for (size_t i = 0; i < box_count(box); i++)
        if (!is_listed[i] && box->indices[i] != NO_BLOCK &&
            !add_block(edit, blocks, box_position(box, i), combination_at(volume, all, i)->number,
                       error))
            return false;
    return true;
}

static bool write(Volume *volume, Edit *edit, const Place *root, uint64_t *removed, Error *error)
{
    const Combination unused = {UNSET, UNSET, 0};
    const Place blocks = place_of_key(root, "blocks");
    const Box *first = volume->boxes;
    Buffer all = {0};

    for (uint32_t i = 0; i < volume->count; i++)
        if (!volume_read_blocks(volume, &volume->boxes[i], error))
            return false;
    for (uint32_t i = 0; i < first->palette_count; i++)
        BUFFER_PUSH(&all, unused);
    for (size_t i = 0; i < box_count(first); i++)
        if (first->indices[i] != NO_BLOCK)
            combination_at(volume, &all, i);
    const bool ok = buffer_ok(&all, error) && write_palettes(volume, edit, root, &all, error) &&
                    write_blocks(volume, edit, &blocks, &all, removed, error);
    buffer_free(&all);
    return ok;
}

const VolumeFormat structure_format = {"structure",        EDITION_JAVA, .has_empty_places = true,
                                       .accepts = accepts, list_boxes,   read_palette,
                                       read_blocks,        write};
