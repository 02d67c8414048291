#include "world/terrain.h"

#include "world/bedrock.h"

bool terrain_of_java(Terrain *terrain, const World *world, const Dimension *dimension, Error *error)
{
    *terrain = (Terrain){*world, *dimension};
    return atlas_list(&terrain->atlas, &terrain->world, dimension, error);
}

static bool list_held_chunks(Terrain *terrain, Error *error)
{
    const Tag *holder = terrain->holder.tag;

    if (!atlas_of_chunks(holder, &terrain->atlas, error))
        return false;
    buffer_repeat(&terrain->firsts, 0, atlas_count(&terrain->atlas) * sizeof(uint32_t));
    buffer_repeat(&terrain->nexts, 0, holder->count * sizeof(uint32_t));
    if (!buffer_ok(&terrain->firsts, error) || !buffer_ok(&terrain->nexts, error))
        return false;
    for (uint32_t i = 0; i < holder->count; i++) {
        const AtlasRegion *region =
            atlas_find_chunk(&terrain->atlas, tag_item(holder, i), &(unsigned){0});
        if (!region)
            continue;
        uint32_t *first =
            &BUFFER_ITEMS(&terrain->firsts, uint32_t)[region - atlas_at(&terrain->atlas, 0)];
        BUFFER_ITEMS(&terrain->nexts, uint32_t)[i] = *first;
        *first = i + 1;
    }
    return true;
}

bool terrain_of_bedrock(Terrain *terrain, OpenFile *database, const Dimension *dimension,
                        Error *error)
{
    *terrain = (Terrain){.dimension = *dimension, .file = database};
    return bedrock_find_chunks(database->document, dimension, &terrain->holder, error) &&
           list_held_chunks(terrain, error);
}

bool terrain_is_land_of(const OpenFile *region, const World *world)
{
    const RegionName name = region_game_name(region_of(region->document));
    FilePath folders[CHUNK_KIND_COUNT];
    FilePath path;
    Error ignored;

    return world_chunk_folders(world, &world->dimension, folders, &ignored) &&
           file_path_format(&path, &ignored, "%s/%s", folders[CHUNK_OF_LAND].text, name.text) &&
           file_is_at(region, path.text);
}

bool terrain_of_region(Terrain *terrain, OpenFile *region, const World *world, Error *error)
{
    Atlas *atlas = &terrain->atlas;

    *terrain = (Terrain){.dimension = dimension_of_file(region->path.text),
                         .file = region,
                         .holder = region->document->top};
    if (!list_held_chunks(terrain, error))
        return false;
    if (!world || !terrain_is_land_of(region, world) || atlas_count(atlas) == 0)
        return true;
    terrain->world = *world;
    atlas->world = &terrain->world;
    atlas->extension = "mca";
    if (!world_chunk_folders(world, &world->dimension, atlas->folders, error))
        return false;
    atlas->folders[CHUNK_OF_LAND].text[0] = '\0'; /* the file has said what it has */
    return atlas_read_region(atlas, atlas_at(atlas, 0), error);
}

void terrain_free(Terrain *terrain)
{
    atlas_free(&terrain->atlas);
    buffer_free(&terrain->firsts);
    buffer_free(&terrain->nexts);
    terrain->file = NULL;
}

/* For one that has a file. */
static void terrain_index_region(const Terrain *terrain, size_t index, Tag *chunks[REGION_SLOTS])
{
    for (unsigned slot = 0; slot < REGION_SLOTS; slot++)
        chunks[slot] = NULL;
    for (uint32_t i = BUFFER_ITEMS(&terrain->firsts, uint32_t)[index]; i > 0;
         i = BUFFER_ITEMS(&terrain->nexts, uint32_t)[i - 1]) {
        Tag *chunk = tag_item(terrain->holder.tag, i - 1);
        unsigned slot = 0;
        atlas_find_chunk(&terrain->atlas, chunk, &slot);
        chunks[slot] = chunk;
    }
}

bool terrain_open_region(const Terrain *terrain, size_t index, OpenRegion *open, Error *error)
{
    if (!terrain->file)
        return atlas_open(&terrain->atlas, atlas_at(&terrain->atlas, index), CHUNK_OF_LAND, open,
                          error);
    open->loan = (Loan){.file = terrain->file};
    terrain_index_region(terrain, index, open->chunks);
    return true;
}
