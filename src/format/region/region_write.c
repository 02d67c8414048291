/*
 * Starts from the file as it was read, so that untouched chunks keep their bytes and their places.
 */
#include "format/region/region.h"

#include "base/parallel.h"

#include <stdlib.h>
#include <time.h>

enum { FEWEST_IN_BULK = 64 }; /* edited chunks; so many hold about SMALLEST_BULK */

typedef struct {
    const Tag *tag; /* NULL for an empty slot */
    Chunk chunk;    /* what to write */
    Buffer packed;  /* holds the payload of an edited chunk */
    bool is_unchanged;
} Slot;

typedef struct {
    Document *document;
    const Region *region;
    bool compacts;
    Slot slots[REGION_SLOTS];
    Buffer taken; /* one byte for each sector */
    Encoded *out;
    Error *error;
} Writer;

typedef struct {
    const Document *document;
    Slot *edited[REGION_SLOTS];
    size_t count;
    ChunkPacker *packers; /* for each worker */
} Packing;

static bool pack_slot(void *context, const Task *task)
{
    const Packing *packing = context;
    ChunkPacker *packer = &packing->packers[task->worker];
    Slot *slot = packing->edited[task->index];

    packer->is_bulk = packing->count >= FEWEST_IN_BULK;
    return chunk_pack(packer, packing->document, slot->tag, &slot->chunk, &slot->packed,
                      task->error);
}

static bool pack_edited(Packing *packing, unsigned jobs, Error *error)
{
    Buffer nothing = {0};

    packing->packers = calloc(jobs, sizeof(ChunkPacker));
    if (!packing->packers)
        return FAIL_MEMORY(error);
    const bool ok = parallel_run(&(Parallel){packing->count, jobs, packing, pack_slot, NULL, NULL,
                                             &nothing, &nothing, error});
    for (unsigned i = 0; i < jobs; i++)
        chunk_packer_free(&packing->packers[i]);
    free(packing->packers);
    return ok;
}

static bool plan_slots(Writer *writer)
{
    const Tag *root = &writer->document->root;
    Packing packing = {writer->document};

    for (uint32_t i = 0; i < root->count; i++) {
        const Tag *tag = tag_item(root, i);
        const Chunk *stored = region_stored_chunk(writer->region, tag);
        unsigned index = 0;
        region_slot_of_name(writer->region, tag_name(tag), &index);
        writer->slots[index] = (Slot){tag, stored ? *stored : (Chunk){.method = CHUNK_ZLIB}};
        if (tag->type != TAG_SEALED && (tag->stamp != 0 || tag->origin == 0))
            packing.edited[packing.count++] = &writer->slots[index];
    }
    if (!pack_edited(&packing, writer->region->jobs, writer->error))
        return false;
    for (unsigned i = 0; i < REGION_SLOTS; i++) {
        Slot *slot = &writer->slots[i];
        slot->is_unchanged = slot->tag && slot->tag->origin == i + 1 && slot->packed.size == 0;
        if (slot->chunk.damage && !slot->is_unchanged)
            return FAIL(writer->error, "chunk %.*s is damaged, and cannot be moved",
                        BYTES_ARGS(tag_name(slot->tag)));
    }
    return true;
}

static void take_sectors(Writer *writer, size_t first, size_t count)
{
    if (first + count > writer->taken.size)
        buffer_repeat(&writer->taken, 0, first + count - writer->taken.size);
    if (!writer->taken.failed)
        memset(writer->taken.data + first, 1, count);
}

/* Takes the first free run of that many sectors, cleared, and returns where it starts. */
static uint8_t *allocate(Writer *writer, Chunk *chunk, size_t size)
{
    Buffer *file = &writer->out->bytes;
    const size_t count = (size + SECTOR_SIZE - 1) / SECTOR_SIZE;
    size_t first = HEADER_SECTORS;

    for (size_t sector = first; sector < first + count && sector < writer->taken.size; sector++)
        if (writer->taken.data[sector])
            first = sector + 1;
    take_sectors(writer, first, count);
    if ((first + count) * SECTOR_SIZE > file->size)
        buffer_repeat(file, 0, (first + count) * SECTOR_SIZE - file->size);
    if (file->failed || writer->taken.failed)
        return NULL;
    chunk->first_sector = (uint32_t)first;
    chunk->sector_count = (uint32_t)MIN(count, (size_t)MAX_CHUNK_SECTORS);
    return memset(file->data + first * SECTOR_SIZE, 0, count * SECTOR_SIZE);
}

static bool put_record(Writer *writer, Chunk *chunk)
{
    const Bytes inside = chunk->is_external ? (Bytes){0} : chunk->payload;
    uint8_t *record = allocate(writer, chunk, CHUNK_PREFIX_SIZE + inside.size);
    if (!record)
        return FAIL_MEMORY(writer->error);
    store_big(record, 4, inside.size + 1);
    record[4] = (uint8_t)(chunk->method | (chunk->is_external ? EXTERNAL_FLAG : 0));
    if (inside.size > 0)
        memcpy(record + CHUNK_PREFIX_SIZE, inside.data, inside.size);
    chunk->timestamp = (uint32_t)time(NULL);
    return true;
}

static bool has_record(const Chunk *chunk)
{
    return chunk->used_sectors > 0 && chunk->sector_count > 0;
}

/* Copies whole sectors, as a damaged chunk's missing bytes may lie just past its length. */
static bool move_record(Writer *writer, const Slot *slot, Chunk *chunk)
{
    if (!has_record(chunk)) {
        encoded_add_loss(writer->out, LOSS_EMPTY_CHUNKS, "damaged chunk %.*s (%s)",
                         BYTES_ARGS(tag_name(slot->tag)), chunk->damage);
        *chunk = (Chunk){0};
        return true;
    }
    const Bytes old = bytes_from(writer->region->file, (size_t)chunk->first_sector * SECTOR_SIZE);
    const size_t size = MIN(old.size, (size_t)chunk->used_sectors * SECTOR_SIZE);
    uint8_t *record = allocate(writer, chunk, size);
    if (record)
        memcpy(record, old.data, size);
    return record || FAIL_MEMORY(writer->error);
}

static bool add_sibling(Writer *writer, unsigned index, Bytes payload)
{
    Sibling sibling = {0};
    region_name_external(writer->region, index, &sibling);
    return siblings_add(&writer->out->siblings, bytes_of(sibling.name), payload, writer->error);
}

static bool write_slot(Writer *writer, unsigned index)
{
    Slot *slot = &writer->slots[index];
    Chunk *chunk = &slot->chunk;
    const Chunk *old = &writer->region->chunks[index];
    if (!slot->tag)
        chunk->timestamp = chunk_is_present(old) ? (uint32_t)time(NULL) : old->timestamp;
    else if (slot->is_unchanged ? writer->compacts && !move_record(writer, slot, chunk)
                                : !put_record(writer, chunk))
        return false;
    uint8_t *header = writer->out->bytes.data + 4 * (size_t)index;
    store_big(header, 4, chunk->first_sector << 8 | chunk->sector_count);
    store_big(header + SECTOR_SIZE, 4, chunk->timestamp);
    return !chunk->is_external || chunk->damage || add_sibling(writer, index, chunk->payload);
}

static bool write_file(Writer *writer)
{
    const size_t header_size = (size_t)HEADER_SECTORS * SECTOR_SIZE;
    const size_t reach =
        writer->region->file.size / SECTOR_SIZE +
        (size_t)2 * REGION_SLOTS * MAX_CHUNK_SECTORS; /* no chunk is ever put further on */
    Buffer *file = &writer->out->bytes;

    buffer_reserve(file, writer->region->file.size + (size_t)64 * SECTOR_SIZE);
    if (!writer->compacts)
        buffer_put_bytes(file, writer->region->file);
    buffer_repeat(file, 0, header_size - MIN(file->size, header_size));
    /* Even a damaged chunk's claim is honoured, lest it come to point at another's data. */
    for (unsigned i = 0; i < REGION_SLOTS && !writer->compacts; i++) {
        const Chunk *chunk = &writer->slots[i].chunk;
        if (writer->slots[i].is_unchanged && chunk->first_sector < reach)
            take_sectors(writer, chunk->first_sector,
                         MAX(MAX(chunk->sector_count, chunk->used_sectors), 1U));
    }
    if (!buffer_ok(file, writer->error) || !buffer_ok(&writer->taken, writer->error))
        return false;
    for (unsigned i = 0; i < REGION_SLOTS; i++)
        if (!write_slot(writer, i))
            return false;
    buffer_repeat(file, 0, -file->size % SECTOR_SIZE);
    return true;
}

static bool is_expected(const Verification *verification, const Place *before, const Place *after)
{
    if (!before || before->depth != 1 || before->tag->type != TAG_SEALED)
        return false;
    const Chunk *chunk = region_stored_chunk(region_of(verification->document), before->tag);
    if (!after)
        return verification->encoded->is_lost[LOSS_EMPTY_CHUNKS] && !has_record(chunk);

    /* A chunk that the end of the file had cut short may now be followed by other bytes. */
    const Bytes kept = tag_bytes(after->tag);
    return after->tag->type == TAG_SEALED && kept.size > chunk->payload.size &&
           bytes_equal(bytes_slice(kept, 0, chunk->payload.size), chunk->payload);
}

bool region_check_copy(const Verification *verification, Error *error)
{
    return verify_tags(verification, is_expected, error);
}

/* Makes a region of a compound of chunks, such as one that was exported as text. */
static bool write_converted(const Document *document, const Storage *storage, Encoded *out,
                            Error *error)
{
    ChunkPosition corner;
    Tag root;

    if (!region_corner_of_document(document, &corner))
        return FAIL(error,
                    "only a region, or its chunks under their names X,Z, can be saved as one; "
                    "open a region and import this file as a chunk");
    Document *region = storage_new_document(storage);
    if (!region)
        return FAIL_MEMORY(error);
    Edit edit = edit_begin(region);
    const bool ok =
        region_read(region, (Bytes){0}, &(ReadOptions){region_name_at(corner).text}, FIT_EXACT,
                    error) &&
        tag_copy(&region->arena, &document->root, document->text, region->text, &root, error) &&
        edit_replace(&edit, &region->top, root, error) && edit_commit(&edit, (Bytes){0}, error) &&
        region_write(region, storage, out, error);
    edit_rollback(&edit);
    document_free(region);
    return ok &&
           (out->siblings.size == 0 || FAIL(error, "a chunk is so large that it needs a file of "
                                                   "its own; import this into a region instead"));
}

bool region_write(Document *document, const Storage *storage, Encoded *out, Error *error)
{
    if (!document_is_region(document))
        return write_converted(document, storage, out, error);
    Writer *writer = calloc(1, sizeof *writer);
    if (!writer)
        return FAIL_MEMORY(error);
    writer->document = document;
    writer->region = region_of(document);
    writer->compacts = storage->compacts || writer->region->wants_compacting.integer != 0;
    writer->out = out;
    writer->error = error;
    const bool ok = plan_slots(writer) && write_file(writer);
    for (unsigned i = 0; i < REGION_SLOTS; i++)
        buffer_free(&writer->slots[i].packed);
    buffer_free(&writer->taken);
    free(writer);
    return ok;
}
