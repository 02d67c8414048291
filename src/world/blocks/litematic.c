/* Litematica's .litematic: several named boxes, which it calls regions. */
#include "world/blocks/box_tags.h"

#include <time.h>

enum { FEWEST_BITS = 2 };

static bool accepts(const Tag *root)
{
    const Tag *regions = tag_lookup_as(root, "Regions", TAG_COMPOUND);
    return regions && regions->count > 0 && tag_lookup(tag_item(regions, 0), "BlockStates");
}

/* A negative size reaches back from the position. */
static void turn_upwards(int32_t *position, int32_t *size)
{
    if (*size < 0) {
        *position = (int32_t)MAX((int64_t)*position + *size + 1, INT32_MIN);
        *size = -*size;
    }
}

static bool list_boxes(Volume *volume, Error *error)
{
    const Tag *regions = tag_lookup(volume->root, "Regions");
    const Tag *version = tag_lookup_as(volume->root, "MinecraftDataVersion", TAG_INT);

    volume->version = version ? (int32_t)version->integer : 0;
    if (!volume_make_boxes(volume, regions->count, error))
        return false;
    for (uint32_t i = 0; i < regions->count; i++) {
        const Tag *region = tag_item(regions, i);
        BlockPosition corner;
        BlockPosition size;
        if (!position_of_triple(tag_lookup(region, "Position"), &corner) ||
            !position_of_triple(tag_lookup(region, "Size"), &size))
            return FAIL(error, "%.*s has no Position or no Size", BYTES_ARGS(tag_name(region)));
        turn_upwards(&corner.x, &size.x);
        turn_upwards(&corner.y, &size.y);
        turn_upwards(&corner.z, &size.z);
        volume->boxes[i].tag = region;
        if (!box_place(&volume->boxes[i], corner, size, error))
            return FAIL_WITHIN(error, "%.*s", BYTES_ARGS(tag_name(region)));
    }
    return true;
}

static bool read_palette(Volume *volume, Box *box, Error *error)
{
    return box_read_palette(volume, box, tag_lookup(box->tag, "BlockStatePalette"), error);
}

static Packing packing_of(const Box *box)
{
    return (Packing){PACKED_ACROSS_LONGS, bit_array_width(box->palette_count, FEWEST_BITS)};
}

static bool read_blocks(Volume *volume, Box *box, Error *error)
{
    (void)volume;
    return box_unpack_longs(box, tag_lookup(box->tag, "BlockStates"), packing_of(box), error);
}

static bool count_blocks(Volume *volume, int64_t *total, Error *error)
{
    for (Box *box = volume->boxes; box < volume->boxes + volume->count; box++) {
        if (!volume_read_blocks(volume, box, error))
            return false;
        bool *is_air = arena_alloc(volume->arena, box->palette_count);
        if (!is_air)
            return FAIL_MEMORY(error);
        for (uint32_t i = 0; i < box->palette_count; i++)
            is_air[i] = block_is_air(box->palette[i].name);
        for (size_t i = 0; i < box_count(box); i++)
            *total += !is_air[box->indices[i]];
    }
    return true;
}

static bool update_totals(Edit *edit, const Place *root, int64_t total, Error *error)
{
    if (!tag_lookup_as(root->tag, "Metadata", TAG_COMPOUND))
        return true;
    const Place metadata = place_of_key(root, "Metadata");
    const TagType type = tag_lookup_as(metadata.tag, "TotalBlocks", TAG_LONG) ? TAG_LONG : TAG_INT;
    return edit_put_key(edit, &metadata, "TotalBlocks", tag_from_bits(type, (uint64_t)total),
                        error) &&
           edit_put_key(edit, &metadata, "TimeModified",
                        tag_from_bits(TAG_LONG, (uint64_t)time(NULL) * 1000), error);
}

static bool write(Volume *volume, Edit *edit, const Place *root, uint64_t *removed, Error *error)
{
    const Place regions = place_of_key(root, "Regions");
    Arena *arena = &edit->document->arena;
    int64_t total = 0;

    if (!count_blocks(volume, &total, error))
        return false;
    for (uint32_t i = 0; i < volume->count; i++) {
        const Place region = place_item(&regions, i);
        const Box *box = &volume->boxes[i];
        Tag palette;
        Tag longs;
        if (box->fates &&
            !(palette_make_java(arena, box->palette, box->palette_count, volume->version, &palette,
                                error) &&
              box_pack_longs(arena, box, packing_of(box), &longs, error) &&
              edit_put_key(edit, &region, "BlockStatePalette", palette, error) &&
              edit_put_key(edit, &region, "BlockStates", longs, error) &&
              volume_remove_entities(volume, box, edit, &region, "TileEntities", removed, error)))
            return false;
    }
    return update_totals(edit, root, total, error);
}

const VolumeFormat litematic_format = {"schematic", EDITION_JAVA, .keeps_first_entry = true,
                                       accepts,     list_boxes,   read_palette,
                                       read_blocks, write};
