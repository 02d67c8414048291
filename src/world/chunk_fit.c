#include "world/chunk_fit.h"

#include "format/region/region.h"

const char *const chunk_folders[CHUNK_KIND_COUNT] = {"region", "entities", "poi"};

/* False for what is none of them. */
static bool chunk_kind_of(const Tag *chunk, ChunkKind *kind)
{
    const Tag *sections = tag_lookup(chunk, "Sections");
    const Tag *old_sections = tag_lookup(chunk, "Data.Sections");

    if (tag_lookup(chunk, "xPos") || tag_lookup(chunk, "Level.xPos"))
        *kind = CHUNK_OF_LAND;
    else if (tag_lookup(chunk, "Position") && tag_lookup(chunk, "Entities"))
        *kind = CHUNK_OF_ENTITIES;
    else if ((sections && sections->type == TAG_COMPOUND) || old_sections)
        *kind = CHUNK_OF_POI;
    else
        return false;
    return true;
}

/* By the first chunk that can be read; or, if there is none, by the folder. */
static bool kind_of_region(const OpenFile *file, ChunkKind *kind)
{
    const Tag *root = &file->document->root;
    Workspace workspace = {0};
    Error ignored;
    Tag chunk;
    bool is_read = false;
    FilePath folder;

    for (uint32_t i = 0; !is_read && i < root->count; i++)
        is_read = document_peek(file->document, tag_item(root, i), &workspace, &chunk, &ignored);
    const bool is_known = is_read && chunk_kind_of(&chunk, kind);
    workspace_free(&workspace);
    if (is_read || !file_path_folder(&folder, file->real_path.text, &ignored))
        return is_known;
    for (*kind = 0; *kind < CHUNK_KIND_COUNT; (*kind)++)
        if (strcmp(file_path_name(folder.text), chunk_folders[*kind]) == 0)
            return true;
    return false;
}

/* A chunk of poi has no position of its own, but each of its records has. */
static bool position_of_poi(const Tag *chunk, ChunkPosition *position)
{
    const Tag *data = tag_lookup(chunk, "Data");
    const Tag *sections = tag_lookup(data ? data : chunk, "Sections");

    for (uint32_t i = 0; sections && sections->type == TAG_COMPOUND && i < sections->count; i++) {
        const Tag *records = tag_lookup(tag_item(sections, i), "Records");
        const Tag *block = records && records->type == TAG_LIST && records->count > 0
                               ? tag_lookup(tag_item(records, 0), "pos")
                               : NULL;
        if (block && block->type == TAG_INT_ARRAY && block->count == 3) {
            *position = (ChunkPosition){(int32_t)tag_element(block, 0).integer >> 4,
                                        (int32_t)tag_element(block, 2).integer >> 4};
            return true;
        }
    }
    return false;
}

bool chunk_check_fit(const OpenFile *region, Bytes name, const Tag *chunk, Error *error)
{
    static const char *const contents[CHUNK_KIND_COUNT] = {"land", "entities",
                                                           "points of interest"};
    ChunkKind wanted = CHUNK_OF_LAND;
    ChunkKind kind = CHUNK_OF_LAND;
    ChunkPosition stated;
    const bool has_kind = chunk_kind_of(chunk, &kind);

    if (kind_of_region(region, &wanted) && (!has_kind || kind != wanted))
        return FAIL_AS(error, ERROR_NEEDS_FORCE, "this region holds %s, and that is %s%s",
                       contents[wanted], has_kind ? "a chunk of " : "no chunk",
                       has_kind ? contents[kind] : "");
    if ((chunk_stated_position(chunk, &stated) || position_of_poi(chunk, &stated)) &&
        !bytes_are(name, chunk_name(stated).text))
        return FAIL_AS(error, ERROR_NEEDS_FORCE,
                       "that is chunk %s, and all in it would be in the wrong place at %.*s",
                       chunk_name(stated).text, BYTES_ARGS(name));
    return true;
}
