/* The .schematic of MCEdit, Schematica and WorldEdit up to 1.12. */
#include "world/blocks/box_tags.h"
#include "world/blocks/numbered.h"

static bool accepts(const Tag *root)
{
    return tag_lookup(root, "Materials") && tag_lookup_as(root, "Blocks", TAG_BYTE_ARRAY);
}

static bool list_boxes(Volume *volume, Error *error)
{
    volume->too_old = "a .schematic has numbers for blocks, and can only be read; WorldEdit "
                      "converts it to .schem";
    if (!volume_make_boxes(volume, 1, error))
        return false;
    volume->boxes->tag = volume->root;
    return box_place_by_shorts(volume->boxes, volume->root, error);
}

static bool read_palette(Volume *volume, Box *box, Error *error)
{
    const Bytes ids = tag_bytes(tag_lookup(box->tag, "Blocks"));
    const Tag *variants = tag_lookup_as(box->tag, "Data", TAG_BYTE_ARRAY);
    const Tag *high_ids = tag_lookup_as(box->tag, "AddBlocks", TAG_BYTE_ARRAY);
    const Tag *mod_ids = tag_lookup(box->tag, "SchematicaMapping");
    /*
     * Of each pair in AddBlocks, WorldEdit has the first in the low half, and others in the high.
     */
    const size_t swap = !tag_lookup(box->tag, "WEOffsetX");

    if (ids.size != box_count(box) || !variants || variants->count != ids.size)
        return FAIL(error, "Blocks and Data should each be %zu bytes", box_count(box));
    if (!numbered_start(volume, box, error))
        return false;
    for (size_t i = 0; i < ids.size; i++) {
        const unsigned high = high_ids ? nibble_at(tag_bytes(high_ids), i ^ swap) : 0;
        box->indices[i] =
            (BlockIndex)((high << 8 | ids.data[i]) * VARIANTS + variants->data[i] % VARIANTS);
    }
    return numbered_finish(volume, box, mod_ids, error);
}

const VolumeFormat old_schematic_format = {"schematic", EDITION_JAVA, .accepts = accepts,
                                           list_boxes, read_palette};
