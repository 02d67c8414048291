#include "world/bedrock.h"

#include "format/bedrock/database_rules.h"
#include "world/blocks/volume.h"

enum { VERSION_PARTS = 3 };

/* Java's numbers, by Bedrock's. */
static const int32_t java_numbers[] = {0, -1, 1};

bool bedrock_dimension_id(const Dimension *dimension, int32_t *id)
{
    for (*id = 0; *id < (int32_t)COUNT_OF(java_numbers); ++*id) {
        const Dimension known = bedrock_dimension_of_id(*id);
        if (dimension_equal(&known, dimension))
            return true;
    }
    return false;
}

Dimension bedrock_dimension_of_id(int64_t id)
{
    return dimension_of_number(id >= 0 && id < (int64_t)COUNT_OF(java_numbers) ? java_numbers[id]
                                                                               : id);
}

static bool find_group(Document *database, Group group, Place *place, Error *error)
{
    if (!document_is_database(database))
        return FAIL(error, "db is open as something other than a database");
    *place = database_group(database, group);
    return document_unseal(database, place->tag, error) ||
           place_blame(place, database->text, error);
}

bool bedrock_find_players(Document *database, Place *players, Error *error)
{
    return find_group(database, GROUP_PLAYERS, players, error);
}

bool bedrock_find_chunks(Document *database, const Dimension *dimension, Place *chunks,
                         Error *error)
{
    int32_t id = 0;
    return (bedrock_dimension_id(dimension, &id) ||
            FAIL(error, "a Bedrock world has only the overworld, the nether and the end")) &&
           find_group(database, group_of_dimension(id), chunks, error);
}

void bedrock_dimension_at(const Place *place, Dimension *dimension)
{
    const Place *group = place_ancestor(place, 1);
    for (int32_t id = 0; group->parent && id < (int32_t)COUNT_OF(java_numbers); id++)
        if (bytes_are(tag_name(group->tag), group_table[group_of_dimension(id)].name))
            *dimension = bedrock_dimension_of_id(id);
}

bool bedrock_is_selected(const Atlas *atlas, const Tag *chunk)
{
    unsigned slot = 0;
    const AtlasRegion *region = atlas_find_chunk(atlas, chunk, &slot);
    return region && slots_have(&region->selected, slot);
}

void bedrock_unselect(const Atlas *atlas, const Tag *chunk)
{
    unsigned slot = 0;
    AtlasRegion *region = atlas_find_chunk(atlas, chunk, &slot);
    if (region)
        slots_remove(&region->selected, slot);
}

/* The heightmap will not do: in a world that was upgraded to 1.18 it can be 64 too low. */
static bool read_ground(Arena *arena, const Tag *chunk, int32_t x, int32_t z, int32_t *ground)
{
    Volume volume = {.root = chunk, .arena = arena};
    BlockPosition low;
    BlockPosition high;
    Error ignored;

    if (!volume_open(&volume, &ignored) || !volume_find_bounds(&volume, &low, &high))
        return false;
    for (*ground = high.y + 1; *ground > low.y; --*ground) {
        const BlockState *state = NULL;
        if (!volume_get_block(&volume, (BlockPosition){x, *ground - 1, z}, &state, &ignored))
            return false;
        if (!block_is_air(state->name))
            return true;
    }
    return false;
}

bool bedrock_find_ground(const World *world, int32_t x, int32_t z, int32_t *y, Error *error)
{
    const ChunkName name = chunk_name((ChunkPosition){x >> 4, z >> 4});
    Workspace workspace = {0};
    Place chunks;
    Tag chunk;
    Loan loan;
    bool ok = world_borrow_database(world, &loan, error) &&
              bedrock_find_chunks(loan.file->document, &(Dimension){OVERWORLD_ID}, &chunks, error);
    const Tag *sealed = ok ? tag_child(chunks.tag, bytes_of(name.text)) : NULL;

    ok = ok &&
         ((sealed && document_peek(loan.file->document, sealed, &workspace, &chunk, error) &&
           read_ground(&workspace.arena, &chunk, x, z, y)) ||
          FAIL(error, "the world does not say how high the ground is at %d %d; give X Y Z", x, z));
    workspace_free(&workspace);
    loan_end(&loan);
    return ok;
}

static int64_t read_seed(const World *world)
{
    Loan level;
    const Tag *seed = world_borrow_level(world, &level, &(Error){0})
                          ? tag_lookup(&level.file->document->root, "RandomSeed")
                          : NULL;
    const int64_t value = seed && tag_kind(seed) == KIND_INTEGER ? seed->integer : 0;
    loan_end(&level);
    return value;
}

bool bedrock_is_same_world(const World *a, const World *b)
{
    return read_seed(a) == read_seed(b);
}

static void read_version(const World *world, int64_t version[VERSION_PARTS])
{
    Loan level;
    const Tag *list = world_borrow_level(world, &level, &(Error){0})
                          ? tag_lookup(&level.file->document->root, "lastOpenedWithVersion")
                          : NULL;
    for (uint32_t i = 0; i < VERSION_PARTS; i++)
        version[i] =
            list && list->item_type == TAG_INT && i < list->count ? tag_item(list, i)->integer : 0;
    loan_end(&level);
}

int bedrock_compare_versions(const World *a, const World *b)
{
    int64_t first[VERSION_PARTS];
    int64_t second[VERSION_PARTS];

    read_version(a, first);
    read_version(b, second);
    for (size_t i = 0; i < VERSION_PARTS; i++)
        if (first[i] != second[i])
            return first[i] > second[i] ? 1 : -1;
    return 0;
}
