#include "format/bedrock/bring_back.h"

#include "format/bedrock/actor_id.h"
#include "format/bedrock/catalog.h"
#include "format/bedrock/entity_origin.h"
#include "format/bedrock/part_read.h"

typedef struct {
    Edit *edit;
    Document *source;
    KeyChanges parts; /* only the keys that the parts are known by; sorted */
    Buffer name;
    Error *error;
} Bringer;

static bool add_part(Bringer *bringer, Bytes key)
{
    return key_changes_add(&bringer->parts, (KeyChange){.key = key}, bringer->error);
}

static bool add_chunk(Bringer *bringer, BedrockChunk chunk)
{
    const BedrockKeyBytes key = bedrock_digest_key(chunk);
    return add_part(bringer, bedrock_key_bytes(&key));
}

/* The id may be that of an orphan on one side, and of an entity in a chunk on the other. */
static bool add_homes(Bringer *bringer, uint64_t id)
{
    Database *const sides[] = {database_of(bringer->edit->document), database_of(bringer->source)};
    const BedrockKeyBytes key = actor_key_of_id(id);

    for (size_t i = 0; i < COUNT_OF(sides); i++) {
        const Catalog *catalog = NULL;
        if (!catalog_get(sides[i], &catalog, bringer->error))
            return false;
        const Actor *actor = catalog_find_actor(catalog, id);
        const BedrockChunk *chunk = catalog_chunk_of(catalog, actor);
        if (chunk && !add_chunk(bringer, *chunk))
            return false;
    }
    return add_part(bringer, bedrock_key_bytes(&key));
}

static bool add_listed(Bringer *bringer, Database *database, Bytes digest_key)
{
    KeyValue digest;
    if (!database_get(database, digest_key, &bringer->parts.arena, &digest, bringer->error))
        return false;
    for (size_t slot = 0; slot < digest_count(digest.bytes); slot++)
        if (!add_homes(bringer, digest_id(digest.bytes, slot)))
            return false;
    return true;
}

/* A digest decides where its entities show, though their own keys may not have been kept. */
static bool add_parts_of_key(Bringer *bringer, Bytes key)
{
    const BedrockKey parsed = bedrock_key_classify(key);

    if (parsed.kind == BEDROCK_KEY_ACTOR)
        return add_homes(bringer, actor_id_of_key(key));
    if (parsed.kind == BEDROCK_KEY_DIGEST &&
        (!add_listed(bringer, database_of(bringer->edit->document), key) ||
         !add_listed(bringer, database_of(bringer->source), key)))
        return false;
    return group_is_dimension(group_of_key(key)) ? add_chunk(bringer, parsed.chunk)
                                                 : add_part(bringer, key);
}

static bool carry_origin(const Bringer *bringer, const Tag *from, Tag *to)
{
    uint32_t origin = from->origin;
    if (entity_is_actor(from) && !entity_origin_of_id(database_of(bringer->edit->document),
                                                      entity_id(database_of(bringer->source), from),
                                                      &origin, bringer->error))
        return false;
    tag_set_origin(to, origin);
    return true;
}

static bool copy_part(const Bringer *bringer, Group group, Tag *part, Tag *copy)
{
    Document *document = bringer->edit->document;
    if (!document_unseal(bringer->source, part, bringer->error) ||
        !tag_copy(&document->arena, part, document->text, document->text, copy, bringer->error))
        return false;
    if (!group_is_dimension(group))
        return carry_origin(bringer, part, copy);

    const Tag *entities = tag_child(part, bytes_of(ENTITIES_NAME));
    const Tag *copies = tag_child(copy, bytes_of(ENTITIES_NAME));
    for (uint32_t i = 0; entities && i < entities->count; i++)
        if (!carry_origin(bringer, tag_item(entities, i), tag_item(copies, i)))
            return false;
    return true;
}

static bool open_group(const Bringer *bringer, Group group, Place *own, Place *other)
{
    *own = database_group(bringer->edit->document, group);
    *other = database_group(bringer->source, group);
    return document_unseal(bringer->edit->document, own->tag, bringer->error) &&
           document_unseal(bringer->source, other->tag, bringer->error);
}

static bool bring_named(Bringer *bringer, Group group, Bytes key)
{
    Place own;
    Place other;
    Tag copy;

    part_name_of_key(group, key, &bringer->name);
    if (!buffer_ok(&bringer->name, bringer->error) || !open_group(bringer, group, &own, &other))
        return false;
    const Tag *old = tag_child(own.tag, buffer_bytes(&bringer->name));
    Tag *wanted = tag_child(other.tag, buffer_bytes(&bringer->name));

    if (wanted && !copy_part(bringer, group, wanted, &copy))
        return false;
    if (!old)
        return !wanted || edit_insert(bringer->edit, &own, own.tag->count, copy, bringer->error);
    const Place place = place_of_child(&own, old);
    return wanted ? edit_replace(bringer->edit, &place, copy, bringer->error)
                  : edit_remove(bringer->edit, &own, &place.index, 1, bringer->error);
}

static bool is_kept_orphan(const Bringer *bringer, const Document *document, const Tag *orphan)
{
    if (!entity_is_actor(orphan))
        return false;
    const BedrockKeyBytes key = actor_key_of_id(entity_id(database_of(document), orphan));
    return key_changes_find(&bringer->parts, bedrock_key_bytes(&key)) != NULL;
}

/* All at once, as there may be very many. */
static bool bring_orphans(const Bringer *bringer)
{
    Edit *edit = bringer->edit;
    Buffer gone = {0};
    Place own;
    Place other;

    if (!open_group(bringer, GROUP_ORPHANS, &own, &other))
        return false;
    for (uint32_t i = 0; i < own.tag->count; i++)
        if (is_kept_orphan(bringer, edit->document, tag_item(own.tag, i)))
            BUFFER_PUSH(&gone, i);
    bool ok = buffer_ok(&gone, bringer->error) &&
              edit_remove(edit, &own, BUFFER_ITEMS(&gone, uint32_t), BUFFER_COUNT(&gone, uint32_t),
                          bringer->error);
    buffer_free(&gone);
    for (uint32_t i = 0; ok && i < other.tag->count; i++) {
        Tag copy;
        if (is_kept_orphan(bringer, bringer->source, tag_item(other.tag, i)))
            ok = copy_part(bringer, GROUP_ORPHANS, tag_item(other.tag, i), &copy) &&
                 edit_insert(edit, &own, own.tag->count, copy, bringer->error);
    }
    return ok;
}

static bool bring_parts(Bringer *bringer)
{
    bool has_actors = false;

    for (size_t i = 0; i < key_changes_count(&bringer->parts); i++) {
        const Bytes key = key_changes_at(&bringer->parts, i)->key;
        const Group group = group_of_key(key);
        if (i > 0 && bytes_equal(key, key_changes_at(&bringer->parts, i - 1)->key))
            continue;
        has_actors |= group == GROUP_ORPHANS;
        /* An entity of an unknown dimension is among the other keys. */
        if (!bring_named(bringer, group == GROUP_ORPHANS ? GROUP_OTHER : group, key))
            return false;
    }
    return !has_actors || bring_orphans(bringer);
}

bool database_bring_back(Edit *edit, Document *source, bool *is_whole, Error *error)
{
    const KeyChanges *kept = &database_of(source)->kept;
    Bringer bringer = {edit, source, .error = error};
    bool ok = true;

    *is_whole = true;
    for (size_t i = 0; ok && i < key_changes_count(kept); i++)
        ok = add_parts_of_key(&bringer, key_changes_at(kept, i)->key);
    key_changes_sort(&bringer.parts);
    ok = ok && bring_parts(&bringer);
    key_changes_free(&bringer.parts);
    buffer_free(&bringer.name);
    return ok;
}
