/*
 * Bedrock's .mcstructure. Its blocks run along z, then y, then x, and a second layer holds water.
 */
#include "base/number.h"
#include "world/blocks/box_tags.h"

#define PALETTE "structure.palette.default.block_palette"

static bool accepts(const Tag *root)
{
    return tag_lookup_as(root, "structure.block_indices", TAG_LIST) && tag_lookup(root, "size");
}

static bool list_boxes(Volume *volume, Error *error)
{
    BlockPosition size;

    if (!position_of_triple(tag_lookup(volume->root, "size"), &size))
        return FAIL(error, "its size is not three numbers");
    if (!volume_make_boxes(volume, tag_lookup(volume->root, PALETTE) != NULL, error))
        return false;
    if (volume->count > 0)
        volume->boxes->tag = tag_lookup(volume->root, "structure.block_indices");
    return volume->count == 0 || box_place(volume->boxes, (BlockPosition){0}, size, error);
}

static bool read_palette(Volume *volume, Box *box, Error *error)
{
    if (!box_read_palette(volume, box, tag_lookup(volume->root, PALETTE), error))
        return false;
    volume_note_bedrock_palette(volume, box);
    return true;
}

/* From the place of a block in the file to its place in the box. */
static size_t index_in_box(const Box *box, size_t stored)
{
    const size_t row = stored / (size_t)box->size.z;
    return (row % (size_t)box->size.y * (size_t)box->size.z + stored % (size_t)box->size.z) *
               (size_t)box->size.x +
           row / (size_t)box->size.y;
}

static bool read_blocks(Volume *volume, Box *box, Error *error)
{
    const Tag *layers = box->tag;

    (void)volume;
    for (uint32_t i = 0; i < MAX(layers->count, 1U); i++)
        if (i == layers->count || !tag_is_sequence(tag_item(layers, i)) ||
            tag_item(layers, i)->count != box_count(box) ||
            (box_count(box) > 0 && tag_element_type(tag_item(layers, i)) != TAG_INT))
            return FAIL(error, "block_indices[%u] should be %zu ints", i, box_count(box));
    for (uint32_t i = 0; i < box_count(box); i++) {
        const int64_t index = tag_element(tag_item(layers, 0), i).integer;
        box->indices[index_in_box(box, i)] =
            index < 0 ? NO_BLOCK : (BlockIndex)MIN(index, NO_BLOCK - 1);
    }
    return true;
}

/* The layers share the palette, so what only the second has must go back into it. */
static bool find_or_add(Box *box, const Tag *old_palette, int64_t old, int64_t *index, Error *error)
{
    BlockState state;

    if (old >= old_palette->count ||
        !block_state_of_tag(tag_item(old_palette, (size_t)old), &state))
        return FAIL(error, "its second layer refers to an entry that its palette does not have");
    for (*index = 0; *index < box->palette_count; ++*index)
        if (block_states_equal(EDITION_BEDROCK, &box->palette[*index], &state))
            return true;
    box->palette[box->palette_count++] = state;
    return true;
}

static bool write_layer(Volume *volume, Edit *edit, const Place *layer, Error *error)
{
    Box *box = volume->boxes;
    const Tag *old_palette = tag_lookup(volume->root, PALETTE);
    Tag *values = arena_alloc_array(volume->arena, box_count(box), sizeof *values);
    Tag made;

    if (!values)
        return FAIL_MEMORY(error);
    for (uint32_t i = 0; i < box_count(box); i++) {
        const size_t at = index_in_box(box, i);
        const int64_t old = tag_element(layer->tag, i).integer;
        values[i] =
            tag_int(layer->index == 0 && box->indices[at] != NO_BLOCK ? box->indices[at] : -1);
        if (layer->index > 0 && old >= 0 && !(box->fates[at] & FATE_LOSES_WATER) &&
            !find_or_add(box, old_palette, old, &values[i].integer, error))
            return false;
    }
    return tag_make_container(&edit->document->arena, layer->tag->type, values, box_count(box),
                              &made, error) &&
           edit_replace(edit, layer, made, error);
}

static bool remove_entities(const Box *box, Edit *edit, const Place *palette, uint64_t *removed,
                            Error *error)
{
    if (!tag_lookup_as(palette->tag, "block_position_data", TAG_COMPOUND))
        return true;
    const Place data = place_of_key(palette, "block_position_data");
    for (uint32_t i = data.tag->count; i-- > 0;) {
        int64_t stored = 0;
        if (!number_parse_integer(tag_name(tag_item(data.tag, i)), &stored) || stored < 0 ||
            (uint64_t)stored >= box_count(box) ||
            !(box->fates[index_in_box(box, (size_t)stored)] & FATE_LOSES_ENTITY))
            continue;
        *removed += tag_lookup(tag_item(data.tag, i), "block_entity_data") != NULL;
        if (!edit_remove(edit, &data, &i, 1, error))
            return false;
    }
    return true;
}

static bool write(Volume *volume, Edit *edit, const Place *root, uint64_t *removed, Error *error)
{
    const Place structure = place_of_key(root, "structure");
    const Place layers = place_of_key(&structure, "block_indices");
    const Place palettes = place_of_key(&structure, "palette");
    const Place palette = place_of_key(&palettes, "default");
    Box *box = volume->boxes;
    BlockState *roomy = arena_alloc_array(
        volume->arena, (size_t)box->palette_count + tag_lookup(root->tag, PALETTE)->count,
        sizeof *roomy);
    Tag list;

    if (!roomy)
        return FAIL_MEMORY(error);
    box->palette = memcpy(roomy, box->palette, box->palette_count * sizeof *roomy);
    for (uint32_t i = 0; i < layers.tag->count; i++) {
        const Place layer = place_item(&layers, i);
        if (!write_layer(volume, edit, &layer, error))
            return false;
    }
    return palette_make_bedrock(&edit->document->arena, box, volume->version, &list, error) &&
           edit_put_key(edit, &palette, "block_palette", list, error) &&
           remove_entities(box, edit, &palette, removed, error);
}

const VolumeFormat mcstructure_format = {"structure",
                                         EDITION_BEDROCK,
                                         .has_empty_places = true,
                                         .accepts = accepts,
                                         list_boxes,
                                         read_palette,
                                         read_blocks,
                                         write};
