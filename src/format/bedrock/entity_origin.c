#include "format/bedrock/entity_origin.h"

#include "format/bedrock/catalog.h"

uint64_t entity_id(const Database *database, const Tag *entity)
{
    const size_t index = (size_t)entity->origin - ORIGIN_FIRST_ACTOR;
    const size_t known = catalog_actor_count(&database->catalog);
    return index < known ? BUFFER_ITEMS(&database->catalog.actors, Actor)[index].id
                         : BUFFER_ITEMS(&database->added_ids, uint64_t)[index - known];
}

static size_t find_or_add(Buffer *ids, uint64_t id)
{
    size_t index = 0;
    while (index < BUFFER_COUNT(ids, uint64_t) && BUFFER_ITEMS(ids, uint64_t)[index] != id)
        index++;
    ids->failed = false;
    if (index == BUFFER_COUNT(ids, uint64_t))
        BUFFER_PUSH(ids, id);
    return index;
}

bool entity_origin_of_id(Database *database, uint64_t id, uint32_t *origin, Error *error)
{
    const Catalog *catalog = &database->catalog;
    const Actor *actor = catalog_find_actor(catalog, id);
    const size_t index = actor
                             ? (size_t)(actor - BUFFER_ITEMS(&catalog->actors, Actor))
                             : catalog_actor_count(catalog) + find_or_add(&database->added_ids, id);

    if (!actor && !buffer_ok(&database->added_ids, error))
        return false;
    if (index > LAST_ORIGIN - ORIGIN_FIRST_ACTOR)
        return FAIL_AS(error, ERROR_LIMIT, "the world has too many entities");
    *origin = (uint32_t)index + ORIGIN_FIRST_ACTOR;
    return true;
}
