#include "format/bedrock/part_write.h"

#include "base/number.h"
#include "format/bedrock/actor_id.h"
#include "format/bedrock/catalog.h"
#include "format/bedrock/entity_origin.h"
#include "format/bedrock/part_read.h"
#include "format/nbt/nbt.h"

typedef struct {
    Database *database;
    KeyChanges *keys;
    Buffer value;
    Error *error;
} Writer;

static bool add_bytes(const Writer *writer, Bytes key, Bytes value)
{
    return key_changes_add(writer->keys, (KeyChange){key, .after = {value, true}}, writer->error);
}

static bool put_root(Writer *writer, const Tag *tag)
{
    Tag root = *tag;
    if (root.type != TAG_COMPOUND)
        return FAIL(writer->error, "the database holds compounds, lists of them and byte arrays");
    if (tag_survey(tag).has_extended)
        return FAIL(writer->error, "the database cannot hold extended tags");
    root.name_size = 0;
    return nbt_write_little_root(&writer->value, &root, writer->error);
}

static bool add_value(Writer *writer, Bytes key, const Tag *tag)
{
    const bool is_list = tag->type == TAG_LIST;

    if (tag->type == TAG_BYTE_ARRAY)
        return add_bytes(writer, key, tag_bytes(tag));
    buffer_clear(&writer->value);
    for (uint32_t i = 0; i < (is_list ? tag->count : 1); i++)
        if (!put_root(writer, is_list ? tag_item(tag, i) : tag))
            return false;
    return add_bytes(writer, key, buffer_bytes(&writer->value));
}

static bool add_actor(Writer *writer, Bytes key, const Tag *actor)
{
    const Tag *inner = tag_unwrap(actor);
    if (actor->type != TAG_COMPOUND)
        return FAIL(writer->error, "an entity is a compound");
    return add_value(writer, key, inner && inner->type == TAG_BYTE_ARRAY ? inner : actor);
}

static bool shows_just(const Catalog *catalog, BedrockChunk chunk, Bytes old, Bytes ids)
{
    size_t shown = 0;
    for (size_t slot = 0; slot < digest_count(old); slot++)
        if (part_shows_actor(catalog, chunk, old, slot) &&
            (shown == digest_count(ids) || digest_id(ids, shown++) != digest_id(old, slot)))
            return false;
    return shown == digest_count(ids);
}

/* Ids that the list never showed are not the user's to lose, so they stay in the digest. */
static void keep_unshown(const Catalog *catalog, BedrockChunk chunk, Bytes old, Buffer *ids)
{
    for (size_t slot = 0; slot < digest_count(old); slot++) {
        const uint64_t id = digest_id(old, slot);
        const Actor *actor = catalog_find_actor(catalog, id);
        const bool was_shown = actor && actor->slot < digest_count(old) &&
                               digest_id(old, actor->slot) == id &&
                               part_shows_actor(catalog, chunk, old, actor->slot);
        if (!was_shown && !digest_has(buffer_bytes(ids), id))
            buffer_put_big(ids, BEDROCK_ACTOR_ID_SIZE, id);
    }
    buffer_put_bytes(ids, bytes_from(old, digest_count(old) * BEDROCK_ACTOR_ID_SIZE));
}

static bool add_digest(const Writer *writer, BedrockChunk chunk, const Tag *entities, Buffer *ids)
{
    const BedrockKeyBytes built = bedrock_digest_key(chunk);
    const Bytes key = bedrock_key_bytes(&built);
    const Catalog *catalog = NULL;
    KeyValue old;

    if (!buffer_ok(ids, writer->error) || !catalog_get(writer->database, &catalog, writer->error) ||
        !database_get(writer->database, key, &writer->keys->arena, &old, writer->error))
        return false;
    if (shows_just(catalog, chunk, old.bytes, buffer_bytes(ids)))
        return (!old.exists && !(entities->origin & LIST_HAD_DIGEST)) ||
               add_bytes(writer, key, old.bytes);
    keep_unshown(catalog, chunk, old.bytes, ids);
    return buffer_ok(ids, writer->error) && add_bytes(writer, key, buffer_bytes(ids));
}

static bool add_actors(Writer *writer, BedrockChunk chunk, const Tag *entities)
{
    Buffer ids = {0};
    bool ok = true;

    for (uint32_t i = 0; ok && i < entities->count; i++) {
        const Tag *entity = tag_item(entities, i);
        if (!entity_is_actor(entity))
            continue;
        const uint64_t id = entity_id(writer->database, entity);
        const BedrockKeyBytes key = actor_key_of_id(id);
        buffer_put_big(&ids, BEDROCK_ACTOR_ID_SIZE, id);
        ok = add_actor(writer, bedrock_key_bytes(&key), entity);
    }
    ok = ok && add_digest(writer, chunk, entities, &ids);
    buffer_free(&ids);
    return ok;
}

/* The record goes with its last entity, but one that was empty all along stays. */
static bool add_entity_record(Writer *writer, BedrockChunk chunk, const Tag *entities)
{
    const BedrockKeyBytes built = bedrock_chunk_key(chunk, BEDROCK_TAG_ENTITIES, 0);
    const Bytes key = bedrock_key_bytes(&built);
    KeyValue old;

    buffer_clear(&writer->value);
    for (uint32_t i = 0; i < entities->count; i++)
        if (!entity_is_actor(tag_item(entities, i)) && !put_root(writer, tag_item(entities, i)))
            return false;
    if (writer->value.size > 0 || entities->origin & LIST_HAD_EMPTY_RECORD)
        return add_bytes(writer, key, buffer_bytes(&writer->value));
    return database_get(writer->database, key, &writer->keys->arena, &old, writer->error) &&
           (!old.exists || old.bytes.size > 0 || add_bytes(writer, key, old.bytes));
}

static bool add_record(Writer *writer, BedrockChunk chunk, uint8_t record, int8_t height,
                       const Tag *tag)
{
    const BedrockKeyBytes key = bedrock_chunk_key(chunk, record, height);
    if (bedrock_key_classify(bedrock_key_bytes(&key)).kind != BEDROCK_KEY_CHUNK)
        return FAIL(writer->error, "a chunk cannot be that far out");
    return add_value(writer, bedrock_key_bytes(&key), tag);
}

static bool add_sub_chunks(Writer *writer, BedrockChunk chunk, const Tag *sub_chunks)
{
    if (sub_chunks->type != TAG_COMPOUND)
        return FAIL(writer->error, "it must be a compound");
    for (uint32_t i = 0; i < sub_chunks->count; i++) {
        const Tag *sub_chunk = tag_item(sub_chunks, i);
        int64_t height = 0;
        if (!number_parse_integer(tag_name(sub_chunk), &height) || height < INT8_MIN ||
            height > INT8_MAX || sub_chunk->type != TAG_BYTE_ARRAY)
            return FAIL(writer->error, "each is a byte array, named by a height from %d to %d",
                        INT8_MIN, INT8_MAX);
        if (!add_record(writer, chunk, BEDROCK_TAG_SUB_CHUNK, (int8_t)height, sub_chunk))
            return false;
    }
    return true;
}

static bool add_chunk_entry(Writer *writer, BedrockChunk chunk, const Tag *entry)
{
    uint8_t record = 0;

    if (bytes_are(tag_name(entry), UNREAD_ENTITIES_NAME))
        return add_record(writer, chunk, BEDROCK_TAG_ENTITIES, 0, entry);
    if (!bedrock_tag_by_name(tag_name(entry), &record))
        return FAIL(writer->error, "a chunk has no record of that name");
    if (record == BEDROCK_TAG_SUB_CHUNK)
        return add_sub_chunks(writer, chunk, entry);
    if (record != BEDROCK_TAG_ENTITIES)
        return add_record(writer, chunk, record, 0, entry);
    if (entry->type != TAG_LIST)
        return FAIL(writer->error, "it must be a list of compounds");
    return add_entity_record(writer, chunk, entry) && add_actors(writer, chunk, entry);
}

static bool add_chunk(Writer *writer, BedrockChunk chunk, const Tag *tag)
{
    if (tag->type != TAG_COMPOUND)
        return FAIL(writer->error, "a chunk is a compound");
    for (uint32_t i = 0; i < tag->count; i++)
        if (!add_chunk_entry(writer, chunk, tag_item(tag, i)))
            return FAIL_WITHIN(writer->error, "%.*s", BYTES_ARGS(tag_name(tag_item(tag, i))));
    return true;
}

bool part_write_keys(Database *database, Seal seal, const Tag *part, KeyChanges *keys, Error *error)
{
    Writer writer = {database, keys, .error = error};
    bool ok = false;

    if (group_is_dimension(seal.group))
        ok = add_chunk(&writer, bedrock_key_classify(seal.key).chunk, part);
    else if (seal.group == GROUP_ORPHANS)
        ok = add_actor(&writer, seal.key, part);
    else
        ok = add_value(&writer, seal.key, part);
    buffer_free(&writer.value);
    return ok;
}

bool part_key(const Database *database, Group group, const Tag *part, Buffer *key, Error *error)
{
    if (group != GROUP_ORPHANS)
        return part_key_of_name(group, tag_name(part), key, error);
    if (!entity_is_actor(part))
        return FAIL(error, "this entity has no id");
    const BedrockKeyBytes built = actor_key_of_id(entity_id(database, part));
    buffer_clear(key);
    buffer_put_bytes(key, bedrock_key_bytes(&built));
    return buffer_ok(key, error);
}
