#include "world/bedrock.h"

#include "base/number.h"
#include "format/bedrock/database_rules.h"
#include "format/bedrock/sub_chunk.h"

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

static bool locate(const Tag *chunk, ChunkPosition *corner, unsigned *slot)
{
    ChunkPosition position;
    if (!chunk_position_parse(tag_name(chunk), &position))
        return false;
    *corner = (ChunkPosition){position.x & -REGION_WIDTH, position.z & -REGION_WIDTH};
    *slot = (unsigned)(position.x - corner->x + (position.z - corner->z) * REGION_WIDTH);
    return true;
}

bool bedrock_read_atlas(const Place *chunks, Atlas *atlas, Error *error)
{
    *atlas = (Atlas){0};
    for (uint32_t i = 0; i < chunks->tag->count; i++) {
        AtlasRegion *region = NULL;
        ChunkPosition corner;
        unsigned slot = 0;
        if (!locate(tag_item(chunks->tag, i), &corner, &slot))
            continue;
        if (!atlas_find_or_add(atlas, corner, &region, error))
            return false;
        slots_add(&region->present[CHUNK_OF_LAND], slot);
    }
    return true;
}

bool bedrock_is_selected(const Atlas *atlas, const Tag *chunk)
{
    ChunkPosition corner;
    unsigned slot = 0;
    const AtlasRegion *region = locate(chunk, &corner, &slot) ? atlas_find(atlas, corner) : NULL;
    return region && slots_have(&region->selected, slot);
}

void bedrock_unselect(const Atlas *atlas, const Tag *chunk)
{
    ChunkPosition corner;
    unsigned slot = 0;
    AtlasRegion *region = locate(chunk, &corner, &slot) ? atlas_find(atlas, corner) : NULL;
    if (region)
        slots_remove(&region->selected, slot);
}

/* Raises `*ground` to above the column's highest block in that sub-chunk. */
static bool raise_ground(Arena *arena, const Tag *record, unsigned x, unsigned z, int32_t *ground)
{
    SubChunk sub_chunk;
    int64_t index = 0;

    if (record->type != TAG_BYTE_ARRAY || !number_parse_integer(tag_name(record), &index) ||
        index < INT8_MIN || index > INT8_MAX ||
        !sub_chunk_read(arena, tag_bytes(record), &sub_chunk, &(Error){0}))
        return false;
    for (unsigned y = 0; y < SUB_CHUNK_SIDE; y++) {
        const Tag *name = tag_lookup(sub_chunk_state(&sub_chunk, x, y, z), "name");
        if (name && name->type == TAG_STRING && !bytes_are(tag_bytes(name), "minecraft:air"))
            *ground = MAX(*ground, (int32_t)index * SUB_CHUNK_SIDE + (int32_t)y + 1);
    }
    return true;
}

/* The heightmap will not do: in a world that was upgraded to 1.18 it can be 64 too low. */
static bool read_ground(Arena *arena, const Tag *chunk, int32_t x, int32_t z, int32_t *ground)
{
    const Tag *records = tag_lookup(chunk, "sub_chunks");

    *ground = INT32_MIN;
    for (uint32_t i = 0; records && records->type == TAG_COMPOUND && i < records->count; i++)
        if (!raise_ground(arena, tag_item(records, i), (unsigned)x % SUB_CHUNK_SIDE,
                          (unsigned)z % SUB_CHUNK_SIDE, ground))
            return false;
    return *ground > INT32_MIN;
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
