#include "world/atlas.h"

#include <stdio.h>
#include <stdlib.h>

enum { HEADER_SIZE = HEADER_SECTORS * SECTOR_SIZE };

const StorageChoice atlas_region_choice = {.has_format = true, .format = FORMAT_REGION};

static int compare_regions(const void *left, const void *right)
{
    const ChunkPosition a = ((const AtlasRegion *)left)->corner;
    const ChunkPosition b = ((const AtlasRegion *)right)->corner;
    return a.z != b.z ? (a.z > b.z) - (a.z < b.z) : (a.x > b.x) - (a.x < b.x);
}

static bool put_in_order(Atlas *atlas, Error *error)
{
    size_t kept = 0;

    if (atlas_count(atlas) > 1)
        qsort(atlas->regions.data, atlas_count(atlas), sizeof(AtlasRegion), compare_regions);
    for (size_t i = 0; i < atlas_count(atlas); i++)
        if (kept == 0 || compare_regions(atlas_at(atlas, kept - 1), atlas_at(atlas, i)) != 0)
            *atlas_at(atlas, kept++) = *atlas_at(atlas, i);
    atlas->regions.size = kept * sizeof(AtlasRegion);
    return buffer_ok(&atlas->regions, error);
}

bool atlas_path(const Atlas *atlas, ChunkKind kind, ChunkPosition corner, FilePath *path,
                Error *error)
{
    return file_path_format(path, error, "%s/r.%d.%d.%s", atlas->folders[kind].text,
                            corner.x / REGION_WIDTH, corner.z / REGION_WIDTH, atlas->extension);
}

static bool add_region(const char *folder, const char *name, void *context, Error *error)
{
    Atlas *atlas = context;
    AtlasRegion region = {0};

    (void)folder;
    if (!region_corner_of_name(name, &region.corner))
        return true;
    if (bytes_end_with(bytes_of(name), LINEAR_EXTENSION))
        return FAIL(
            error, "%s is in the Linear format, which nbedit cannot read; convert it to .mca first",
            name);
    if (bytes_end_with(bytes_of(name), atlas->extension))
        BUFFER_PUSH(&atlas->regions, region);
    return true;
}

static bool list_files(Atlas *atlas, Error *error)
{
    const Buffer *open = atlas->world->open_files;

    for (ChunkKind kind = 0; kind < CHUNK_KIND_COUNT; kind++)
        if (atlas->folders[kind].text[0] != '\0' &&
            !io_list_folder(atlas->folders[kind].text, add_region, atlas, error))
            return FAIL_WITHIN(error, "%s", atlas->folders[kind].text);
    /* One that is not saved yet may be of another dimension, and is then found to be empty. */
    for (size_t i = 0; open && i < BUFFER_COUNT(open, OpenFile *); i++) {
        const OpenFile *file = BUFFER_ITEMS(open, OpenFile *)[i];
        if (!file->is_on_disk)
            add_region(NULL, file_path_name(file->path.text), atlas, error);
    }
    return put_in_order(atlas, error);
}

bool atlas_list(Atlas *atlas, const World *world, const Dimension *dimension, Error *error)
{
    static const char *const extensions[] = {"mca", "mcr", "mca"};

    *atlas = (Atlas){.world = world};
    if (!world_chunk_folders(world, dimension, atlas->folders, error))
        return false;
    for (size_t i = 0; i < COUNT_OF(extensions) && atlas_count(atlas) == 0; i++) {
        atlas->extension = extensions[i];
        if (!list_files(atlas, error))
            return false;
    }
    return true;
}

void region_index_chunks(const Document *document, Tag *chunks[REGION_SLOTS])
{
    for (unsigned slot = 0; slot < REGION_SLOTS; slot++)
        chunks[slot] = NULL;
    for (uint32_t i = 0; i < document->root.count; i++) {
        unsigned slot = 0;
        if (region_slot_of_name(region_of(document), tag_name(tag_item(&document->root, i)), &slot))
            chunks[slot] = tag_item(&document->root, i);
    }
}

static bool check_is_region(const OpenFile *file, Error *error)
{
    return document_is_region(file->document) ||
           FAIL(error, "%s is open as something other than a region", file->path.text);
}

static bool read_slots(const World *world, const char *path, SlotSet *present, uint64_t *hash,
                       Error *error)
{
    const OpenFile *file = world->open_files ? file_find_among(world->open_files, path) : NULL;
    uint8_t header[HEADER_SIZE];
    Tag *chunks[REGION_SLOTS];

    *present = (SlotSet){{0}};
    if (file && !check_is_region(file, error))
        return false;
    if (file)
        region_index_chunks(file->document, chunks);
    else if (io_read_start(path, header, sizeof header, error))
        *hash = bytes_hash((Bytes){header, sizeof header}, BYTES_HASH_SEED);
    else
        return error->kind == ERROR_MISSING || FAIL_WITHIN(error, "%s", path);
    for (unsigned slot = 0; slot < REGION_SLOTS; slot++)
        if (file ? chunks[slot] != NULL : load_big(header + 4 * (size_t)slot, 4) != 0)
            slots_add(present, slot);
    return true;
}

bool region_read_slots(const World *world, const char *path, SlotSet *present, Error *error)
{
    return read_slots(world, path, present, &(uint64_t){0}, error);
}

bool atlas_read_region(const Atlas *atlas, AtlasRegion *region, Error *error)
{
    for (ChunkKind kind = 0; kind < CHUNK_KIND_COUNT; kind++) {
        FilePath path;
        if (atlas->folders[kind].text[0] != '\0' &&
            !(atlas_path(atlas, kind, region->corner, &path, error) &&
              read_slots(atlas->world, path.text, &region->present[kind], &region->headers[kind],
                         error)))
            return false;
    }
    return true;
}

bool atlas_read(Atlas *atlas, const World *world, const Dimension *dimension, Error *error)
{
    bool ok = atlas_list(atlas, world, dimension, error);
    for (size_t i = 0; ok && i < atlas_count(atlas); i++)
        ok = atlas_read_region(atlas, atlas_at(atlas, i), error);
    return ok;
}

void atlas_free(Atlas *atlas)
{
    buffer_free(&atlas->regions);
}

AtlasRegion *atlas_find(const Atlas *atlas, ChunkPosition corner)
{
    return atlas_count(atlas) == 0
               ? NULL
               : bsearch(&(AtlasRegion){.corner = corner}, atlas->regions.data, atlas_count(atlas),
                         sizeof(AtlasRegion), compare_regions);
}

/* Adding moves the others. */
static bool atlas_find_or_add(Atlas *atlas, ChunkPosition corner, AtlasRegion **region,
                              Error *error)
{
    const AtlasRegion empty = {.corner = corner};

    *region = atlas_find(atlas, corner);
    if (*region)
        return true;
    BUFFER_PUSH(&atlas->regions, empty);
    if (!buffer_ok(&atlas->regions, error))
        return false;
    size_t index = atlas_count(atlas) - 1;
    for (; index > 0 && compare_regions(atlas_at(atlas, index - 1), &empty) > 0; index--)
        *atlas_at(atlas, index) = *atlas_at(atlas, index - 1);
    *region = atlas_at(atlas, index);
    **region = empty;
    return true;
}

static bool locate(const Tag *chunk, ChunkPosition *corner, unsigned *slot)
{
    ChunkPosition position;
    if (!chunk_position_parse(tag_name(chunk), &position))
        return false;
    *corner = (ChunkPosition){position.x & -REGION_WIDTH, position.z & -REGION_WIDTH};
    *slot = (unsigned)(position.x - corner->x + (position.z - corner->z) * REGION_WIDTH);
    return true;
}

AtlasRegion *atlas_find_chunk(const Atlas *atlas, const Tag *chunk, unsigned *slot)
{
    ChunkPosition corner;
    return locate(chunk, &corner, slot) ? atlas_find(atlas, corner) : NULL;
}

bool atlas_of_chunks(const Tag *holder, Atlas *atlas, Error *error)
{
    *atlas = (Atlas){0};
    for (uint32_t i = 0; i < holder->count; i++) {
        AtlasRegion *region = NULL;
        ChunkPosition corner;
        unsigned slot = 0;
        if (!locate(tag_item(holder, i), &corner, &slot))
            continue;
        if (!atlas_find_or_add(atlas, corner, &region, error))
            return false;
        slots_add(&region->present[CHUNK_OF_LAND], slot);
    }
    return true;
}

bool atlas_extend(Atlas *atlas, const Atlas *other, Error *error)
{
    Buffer missing = {0};

    for (size_t i = 0; i < atlas_count(other); i++) {
        const AtlasRegion empty = {.corner = atlas_at(other, i)->corner};
        if (!atlas_find(atlas, empty.corner))
            BUFFER_PUSH(&missing, empty);
    }
    buffer_put_bytes(&atlas->regions, buffer_bytes(&missing));
    atlas->regions.failed |= missing.failed;
    buffer_free(&missing);
    return put_in_order(atlas, error);
}

SlotSet atlas_occupied(const AtlasRegion *region)
{
    SlotSet all = {{0}};
    for (ChunkKind kind = 0; kind < CHUNK_KIND_COUNT; kind++)
        all = slots_in_either(all, &region->present[kind]);
    return all;
}

bool atlas_check_unchanged(const AtlasRegion *region, ChunkKind kind, const OpenFile *file,
                           Error *error)
{
    uint8_t header[HEADER_SIZE] = {0};
    const Bytes bytes = buffer_bytes(&file->document->original);

    if (bytes.size > 0)
        memcpy(header, bytes.data, MIN(bytes.size, sizeof header));
    return check_is_region(file, error) &&
           (region->headers[kind] == 0 ||
            region->headers[kind] == bytes_hash((Bytes){header, sizeof header}, BYTES_HASH_SEED) ||
            FAIL(error, "%s changed while it was being read; stop the game first",
                 file->path.text));
}

bool atlas_open(const Atlas *atlas, const AtlasRegion *region, ChunkKind kind, OpenRegion *open,
                Error *error)
{
    FilePath path;

    *open = (OpenRegion){0};
    if (slots_count(region->present[kind]) == 0)
        return true;
    if (!atlas_path(atlas, kind, region->corner, &path, error) ||
        !world_borrow(atlas->world, path.text, &atlas_region_choice, &open->loan, error))
        return false;
    region_index_chunks(open->loan.file->document, open->chunks);
    return true;
}
