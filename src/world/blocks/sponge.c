/* Sponge's .schem, versions 1 to 3. */
#include "game/version.h"
#include "world/blocks/box_tags.h"

enum { VARINT_BITS = 7, MORE = 0x80, LONGEST_VARINT = 3 /* for an index */ };

/* The root of version 3 has only this child; NULL for the others. */
static const Tag *inner_of(const Tag *root)
{
    const Tag *inner = tag_lookup_as(root, "Schematic", TAG_COMPOUND);
    return tag_lookup(inner, "Width") && !tag_lookup(inner, "Materials") ? inner : NULL;
}

static bool accepts(const Tag *root)
{
    return inner_of(root) || (tag_lookup(root, "BlockData") && tag_lookup(root, "Width"));
}

static const char *data_key(const Tag *holder)
{
    return tag_lookup(holder, "BlockData") ? "BlockData" : "Data";
}

static bool list_boxes(Volume *volume, Error *error)
{
    const Tag *body = inner_of(volume->root) ? inner_of(volume->root) : volume->root;
    const Tag *holder =
        tag_lookup(body, "BlockData") ? body : tag_lookup_as(body, "Blocks", TAG_COMPOUND);

    volume->version = version_of(body);
    if (!volume_make_boxes(volume, holder != NULL, error))
        return false;
    if (holder)
        volume->boxes->tag = holder;
    return !holder || box_place_by_shorts(volume->boxes, body, error);
}

static bool read_palette(Volume *volume, Box *box, Error *error)
{
    const Tag *palette = tag_lookup_as(box->tag, "Palette", TAG_COMPOUND);
    const Tag *data = tag_lookup_as(box->tag, data_key(box->tag), TAG_BYTE_ARRAY);
    uint64_t count = 0;

    if (!palette || !data || data->count < box_count(box))
        return FAIL(error, "it needs a Palette, and data for %zu blocks", box_count(box));
    for (uint32_t i = 0; i < palette->count; i++) {
        const Tag *entry = tag_item(palette, i);
        if (entry->type != TAG_INT || entry->integer < 0)
            return FAIL(error, "%.*s has no index in its palette", BYTES_ARGS(tag_name(entry)));
        count = MAX(count, entry->bits + 1);
    }
    if (!box_make_palette(volume, box, count, error))
        return false;
    for (uint32_t i = 0; i < palette->count; i++) {
        const Tag *entry = tag_item(palette, i);
        BlockState *state = &box->palette[entry->bits];
        if (state->stored && volume->is_strict)
            return FAIL(error, "two entries of its palette have the index %u",
                        (unsigned)entry->bits);
        if (!block_state_of_text(volume->arena, tag_name(entry), state, error))
            return false;
        state->stored = entry;
    }
    return true;
}

static bool read_blocks(Volume *volume, Box *box, Error *error)
{
    const Bytes data = tag_bytes(tag_lookup(box->tag, data_key(box->tag)));
    size_t at = 0;

    (void)volume;
    for (size_t i = 0; i < box_count(box); i++) {
        uint32_t value = 0;
        int byte = MORE;
        for (unsigned size = 0; byte & MORE; size++) {
            byte = bytes_at(data, at++);
            if (byte < 0 || size == LONGEST_VARINT)
                return FAIL(error, "its data ends, or is damaged, at block %zu of %zu", i,
                            box_count(box));
            value |= (uint32_t)(byte & ~MORE) << (size * VARINT_BITS);
        }
        box->indices[i] = (BlockIndex)MIN(value, (uint32_t)NO_BLOCK);
    }
    return at == data.size || FAIL(error, "its data goes on after its %zu blocks", box_count(box));
}

static bool make_palette(Arena *arena, const Box *box, Buffer *text, Tag *palette, Error *error)
{
    Tag *entries = arena_alloc_array(arena, box->palette_count, sizeof *entries);

    if (!entries)
        return FAIL_MEMORY(error);
    for (uint32_t i = 0; i < box->palette_count; i++) {
        const BlockState *state = &box->palette[i];
        entries[i] = tag_int(i);
        buffer_clear(text);
        if (state->stored)
            buffer_put_bytes(text, tag_name(state->stored));
        else
            block_state_put(text, state, PROPERTIES_SORTED);
        if (!buffer_ok(text, error) ||
            !tag_copy_name(arena, &entries[i], buffer_bytes(text), error))
            return false;
    }
    *palette = (Tag){.type = TAG_COMPOUND, .count = box->palette_count};
    tag_set_items(palette, entries);
    return true;
}

static bool make_data(Arena *arena, const Box *box, Buffer *bytes, Tag *data, Error *error)
{
    buffer_clear(bytes);
    for (size_t i = 0; i < box_count(box); i++) {
        unsigned value = box->indices[i];
        for (; value >= MORE; value >>= VARINT_BITS)
            buffer_put(bytes, (int)(value % MORE) | MORE);
        buffer_put(bytes, (int)value);
    }
    return buffer_ok(bytes, error) &&
           tag_make_bytes(arena, TAG_BYTE_ARRAY, buffer_bytes(bytes), data, error);
}

static bool write(Volume *volume, Edit *edit, const Place *root, uint64_t *removed, Error *error)
{
    const Box *box = volume->boxes;
    const Place body = inner_of(root->tag) ? place_of_key(root, "Schematic") : *root;
    const Place holder = tag_lookup(body.tag, "BlockData") ? body : place_of_key(&body, "Blocks");
    Arena *arena = &edit->document->arena;
    Buffer bytes = {0};
    Tag palette;
    Tag data;
    const bool ok = make_palette(arena, box, &bytes, &palette, error) &&
                    make_data(arena, box, &bytes, &data, error);

    buffer_free(&bytes);
    return ok && edit_put_key(edit, &holder, "Palette", palette, error) &&
           edit_put_key(edit, &holder, data_key(holder.tag), data, error) &&
           (!tag_lookup(holder.tag, "PaletteMax") ||
            edit_put_key(edit, &holder, "PaletteMax", tag_int(box->palette_count), error)) &&
           volume_remove_entities(volume, box, edit, &holder, "BlockEntities", removed, error) &&
           volume_remove_entities(volume, box, edit, &holder, "TileEntities", removed, error);
}

const VolumeFormat sponge_format = {
    "schematic", EDITION_JAVA, .accepts = accepts, list_boxes, read_palette, read_blocks, write};
