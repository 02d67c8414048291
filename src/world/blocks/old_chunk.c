/* Java's chunks up to 1.12: in sections, or in Beta as one array of columns. */
#include "world/blocks/box_tags.h"
#include "world/blocks/java_chunk.h"
#include "world/blocks/numbered.h"

enum { SECTIONS = 16, BETA_HEIGHT = 128 };

static bool is_beta(const Tag *root)
{
    return tag_lookup_as(root, "Level.Blocks", TAG_BYTE_ARRAY);
}

static bool accepts(const Tag *root)
{
    const Tag *sections = tag_lookup_as(root, "Level.Sections", TAG_LIST);
    return sections ? sections->count > 0 && tag_lookup(tag_item(sections, 0), "Blocks")
                    : is_beta(root);
}

static bool list_boxes(Volume *volume, Error *error)
{
    const Tag *sections = tag_lookup_as(volume->root, "Level.Sections", TAG_LIST);

    volume->too_old = OLD_CHUNK_REFUSAL;
    if (!volume_make_sections(volume, 0, (sections ? SECTIONS : BETA_HEIGHT / SECTION_SIDE) - 1,
                              error))
        return false;
    for (uint32_t i = 0; !sections && i < volume->count; i++)
        volume->boxes[i].tag = tag_lookup(volume->root, "Level");
    for (uint32_t i = 0; sections && i < sections->count; i++) {
        const Tag *y = tag_lookup_as(tag_item(sections, i), "Y", TAG_BYTE);
        if (y && y->bits < SECTIONS)
            volume->boxes[y->bits].tag = tag_item(sections, i);
    }
    return true;
}

static Bytes bytes_under(const Tag *compound, const char *key)
{
    const Tag *array = tag_lookup_as(compound, key, TAG_BYTE_ARRAY);
    return array ? tag_bytes(array) : (Bytes){0};
}

static bool read_palette(Volume *volume, Box *box, Error *error)
{
    const bool is_in_columns = box->tag == tag_lookup(volume->root, "Level");
    const size_t needed =
        is_in_columns ? SECTION_SIDE * SECTION_SIDE * BETA_HEIGHT : SECTION_BLOCKS;
    const Bytes ids = bytes_under(box->tag, "Blocks");
    const Bytes variants = bytes_under(box->tag, "Data");
    const Bytes high_ids = bytes_under(box->tag, "Add");

    if (ids.size != needed)
        return FAIL(error, "its blocks are %zu bytes, and should be %zu", ids.size, needed);
    if (!numbered_start(volume, box, error))
        return false;
    for (size_t i = 0; i < SECTION_BLOCKS; i++) {
        const size_t column = i % SECTION_SIDE * SECTION_SIDE + i / SECTION_SIDE % SECTION_SIDE;
        const size_t at =
            is_in_columns ? column * BETA_HEIGHT + (size_t)box->corner.y + (i >> 8) : i;
        box->indices[i] = (BlockIndex)((nibble_at(high_ids, at) << 8 | ids.data[at]) * VARIANTS +
                                       nibble_at(variants, at));
    }
    return numbered_finish(volume, box, NULL, error);
}

const VolumeFormat old_chunk_format = {"chunk",
                                       EDITION_JAVA,
                                       .is_chunk = true,
                                       .accepts = accepts,
                                       list_boxes,
                                       read_palette,
                                       .put_biome = java_chunk_put_biome};
