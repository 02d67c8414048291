#include "format/region/region.h"

#include "base/number.h"
#include "format/nbt/nbt.h"
#include "model/edit.h"

#include <stdio.h>

enum { THIRD_PARTY_METHOD = 127, LARGEST_COPIED = 1 << 20 };

/* The game reads a short header as if zeros followed. */
static uint32_t header_word(Bytes file, size_t index)
{
    return 4 * index + 4 <= file.size ? (uint32_t)load_big(file.data + 4 * index, 4) : 0;
}

/* Returns the reason why the slot's record cannot be used, or NULL. */
static const char *locate_record(Bytes file, Chunk *chunk)
{
    const uint64_t start = (uint64_t)chunk->first_sector * SECTOR_SIZE;
    if (chunk->first_sector < HEADER_SECTORS)
        return "its place lies in the header";
    if (start + CHUNK_PREFIX_SIZE > file.size)
        return "its place lies past the end of the file";
    const Bytes record = bytes_from(file, (size_t)start);
    const int64_t length = sign_extend(load_big(record.data, 4), 4);
    const unsigned method = record.data[4] & (EXTERNAL_FLAG - 1);
    if (length <= 0)
        return "its length is zero or negative";
    /* A length that the file bears out is believed, so that no save can write over its tail. */
    const bool is_believed =
        (uint64_t)length + 4 <= record.size || chunk->sector_count == MAX_CHUNK_SECTORS;
    const size_t room =
        is_believed ? record.size : MIN(record.size, (size_t)MAX_CHUNK_SECTORS * SECTOR_SIZE);
    const size_t end = (size_t)MIN((uint64_t)length + 4, room);
    chunk->used_sectors = (uint32_t)((end + SECTOR_SIZE - 1) / SECTOR_SIZE);
    chunk->payload = bytes_slice(record, CHUNK_PREFIX_SIZE, end);
    if (chunk->sector_count == 0)
        return "it has no sectors";
    if (method != CHUNK_UNCOMPRESSED && bytes_start_with(chunk->payload, "\x28\xb5\x2f\xfd"))
        return "it uses zstd" UNSUPPORTED_PART;
    if (method == THIRD_PARTY_METHOD)
        return "it uses a third party's compression" UNSUPPORTED_PART;
    if (method < CHUNK_GZIP || method > CHUNK_LZ4)
        return "its compression is unknown";
    chunk->method = (ChunkMethod)method;
    chunk->is_external = record.data[4] & EXTERNAL_FLAG;
    return NULL;
}

static Chunk read_slot(Bytes file, unsigned slot)
{
    const uint32_t location = header_word(file, slot);
    Chunk chunk = {location >> 8, location & 0xff,
                   .timestamp = header_word(file, REGION_SLOTS + slot), .method = CHUNK_ZLIB};
    if (location != 0)
        chunk.damage = locate_record(file, &chunk);
    return chunk;
}

RegionLikelihood region_detect(Bytes input)
{
    unsigned present = 0;
    unsigned sound = 0;
    unsigned near = 0;

    for (unsigned slot = 0; slot < REGION_SLOTS; slot++) {
        const Chunk chunk = read_slot(input, slot);
        present += chunk_is_present(&chunk);
        sound += chunk_is_present(&chunk) && !chunk.damage;
        near += chunk.first_sector >= HEADER_SECTORS && chunk.first_sector <= UINT16_MAX;
    }
    const bool has_only_stamps = present == 0 &&
                                 input.size >= (size_t)HEADER_SECTORS * SECTOR_SIZE &&
                                 input.size % SECTOR_SIZE == 0 && !bytes_all_zero(input);
    if ((sound > 0 && sound >= present / 4) || has_only_stamps)
        return REGION_CERTAIN;
    return near * 2 >= present && (input.size == 0 || input.size >= SECTOR_SIZE || near > 0)
               ? REGION_POSSIBLE
               : REGION_UNLIKELY;
}

/* Inflating needs room to spare, which a region's thousand chunks should not each hold on to. */
static bool parse_chunk(Workspace *workspace, Tag *tag, Error *error)
{
    Bytes plain = buffer_bytes(&workspace->bytes);

    if (workspace->is_lasting && plain.size <= LARGEST_COPIED) {
        plain.data = arena_copy(&workspace->arena, plain);
        buffer_clear(&workspace->bytes);
        if (!plain.data)
            return FAIL_MEMORY(error);
    }
    return nbt_read_compound(&workspace->arena, plain, tag, &(size_t){0}, error);
}

static bool read_chunk(const Chunk *chunk, size_t limit, Workspace *workspace, Tag *tag,
                       Error *error)
{
    Wrapping wrapping;

    if (chunk_inflate(chunk, limit, &workspace->bytes, &wrapping, error)) {
        if (chunk->used_sectors > chunk->sector_count && !chunk_is_oversized(chunk))
            workspace->warning = "it is longer than its sectors, so the game ignores it";
        return parse_chunk(workspace, tag, error);
    }
    Error ignored;
    workspace->warning = "its data is whole, but its checksum is cut off";
    return wrapping.is_cut_short && parse_chunk(workspace, tag, &ignored);
}

static bool unseal(const Document *document, const Tag *sealed, Workspace *workspace, Tag *tag,
                   Error *error)
{
    return read_chunk(region_stored_chunk(region_of(document), sealed), document->size_limit,
                      workspace, tag, error);
}

static bool finish_edit(Edit *edit, Error *error)
{
    const Document *document = edit->document;
    const Region *region = region_of(document);
    const ChunkPosition last = region_slot_position(region, REGION_SLOTS - 1);
    bool is_taken[REGION_SLOTS] = {false};

    if (document->root.type != TAG_COMPOUND)
        return FAIL(error, "a region must stay a compound of chunks");
    for (uint32_t i = 0; i < document->root.count; i++) {
        const Tag *chunk = tag_item(&document->root, i);
        unsigned slot = 0;
        if (!region_slot_of_name(region, tag_name(chunk), &slot))
            return FAIL(error, "'%.*s' is no chunk of this region, which holds %d,%d to %d,%d",
                        BYTES_ARGS(tag_name(chunk)), region->corner.x, region->corner.z, last.x,
                        last.z);
        if (is_taken[slot] || (chunk->type != TAG_COMPOUND && chunk->type != TAG_SEALED))
            return FAIL(error, "chunk %.*s must be one compound", BYTES_ARGS(tag_name(chunk)));
        is_taken[slot] = true;
    }
    return true;
}

static const char *known_damage(const Document *document, const Tag *sealed)
{
    return region_stored_chunk(region_of(document), sealed)->damage;
}

static const char *explain_missing_key(const Place *place, Bytes key)
{
    return !place->parent && bytes_find(key, bytes_of(",")) == SIZE_MAX
               ? "a region holds chunks, named X,Z, and * stands for all of them"
               : NULL;
}

const DocumentRules region_rules = {
    "region",
    .finish_edit = finish_edit,
    .explain_missing_key = explain_missing_key,
    .part_noun = "chunk",
    .knows_stored_sizes = true,
    .unseal = unseal,
    .known_damage = known_damage,
};

/* From "r.X.Z.mca", or else from the first chunk that says where it is. */
static ChunkPosition find_corner(const Region *region, const char *name, size_t limit)
{
    enum { CHUNKS_TRIED = 4 };
    ChunkPosition position = {0, 0};
    if (region_corner_of_name(name, &position))
        return position;

    Workspace workspace = {0};
    for (unsigned slot = 0, tried = 0; slot < REGION_SLOTS && tried < CHUNKS_TRIED; slot++) {
        Tag tag;
        Error ignored;
        if (!chunk_is_present(&region->chunks[slot]))
            continue;
        tried++;
        if (read_chunk(&region->chunks[slot], limit, &workspace, &tag, &ignored) &&
            chunk_stated_position(&tag, &position))
            break;
    }
    workspace_free(&workspace);
    const bool is_sane = MAX(position.x, position.z) / REGION_WIDTH < FARTHEST_REGION &&
                         MIN(position.x, position.z) / REGION_WIDTH > -FARTHEST_REGION;
    return is_sane ? (ChunkPosition){position.x & -REGION_WIDTH, position.z & -REGION_WIDTH}
                   : (ChunkPosition){0, 0};
}

static bool read_external(Document *document, Region *region, unsigned slot,
                          const ReadOptions *options, Error *error)
{
    Chunk *chunk = &region->chunks[slot];
    Sibling sibling = {0};
    region_name_external(region, slot, &sibling);
    if (options->read_sibling &&
        options->read_sibling(options->sibling_context, sibling.name, &sibling.bytes, error)) {
        chunk->payload = buffer_bytes(&sibling.bytes);
        return document_keep(document, &sibling.bytes, error);
    }
    buffer_free(&sibling.bytes);
    chunk->damage = "its .mcc file is missing or cannot be read";
    return !options->read_sibling || error->kind != ERROR_MEMORY;
}

static Tag seal(Bytes payload, uint32_t origin)
{
    Tag tag = {.type = TAG_SEALED, .count = (uint32_t)payload.size};
    tag_set_origin(&tag, origin);
    memcpy(&tag.data, &payload.data, sizeof payload.data); /* only ever compared */
    return tag;
}

static bool add_chunk(Document *document, const Region *region, unsigned slot, Error *error)
{
    const ChunkName name = chunk_name(region_slot_position(region, slot));
    Tag *tag = tag_item(&document->root, document->root.count++);
    *tag = seal(region->chunks[slot].payload, slot + 1);
    return tag_copy_name(&document->arena, tag, bytes_of(name.text), error);
}

bool region_adopt(Document *document, const Chunk *chunks, size_t count, Tag *tags, Error *error)
{
    Region *region = document->source;
    if (region->adopted_count + count > LAST_ORIGIN - REGION_SLOTS)
        return FAIL_AS(error, ERROR_LIMIT, "too many edits; save the file and open it again");
    Chunk *adopted =
        arena_alloc_array(&document->arena, region->adopted_count + count, sizeof(Chunk));
    if (!adopted)
        return FAIL_MEMORY(error);
    for (size_t i = 0; i < region->adopted_count; i++)
        adopted[i] = region->adopted[i];
    for (size_t i = 0; i < count; i++) {
        adopted[region->adopted_count++] = chunks[i];
        tags[i] = seal(chunks[i].payload, REGION_SLOTS + region->adopted_count);
    }
    region->adopted = adopted;
    return true;
}

bool region_request_compacting(Edit *edit, bool *is_granted, Error *error)
{
    Region *region = edit->document->source;
    const Tag *root = &edit->document->root;

    *is_granted = true;
    for (uint32_t i = 0; i < root->count; i++) {
        const Tag *chunk = tag_item(root, i);
        *is_granted &= chunk->type != TAG_SEALED || !known_damage(edit->document, chunk);
    }
    return edit_overwrite(edit, &region->wants_compacting, tag_int(*is_granted), error);
}

bool region_read(Document *document, Bytes input, const ReadOptions *options, Fit fit, Error *error)
{
    (void)fit;
    Region *region = arena_alloc(&document->arena, sizeof *region);
    size_t count = 0;

    if (!region)
        return FAIL_MEMORY(error);
    *region =
        (Region){.file = input, .jobs = MAX(options->jobs, 1U), .wants_compacting = tag_int(false)};
    for (unsigned slot = 0; slot < REGION_SLOTS; slot++) {
        region->chunks[slot] = read_slot(input, slot);
        count += chunk_is_present(&region->chunks[slot]);
    }
    tag_set_items(&document->root, arena_alloc_array(&document->arena, count, sizeof(Tag)));
    if (!tag_items(&document->root))
        return FAIL_MEMORY(error);
    region->corner = find_corner(region, options->name, document->size_limit);
    document->source = region;
    document->rules = &region_rules;
    for (unsigned slot = 0; slot < REGION_SLOTS; slot++) {
        if (region->chunks[slot].is_external &&
            !read_external(document, region, slot, options, error))
            return false;
        if (chunk_is_present(&region->chunks[slot]) && !add_chunk(document, region, slot, error))
            return false;
    }
    return true;
}
