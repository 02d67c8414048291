#include "format/bedrock/chunk_copy.h"

#include "format/bedrock/catalog.h"
#include "format/bedrock/entity_origin.h"
#include "format/bedrock/part_read.h"

static Tag *entities_of(const Tag *chunk)
{
    Tag *list = tag_child(chunk, bytes_of(ENTITIES_NAME));
    return list && list->type == TAG_LIST ? list : NULL;
}

bool chunk_copy(Document *to, const Document *from, ChunkSource source, const Tag *chunk, Tag *copy,
                Error *error)
{
    const Tag *entities = entities_of(chunk);
    const Catalog *catalog = NULL;

    if (!catalog_get(database_of(to), &catalog, error) ||
        !tag_copy(&to->arena, chunk, from->text, to->text, copy, error))
        return false;
    Tag *copies = entities_of(copy);
    if (!entities || !copies)
        return true;
    copies->origin = entities->origin;
    for (uint32_t i = 0; i < entities->count; i++) {
        const Tag *entity = tag_item(entities, i);
        uint32_t origin = entity_is_actor(entity) ? 0 : entity->origin;
        if (entity_is_actor(entity) && source == FROM_SAME_WORLD &&
            !entity_origin_of_id(database_of(to), entity_id(database_of(from), entity), &origin,
                                 error))
            return false;
        tag_set_origin(tag_item(copies, i), origin);
    }
    return true;
}

typedef struct {
    Edit *edit;
    Buffer is_wanted; /* a byte for each origin */
    size_t count;
    Error *error;
} Recall;

/* Reads the place that had it when the database was opened. Any other has been read already. */
static bool read_home(const Recall *recall, const Tag *entity)
{
    Document *document = recall->edit->document;
    const Database *database = database_of(document);
    const Actor *actor = catalog_find_actor(&database->catalog, entity_id(database, entity));
    const BedrockChunk *chunk = catalog_chunk_of(&database->catalog, actor);
    const Group group = chunk ? group_of_dimension(chunk->dimension) : GROUP_ORPHANS;
    Tag *holder = database_group(document, group).tag;
    Buffer name = {0};

    if (!actor)
        return true;
    if (group == GROUP_OTHER)
        return FAIL(recall->error,
                    "one of its entities is now in a dimension that nbedit does not know");
    if (chunk) {
        const BedrockKeyBytes key = bedrock_digest_key(*chunk);
        part_name_of_key(group, bedrock_key_bytes(&key), &name);
    }
    const bool ok =
        buffer_ok(&name, recall->error) && document_unseal(document, holder, recall->error) &&
        (!chunk ||
         document_unseal(document, tag_child(holder, buffer_bytes(&name)), recall->error));
    buffer_free(&name);
    return ok;
}

static bool note_wanted(Recall *recall, const Tag *entities)
{
    for (uint32_t i = 0; entities && i < entities->count; i++) {
        const Tag *entity = tag_item(entities, i);
        const size_t origin = entity->origin;
        if (!entity_is_actor(entity))
            continue;
        buffer_repeat(&recall->is_wanted, 0, origin + 1 - MIN(origin + 1, recall->is_wanted.size));
        if (!buffer_ok(&recall->is_wanted, recall->error) || !read_home(recall, entity))
            return false;
        recall->is_wanted.data[origin] = true;
    }
    return true;
}

static bool remove_wanted(Recall *recall, const Place *list)
{
    Buffer gone = {0};

    for (uint32_t i = 0; i < list->tag->count; i++)
        if (bytes_at(buffer_bytes(&recall->is_wanted), tag_item(list->tag, i)->origin) > 0)
            BUFFER_PUSH(&gone, i);
    recall->count += BUFFER_COUNT(&gone, uint32_t);
    const bool ok = buffer_ok(&gone, recall->error) &&
                    edit_remove(recall->edit, list, BUFFER_ITEMS(&gone, uint32_t),
                                BUFFER_COUNT(&gone, uint32_t), recall->error);
    buffer_free(&gone);
    return ok;
}

static bool search_group(Recall *recall, Group group)
{
    const Place place = database_group(recall->edit->document, group);

    if (group == GROUP_ORPHANS)
        return !tag_has_items(place.tag) || remove_wanted(recall, &place);
    for (uint32_t i = 0;
         group_is_dimension(group) && tag_has_items(place.tag) && i < place.tag->count; i++) {
        const Place chunk = place_item(&place, i);
        const Tag *entities = entities_of(chunk.tag);
        if (!entities)
            continue;
        const Place list = place_of_child(&chunk, entities);
        if (!remove_wanted(recall, &list))
            return false;
    }
    return true;
}

bool chunk_copy_recall_entities(Edit *edit, const Tag *copies, size_t count, size_t *recalled,
                                Error *error)
{
    Recall recall = {edit, .error = error};
    bool ok = true;

    for (size_t i = 0; ok && i < count; i++)
        ok = note_wanted(&recall, entities_of(&copies[i]));
    for (Group group = 0; ok && group < GROUP_COUNT; group++)
        ok = search_group(&recall, group);
    *recalled = recall.count;
    buffer_free(&recall.is_wanted);
    return ok;
}
