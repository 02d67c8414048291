/* A Bedrock chunk, as its database shows it: sub-chunks are byte arrays, named by their heights. */
#include "base/number.h"
#include "format/bedrock/sub_chunk.h"
#include "world/bedrock.h"
#include "world/blocks/box_tags.h"
#include "world/blocks/numbered.h"
#include "world/blocks/palette_tidy.h"

#include <stdio.h>

enum {
    HEIGHTS_SIZE = 2 * SECTION_SIDE * SECTION_SIDE,
    SAME_AS_BELOW = 0xff,
    /* For a chunk that has no block to take it from: that of 1.16, with a byte for each number. */
    OLDEST_BLOCK_VERSION = 1 << 24 | 16 << 16,
};

static bool accepts(const Tag *root)
{
    return tag_lookup_as(root, "sub_chunks", TAG_COMPOUND) ||
           tag_lookup_as(root, "data_3d", TAG_BYTE_ARRAY) ||
           tag_lookup_as(root, "data_2d", TAG_BYTE_ARRAY) ||
           tag_lookup_as(root, "finalized_state", TAG_BYTE_ARRAY);
}

static bool height_of(const Tag *record, int32_t *y)
{
    int64_t number = 0;
    const bool is_one = record->type == TAG_BYTE_ARRAY &&
                        number_parse_integer(tag_name(record), &number) && number >= INT8_MIN &&
                        number <= INT8_MAX;
    *y = is_one ? (int32_t)number : 0;
    return is_one;
}

static bool is_in(const Volume *volume, const char *id)
{
    return strcmp(volume->dimension ? volume->dimension->id : OVERWORLD_ID, id) == 0;
}

/* In sub-chunks. From 1.18 the overworld goes deeper and higher. */
static int32_t floor_of(const Volume *volume)
{
    return is_in(volume, OVERWORLD_ID) && tag_lookup(volume->root, "data_3d") ? -4 : 0;
}

static bool list_boxes(Volume *volume, Error *error)
{
    const Tag *records = tag_lookup_as(volume->root, "sub_chunks", TAG_COMPOUND);
    const Tag *stage = tag_lookup_as(volume->root, "finalized_state", TAG_BYTE_ARRAY);
    int32_t lowest = floor_of(volume);
    int32_t highest = lowest < 0 ? 19 : is_in(volume, NETHER_ID) ? 7 : 15;
    int32_t y = 0;

    volume->is_unfinished = stage && bytes_at(tag_bytes(stage), 0) != FULLY_GENERATED;
    for (uint32_t i = 0; records && i < records->count; i++) {
        height_of(tag_item(records, i), &y);
        lowest = MIN(lowest, y);
        highest = MAX(highest, y);
    }
    if (!volume_make_sections(volume, lowest, highest, error))
        return false;
    for (uint32_t i = 0; records && i < records->count; i++)
        if (height_of(tag_item(records, i), &y))
            volume->boxes[y - lowest].tag = tag_item(records, i);
    return true;
}

/* Between a box's order and a sub-chunk's, either way: x and y trade places. */
static size_t transposed(size_t index)
{
    return (index & 15) << 8 | (index & 0xf0) | index >> 8;
}

static bool read_numbers(Volume *volume, Box *box, Bytes numbers, Error *error)
{
    if (!numbered_start(volume, box, error))
        return false;
    for (size_t i = 0; i < SECTION_BLOCKS; i++)
        box->indices[transposed(i)] =
            (BlockIndex)(numbers.data[i] * VARIANTS +
                         nibble_at(bytes_from(numbers, SECTION_BLOCKS), i));
    return numbered_finish(volume, box, NULL, error);
}

static bool read_palette(Volume *volume, Box *box, Error *error)
{
    SubChunk *sub_chunk = arena_alloc(volume->arena, sizeof *sub_chunk);

    if (!sub_chunk || !sub_chunk_read(volume->arena, tag_bytes(box->tag), sub_chunk, error))
        return !sub_chunk && FAIL_MEMORY(error);
    box->parsed = sub_chunk;
    if (sub_chunk_has_palettes(sub_chunk) && sub_chunk->layer_count == 0)
        return true;
    if (sub_chunk->layer_count > 0
            ? !box_read_palette(volume, box, &sub_chunk->layers[0].palette, error)
            : !read_numbers(volume, box, sub_chunk->rest, error))
        return false;
    box->is_uniform =
        sub_chunk->layer_count > 0 && sub_chunk->layers[0].bits == 0 && box->palette->name.size > 0;
    volume_note_bedrock_palette(volume, box);
    return true;
}

static void unpack_layer(const SubChunkLayer *layer, Box *box)
{
    BlockIndex stored[SECTION_BLOCKS] = {0};

    if (layer->bits > 0)
        bit_array_unpack((Packing){PACKED_IN_WORDS, layer->bits}, layer->words.data, stored,
                         SECTION_BLOCKS);
    for (size_t i = 0; i < SECTION_BLOCKS; i++)
        box->indices[i] = stored[transposed(i)];
}

static bool read_blocks(Volume *volume, Box *box, Error *error)
{
    (void)volume, (void)error;
    unpack_layer(((const SubChunk *)box->parsed)->layers, box);
    return true;
}

/* Only newer releases know a layer of no bits, and all know one of one. */
static bool pack_layer(const Volume *volume, const Box *box, SubChunkLayer *layer, Error *error)
{
    const unsigned bits = sub_chunk_fitting_bits(bit_array_width(box->palette_count, 1));
    uint8_t *words = arena_alloc(volume->arena, sub_chunk_words_size(bits));
    BlockIndex stored[SECTION_BLOCKS];

    if (!words)
        return FAIL_MEMORY(error);
    for (size_t i = 0; i < SECTION_BLOCKS; i++)
        stored[i] = box->indices[transposed(i)];
    bit_array_pack((Packing){PACKED_IN_WORDS, bits}, stored, SECTION_BLOCKS, words);
    *layer = (SubChunkLayer){bits, {words, sub_chunk_words_size(bits)}};
    return palette_make_bedrock(volume->arena, box,
                                volume->version ? volume->version : OLDEST_BLOCK_VERSION,
                                &layer->palette, error);
}

/* Or the water of a waterlogged block would stay inside what replaces it. */
static bool drain(Volume *volume, const uint8_t *fates, SubChunkLayer *layer, Error *error)
{
    BlockIndex indices[SECTION_BLOCKS];
    Box water = {.size = {SECTION_SIDE, SECTION_SIDE, SECTION_SIDE}, .indices = indices};
    const uint32_t air = layer->palette.count;
    bool has_changed = false;

    if (!box_make_palette(volume, &water, (uint64_t)air + 1, error))
        return false;
    for (uint32_t i = 0; i < air; i++)
        block_state_of_tag(tag_item(&layer->palette, i), &water.palette[i]);
    water.palette[air] = air_state;
    unpack_layer(layer, &water);
    for (size_t i = 0; i < SECTION_BLOCKS; i++) {
        if (indices[i] >= air)
            return FAIL(
                error,
                "a sub-chunk's second layer refers to an entry that its palette does not have");
        if (fates[i] & FATE_LOSES_WATER && !block_is_air(water.palette[indices[i]].name)) {
            indices[i] = (BlockIndex)air;
            has_changed = true;
        }
    }
    return !has_changed ||
           (palette_tidy(volume, &water, air, error) && pack_layer(volume, &water, layer, error));
}

static bool write_sub_chunk(Volume *volume, const Box *box, Edit *edit, const Place *records,
                            Error *error)
{
    const int8_t height = (int8_t)(box->corner.y >> 4);
    SubChunk sub_chunk =
        box->parsed ? *(const SubChunk *)box->parsed
                    : (SubChunk){tag_lookup(records->parent->tag, "data_3d") ? 9 : 8, height};
    Buffer bytes = {0};
    char digits[8];
    Tag record;

    snprintf(digits, sizeof digits, "%d", height);
    sub_chunk.layer_count = MAX(sub_chunk.layer_count, 1);
    const char *name = arena_copy(&edit->document->arena, bytes_of(digits));
    const bool ok =
        (name || FAIL_MEMORY(error)) && pack_layer(volume, box, &sub_chunk.layers[0], error) &&
        (sub_chunk.layer_count < 2 || drain(volume, box->fates, &sub_chunk.layers[1], error)) &&
        sub_chunk_write(&bytes, &sub_chunk, error) &&
        tag_make_bytes(&edit->document->arena, TAG_BYTE_ARRAY, buffer_bytes(&bytes), &record,
                       error) &&
        edit_put_key(edit, records, name, record, error);
    buffer_free(&bytes);
    return ok;
}

static bool write(Volume *volume, Edit *edit, const Place *root, uint64_t *removed, Error *error)
{
    if (!tag_lookup_as(root->tag, "sub_chunks", TAG_COMPOUND) &&
        !edit_put_key(edit, root, "sub_chunks", (Tag){.type = TAG_COMPOUND}, error))
        return false;
    const Place records = place_of_key(root, "sub_chunks");
    for (const Box *box = volume->boxes; box < volume->boxes + volume->count; box++)
        if (box->fates && !write_sub_chunk(volume, box, edit, &records, error))
            return false;
    return volume_remove_entities(volume, NULL, edit, root, "block_entities", removed, error);
}

/* Layers like those of blocks, from the bottom up, with numbers for a palette. */
static bool find_biome(Bytes rest, int32_t section, size_t index, int64_t *biome)
{
    enum { INT_SIZE = 4 };
    bool is_found = false;

    for (; section >= 0 && rest.size > 0; section--) {
        const unsigned bits = rest.data[0] / 2U;
        if (rest.data[0] == SAME_AS_BELOW || bits != sub_chunk_fitting_bits(bits))
            break;
        const size_t end = 1 + sub_chunk_words_size(bits) + (bits > 0 ? INT_SIZE : 0);
        const uint64_t count =
            bits > 0 && end <= rest.size ? load_little(rest.data + end - INT_SIZE, INT_SIZE) : 1;
        if (end + count * INT_SIZE > rest.size)
            return false;
        const uint32_t entry =
            bits > 0 ? bit_array_get((Packing){PACKED_IN_WORDS, bits}, rest.data + 1, index) : 0;
        is_found = entry < count;
        *biome = is_found
                     ? (int64_t)load_little(rest.data + end + (size_t)entry * INT_SIZE, INT_SIZE)
                     : 0;
        rest = bytes_from(rest, end + (size_t)count * INT_SIZE);
    }
    return is_found;
}

static void put_biome(const Volume *volume, BlockPosition block, Buffer *out)
{
    const Tag *layers = tag_lookup_as(volume->root, "data_3d", TAG_BYTE_ARRAY);
    const Tag *columns = tag_lookup_as(volume->root, "data_2d", TAG_BYTE_ARRAY);
    const size_t index = (size_t)((block.y & 15) << 8 | (block.z & 15) << 4 | (block.x & 15));
    int64_t biome = columns ? bytes_at(tag_bytes(columns), HEIGHTS_SIZE + (index & 0xff)) : -1;

    if (layers && layers->count > HEIGHTS_SIZE &&
        !find_biome(bytes_from(tag_bytes(layers), HEIGHTS_SIZE), (block.y >> 4) - floor_of(volume),
                    transposed(index), &biome))
        return;
    if (biome >= 0)
        biome_put_name(out, EDITION_BEDROCK, biome);
}

const VolumeFormat bedrock_chunk_format = {
    "chunk",     EDITION_BEDROCK, .is_chunk = true, .accepts = accepts, list_boxes, read_palette,
    read_blocks, write,           put_biome};
