#include "format/bedrock/settle.h"

#include "format/bedrock/catalog.h"
#include "format/bedrock/checksums.h"
#include "format/bedrock/entity_ids.h"
#include "format/bedrock/part_read.h"
#include "format/region/region.h"

#include <math.h>

/* False unless its Pos was edited, and is a position. */
static bool name_chunk_of_pos(const Tag *entity, ChunkName *name)
{
    const Tag *pos = tag_lookup(entity, "Pos");
    if (!pos || pos->stamp == 0 || pos->type != TAG_LIST || pos->count != 3 ||
        !type_is_number(tag_element_type(pos)))
        return false;
    const double x = floor(tag_real(tag_item(pos, 0)) / CHUNK_WIDTH);
    const double z = floor(tag_real(tag_item(pos, 2)) / CHUNK_WIDTH);
    if (!(fabs(x) < INT32_MAX && fabs(z) < INT32_MAX))
        return false;
    *name = chunk_name((ChunkPosition){(int32_t)x, (int32_t)z});
    return true;
}

static bool append_entity(Edit *edit, const Place *chunk, Tag entity, Error *error)
{
    Tag empty = {.type = TAG_LIST};

    if (!document_unseal(edit->document, chunk->tag, error))
        return false;
    tag_set_name(&empty, bytes_of(ENTITIES_NAME));
    if (!tag_child(chunk->tag, tag_name(&empty)) &&
        !edit_insert(edit, chunk, chunk->tag->count, empty, error))
        return false;
    const Place list = place_of_child(chunk, tag_child(chunk->tag, tag_name(&empty)));
    return edit_insert(edit, &list, list.tag->count, entity, error);
}

static bool move_entities(Edit *edit, const Place *chunk, Error *error)
{
    const Tag *entities = tag_child(chunk->tag, bytes_of(ENTITIES_NAME));
    if (!entities || entities->type != TAG_LIST)
        return true;

    const Place list = place_of_child(chunk, entities);
    for (uint32_t i = entities->count; i-- > 0;) {
        const Tag entity = *tag_item(entities, i);
        ChunkName name;
        if (!name_chunk_of_pos(&entity, &name) || bytes_are(tag_name(chunk->tag), name.text))
            continue;
        const Tag *found = tag_child(chunk->parent->tag, bytes_of(name.text));
        if (!found) {
            document_notice(edit->document,
                            "an entity stays in chunk %.*s: its Pos is in %s, which does not exist",
                            BYTES_ARGS(tag_name(chunk->tag)), name.text);
            continue;
        }
        const Place target = place_of_child(chunk->parent, found);
        if (!edit_remove(edit, &list, &i, 1, error) || !append_entity(edit, &target, entity, error))
            return place_blame(&target, edit->document->text, error);
        document_notice(edit->document, "moved an entity from chunk %.*s to %s, where its Pos is",
                        BYTES_ARGS(tag_name(chunk->tag)), name.text);
    }
    return true;
}

typedef enum { MOVE_ENTITIES, UPDATE_CHECKSUMS } ChunkStep;

static bool settle_chunks(Edit *edit, ChunkStep step, Error *error)
{
    for (Group group = GROUP_OVERWORLD; group <= GROUP_END; group++) {
        const Place place = database_group(edit->document, group);
        if (group_is_untouched(place.tag, group) || !tag_has_items(place.tag))
            continue;
        for (uint32_t i = 0; i < place.tag->count; i++) {
            const Place chunk = place_item(&place, i);
            if (chunk.tag->stamp != 0 &&
                !(step == MOVE_ENTITIES ? move_entities(edit, &chunk, error)
                                        : checksums_update(edit, group, &chunk, error)))
                return false;
        }
    }
    return true;
}

/* Only players that the base has count, so links that led nowhere all along are left alone. */
static bool leads_to_removed_player(const Document *document, const Tag *link, Arena *arena,
                                    bool *does, Error *error)
{
    const Tag *id = tag_lookup(link, "ServerId");
    Buffer name = {0};
    KeyValue player = {0};

    *does = false;
    if (!id || id->type != TAG_STRING || group_of_key(tag_bytes(id)) != GROUP_PLAYERS)
        return true;
    part_name_of_key(GROUP_PLAYERS, tag_bytes(id), &name);
    const bool ok = buffer_ok(&name, error) &&
                    (tag_child(database_group(document, GROUP_PLAYERS).tag, buffer_bytes(&name)) ||
                     database_get(database_of(document), tag_bytes(id), arena, &player, error));
    *does = player.exists;
    buffer_free(&name);
    return ok;
}

/* The one that now has the removed player's UniqueID under another name, or NULL. */
static const Tag *find_renamed(const Document *document, Bytes old_key)
{
    const Tag *players = database_group(document, GROUP_PLAYERS).tag;
    const Tag *renamed = NULL;
    Workspace old = {0};
    Workspace each = {0};
    Error ignored;
    Tag player;
    const Tag *id = part_read(database_of(document), (Seal){GROUP_PLAYERS, true, old_key}, &old,
                              &player, &ignored)
                        ? tag_lookup(&player, "UniqueID")
                        : NULL;

    for (uint32_t i = 0; id && !renamed && i < players->count; i++) {
        const Tag *other = tag_item(players, i);
        const Tag *own =
            other->stamp != 0 && document_peek(document, other, &each, &player, &ignored)
                ? tag_lookup(&player, "UniqueID")
                : NULL;
        renamed =
            own && tag_identical(own, id) && !bytes_are(tag_name(other), "local") ? other : NULL;
    }
    workspace_free(&old);
    workspace_free(&each);
    return renamed;
}

static bool point_link_at(Edit *edit, const Place *link, const Tag *player, Error *error)
{
    Buffer key = {0};
    Tag value;

    if (!document_unseal(edit->document, link->tag, error))
        return false;
    const Place id = place_of_child(link, tag_lookup(link->tag, "ServerId"));
    const bool ok =
        part_key_of_name(GROUP_PLAYERS, tag_name(player), &key, error) &&
        tag_make_bytes(&edit->document->arena, TAG_STRING, buffer_bytes(&key), &value, error) &&
        edit_replace(edit, &id, value, error);
    buffer_free(&key);
    return ok;
}

static bool is_link(Bytes key)
{
    return bedrock_key_classify(key).kind == BEDROCK_KEY_PLAYER_LINK;
}

static bool remove_dead_links(Edit *edit, Error *error)
{
    Document *document = edit->document;
    const Place other = database_group(document, GROUP_OTHER);
    Workspace workspace = {0};
    size_t removed = 0;
    bool ok = document_unseal(document, other.tag, error);

    for (uint32_t i = ok ? other.tag->count : 0; ok && i-- > 0;) {
        Tag link;
        bool is_dead = false;
        if (!is_link(tag_name(tag_item(other.tag, i))))
            continue;
        ok = document_peek(document, tag_item(other.tag, i), &workspace, &link, error) &&
             leads_to_removed_player(document, &link, &workspace.arena, &is_dead, error);
        if (!ok || !is_dead)
            continue;
        const Place place = place_item(&other, i);
        const Tag *renamed = find_renamed(document, tag_bytes(tag_lookup(&link, "ServerId")));
        ok = renamed ? point_link_at(edit, &place, renamed, error)
                     : edit_remove(edit, &other, &i, 1, error);
        removed += !renamed;
    }
    workspace_free(&workspace);
    if (ok && removed > 0)
        document_notice(document, "removed %zu link%s to a player who is gone", removed,
                        plural(removed));
    return ok;
}

typedef struct {
    const Tag *players;
    Buffer name;
    bool is_any_gone;
} RollCall;

static bool call_player(Bytes key, void *context, Error *error)
{
    RollCall *call = context;
    part_name_of_key(GROUP_PLAYERS, key, &call->name);
    call->is_any_gone |= !tag_child(call->players, buffer_bytes(&call->name));
    return buffer_ok(&call->name, error);
}

/*
 * Links are in `other`, which takes a pass over the whole world, so first see if there is a need.
 */
static bool settle_links(Edit *edit, Error *error)
{
    RollCall call = {.players = database_group(edit->document, GROUP_PLAYERS).tag};
    bool is_whole = true;

    if (group_is_untouched(call.players, GROUP_PLAYERS) || !tag_has_items(call.players))
        return true;
    const bool ok = catalog_list(database_of(edit->document), GROUP_PLAYERS, call_player, &call,
                                 &is_whole, error);
    buffer_free(&call.name);
    return ok && (!call.is_any_gone || remove_dead_links(edit, error));
}

bool database_settle(Edit *edit, Error *error)
{
    if (history_revision(&edit->document->history) == 0)
        return true;
    return settle_chunks(edit, MOVE_ENTITIES, error) && entity_ids_assign(edit, error) &&
           settle_chunks(edit, UPDATE_CHECKSUMS, error) && settle_links(edit, error);
}
