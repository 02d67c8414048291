#include "format/bedrock/entity_ids.h"

#include "format/bedrock/actor_id.h"
#include "format/bedrock/catalog.h"
#include "format/bedrock/entity_origin.h"
#include "format/bedrock/part_read.h"

#define UNIQUE_ID "UniqueID"

typedef struct {
    Edit *edit;
    Database *database;
    Buffer is_claimed; /* a byte for each origin: whether an entity in an edited group has it */
    uint32_t next_low; /* the game counts the low half of ids up from 1, so we count down */
    size_t renumbered;
    Error *error;
} Assigner;

typedef bool EntityVisitor(Assigner *assigner, Group group, const Place *entity);

static bool visit_list(Assigner *assigner, Group group, const Place *list, EntityVisitor *visit)
{
    for (uint32_t i = 0; list->tag->type == TAG_LIST && i < list->tag->count; i++) {
        const Place entity = place_item(list, i);
        if (!visit(assigner, group, &entity))
            return false;
    }
    return true;
}

static bool visit_group(Assigner *assigner, Group group, EntityVisitor *visit)
{
    const Place place = database_group(assigner->edit->document, group);

    if (group_is_untouched(place.tag, group) || !tag_has_items(place.tag))
        return true;
    if (group == GROUP_ORPHANS)
        return visit_list(assigner, group, &place, visit);
    for (uint32_t i = 0; group_is_dimension(group) && i < place.tag->count; i++) {
        const Place chunk = place_item(&place, i);
        const Tag *entities = tag_child(chunk.tag, bytes_of(ENTITIES_NAME));
        if (!entities)
            continue;
        const Place list = place_of_child(&chunk, entities);
        if (!visit_list(assigner, group, &list, visit))
            return false;
    }
    return true;
}

static bool visit_entities(Assigner *assigner, EntityVisitor *visit)
{
    for (Group group = 0; group < GROUP_COUNT; group++)
        if (!visit_group(assigner, group, visit))
            return false;
    return true;
}

static bool claim(Assigner *assigner, Group group, const Place *entity)
{
    Buffer *is_claimed = &assigner->is_claimed;
    const size_t origin = entity->tag->origin;

    (void)group;
    if (origin >= is_claimed->size)
        buffer_repeat(is_claimed, 0, origin + 1 - is_claimed->size);
    if (!buffer_ok(is_claimed, assigner->error))
        return false;
    is_claimed->data[origin] = true;
    return true;
}

/* Whether the base's actor is still where it was, in something that has not been read or edited. */
static bool is_left_in_place(const Assigner *assigner, const Actor *actor, bool *is_left)
{
    const BedrockChunk *chunk = catalog_chunk_of(&assigner->database->catalog, actor);
    const Group group = chunk ? group_of_dimension(chunk->dimension) : GROUP_ORPHANS;
    const Tag *holder = database_group(assigner->edit->document, group).tag;

    *is_left = group == GROUP_OTHER || group_is_untouched(holder, group);
    if (*is_left || !chunk)
        return true;
    const BedrockKeyBytes key = bedrock_digest_key(*chunk);
    Buffer name = {0};
    part_name_of_key(group, bedrock_key_bytes(&key), &name);
    const Tag *home = tag_child(holder, buffer_bytes(&name));
    const bool ok = buffer_ok(&name, assigner->error);
    *is_left = home && home->type == TAG_SEALED;
    buffer_free(&name);
    return ok;
}

/* Gives the id's origin, or 0 if some entity has that id. */
static bool try_id(const Assigner *assigner, uint64_t id, uint32_t *origin)
{
    const Actor *actor = catalog_find_actor(&assigner->database->catalog, id);
    bool is_left = false;

    if (!entity_origin_of_id(assigner->database, id, origin, assigner->error) ||
        (actor && !is_left_in_place(assigner, actor, &is_left)))
        return false;
    if (is_left || bytes_at(buffer_bytes(&assigner->is_claimed), *origin) > 0)
        *origin = 0;
    return true;
}

static const char *const storage_key_path[] = {"internalComponents", "EntityStorageKeyComponent",
                                               "StorageKey"};

/* `places` gets the way there. NULL unless the entity has one, of the right size. */
static const Place *find_storage_key(const Place *entity, Place places[COUNT_OF(storage_key_path)])
{
    const Place *place = entity;
    for (size_t i = 0; i < COUNT_OF(storage_key_path); i++) {
        const Tag *child = tag_child(place->tag, bytes_of(storage_key_path[i]));
        if (!child)
            return NULL;
        places[i] = place_of_child(place, child);
        place = &places[i];
    }
    return place->tag->type == TAG_STRING && place->tag->count == BEDROCK_ACTOR_ID_SIZE ? place
                                                                                        : NULL;
}

static bool set_storage_key(const Assigner *assigner, const Place *entity, uint64_t id)
{
    Place places[COUNT_OF(storage_key_path)];
    const Place *place = find_storage_key(entity, places);
    uint8_t bytes[BEDROCK_ACTOR_ID_SIZE];
    Tag value;

    store_big(bytes, sizeof bytes, id);
    return !place || (tag_make_bytes(&assigner->edit->document->arena, TAG_STRING,
                                     (Bytes){bytes, sizeof bytes}, &value, assigner->error) &&
                      edit_replace(assigner->edit, place, value, assigner->error));
}

static bool set_unique_id(const Assigner *assigner, const Place *entity, uint64_t id)
{
    const Tag *old = tag_child(entity->tag, bytes_of(UNIQUE_ID));
    Tag value = tag_from_bits(TAG_LONG, actor_id_convert(id));

    if (old) {
        const Place place = place_of_child(entity, old);
        return edit_replace(assigner->edit, &place, value, assigner->error);
    }
    tag_set_name(&value, bytes_of(UNIQUE_ID));
    return tag_unwrap(entity->tag) ||
           edit_insert(assigner->edit, entity, entity->tag->count, value, assigner->error);
}

/* A new id keeps the high half, which stands for a session of the game that is over. */
static bool choose_id(Assigner *assigner, const Place *entity, uint32_t *origin)
{
    Place places[COUNT_OF(storage_key_path)];
    const Place *stored = find_storage_key(entity, places);
    const Tag *unique = tag_child(entity->tag, bytes_of(UNIQUE_ID));
    const bool has_unique = unique && unique->type == TAG_LONG;
    uint64_t id = has_unique ? actor_id_convert(unique->bits) : UINT64_C(1) << 32;

    *origin = 0;
    if (stored && !try_id(assigner, digest_id(tag_bytes(stored->tag), 0), origin))
        return false;
    if (*origin != 0)
        return true;
    if (has_unique && (!stored || unique->stamp != 0) && !try_id(assigner, id, origin))
        return false;
    assigner->renumbered += *origin == 0;
    while (*origin == 0) {
        id = (id >> 32) << 32 | assigner->next_low--;
        if (!try_id(assigner, id, origin))
            return false;
    }
    return set_unique_id(assigner, entity, id) && set_storage_key(assigner, entity, id);
}

/* A new entity is stored as those around it are, or else as the world's are. */
static bool goes_in_chunk_record(const Catalog *catalog, const Tag *list)
{
    bool has_old_ones = false;
    for (uint32_t i = 0; i < list->count; i++) {
        if (entity_is_actor(tag_item(list, i)))
            return false;
        has_old_ones |= tag_item(list, i)->origin == ORIGIN_IN_CHUNK_RECORD;
    }
    return has_old_ones || (catalog->digests.size == 0 && catalog->actors.size == 0);
}

/* An entity that was given another's tags keeps its own key, and must not take the other's id. */
static bool keep_id_unique(Assigner *assigner, const Place *entity)
{
    const Tag *unique = tag_child(entity->tag, bytes_of(UNIQUE_ID));
    uint32_t origin = 0;

    if (!entity_is_actor(entity->tag) || !unique || unique->type != TAG_LONG ||
        (unique->stamp == 0 && !entity->tag->is_new))
        return true;
    const uint64_t own = entity_id(assigner->database, entity->tag);
    const uint64_t stated = actor_id_convert(unique->bits);
    if (stated == own)
        return true;
    if (!try_id(assigner, stated, &origin))
        return false;
    assigner->renumbered += origin == 0;
    return origin != 0 ||
           (set_unique_id(assigner, entity, own) && set_storage_key(assigner, entity, own));
}

static bool assign(Assigner *assigner, Group group, const Place *entity)
{
    const bool is_orphan = group == GROUP_ORPHANS;
    const Catalog *catalog = NULL;
    uint32_t origin = ORIGIN_IN_CHUNK_RECORD;

    if (is_orphan ? entity_is_actor(entity->tag) : entity->tag->origin != 0)
        return keep_id_unique(assigner, entity);
    if (!catalog_get(assigner->database, &catalog, assigner->error))
        return false;
    if (catalog->has_entity_damage)
        return FAIL(assigner->error, "damage hides which ids entities have, so none can be added");
    if ((is_orphan || !goes_in_chunk_record(catalog, entity->parent->tag)) &&
        !choose_id(assigner, entity, &origin))
        return false;
    Tag placed = *entity->tag;
    tag_set_origin(&placed, origin);
    return edit_overwrite(assigner->edit, entity->tag, placed, assigner->error) &&
           claim(assigner, group, entity);
}

bool entity_ids_assign(Edit *edit, Error *error)
{
    Assigner assigner = {edit, database_of(edit->document), .next_low = INT32_MAX, .error = error};
    const bool ok = visit_entities(&assigner, claim) && visit_entities(&assigner, assign);

    if (ok && assigner.renumbered > 0)
        document_notice(edit->document, "gave %zu %s a UniqueID of %s own", assigner.renumbered,
                        assigner.renumbered == 1 ? "entity" : "entities",
                        assigner.renumbered == 1 ? "its" : "their");
    buffer_free(&assigner.is_claimed);
    return ok;
}
