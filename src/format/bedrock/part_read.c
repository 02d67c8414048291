#include "format/bedrock/part_read.h"

#include "format/bedrock/actor_id.h"
#include "format/bedrock/catalog.h"
#include "format/bedrock/entity_origin.h"
#include "format/nbt/nbt_parse.h"

#include <stdio.h>

enum { FIRST_CHUNK_TAG = 43, LAST_CHUNK_TAG = 119 };

typedef struct {
    Bytes key;
    Bytes value;
} Pair;

typedef struct {
    Database *database;
    Arena *arena;
    Buffer pairs; /* of Pair: a chunk's records, then its digest, then its actors */
    Error *error;
} Reader;

static bool add_pair(Reader *reader, Bytes key, Bytes kept_value)
{
    Pair pair = {key, kept_value};
    if (!keep_bytes(reader->arena, &pair.key, reader->error))
        return false;
    BUFFER_PUSH(&reader->pairs, pair);
    return buffer_ok(&reader->pairs, reader->error);
}

static bool fetch_key(Reader *reader, Bytes key, KeyValue *value)
{
    return database_get(reader->database, key, reader->arena, value, reader->error) &&
           (!value->exists || add_pair(reader, key, value->bytes));
}

static bool fetch_records(Reader *reader, BedrockChunk chunk)
{
    const BedrockKeyBytes first = bedrock_chunk_key(chunk, FIRST_CHUNK_TAG, 0);
    const BedrockKeyBytes end = bedrock_chunk_key(chunk, LAST_CHUNK_TAG + 1, 0);
    LevelDbCursor *cursor = NULL;
    LevelDbStep step = LEVELDB_PAIR;
    LevelDbItem item;
    bool ok = true;

    if (!database_take_cursor(reader->database, CURSOR_FOR_PARTS, &cursor, reader->error))
        return false;
    leveldb_seek_range(cursor, bedrock_key_bytes(&first), bedrock_key_bytes(&end));
    while (ok && (step = leveldb_next(cursor, &item, reader->error)) == LEVELDB_PAIR) {
        const BedrockKey key = bedrock_key_classify(item.key);
        if (key.kind == BEDROCK_KEY_CHUNK && key.chunk.dimension == chunk.dimension)
            ok = keep_bytes(reader->arena, &item.value, reader->error) &&
                 add_pair(reader, item.key, item.value);
    }
    database_return_cursor(reader->database, CURSOR_FOR_PARTS, cursor);
    return ok && step == LEVELDB_END;
}

bool part_shows_actor(const Catalog *catalog, BedrockChunk chunk, Bytes digest, size_t slot)
{
    const Actor *actor = catalog_find_actor(catalog, digest_id(digest, slot));
    const BedrockChunk *home = catalog_chunk_of(catalog, actor);
    return home && actor->slot == slot && home->x == chunk.x && home->z == chunk.z &&
           home->dimension == chunk.dimension;
}

static bool fetch_actor(Reader *reader, const Catalog *catalog, uint64_t id)
{
    const BedrockKeyBytes key = actor_key_of_id(id);
    KeyValue value = catalog_kept_value(catalog, id);
    return value.exists ? add_pair(reader, bedrock_key_bytes(&key), value.bytes)
                        : fetch_key(reader, bedrock_key_bytes(&key), &value);
}

static bool fetch_actors(Reader *reader, Bytes digest_key)
{
    const BedrockChunk chunk = bedrock_key_classify(digest_key).chunk;
    const Catalog *catalog = NULL;
    KeyValue digest;

    if (!catalog_get(reader->database, &catalog, reader->error) ||
        !fetch_key(reader, digest_key, &digest))
        return false;
    for (size_t slot = 0; slot < digest_count(digest.bytes); slot++) {
        const uint64_t id = digest_id(digest.bytes, slot);
        /* One that the catalog lacks is looked up too, in case damage is the reason. */
        const bool is_wanted = part_shows_actor(catalog, chunk, digest.bytes, slot) ||
                               (catalog->has_entity_damage && !catalog_find_actor(catalog, id));
        if (is_wanted && !fetch_actor(reader, catalog, id))
            return false;
    }
    return true;
}

bool part_read_keys(Database *database, Seal seal, KeyChanges *keys, Error *error)
{
    Reader reader = {database, &keys->arena, .error = error};
    KeyValue value;
    const bool ok = group_is_dimension(seal.group)
                        ? fetch_records(&reader, bedrock_key_classify(seal.key).chunk) &&
                              fetch_actors(&reader, seal.key)
                        : fetch_key(&reader, seal.key, &value);

    for (size_t i = 0; ok && i < BUFFER_COUNT(&reader.pairs, Pair); i++) {
        const Pair *pair = &BUFFER_ITEMS(&reader.pairs, Pair)[i];
        const KeyChange change = {pair->key, .before = {pair->value, true}};
        BUFFER_PUSH(&keys->list, change);
    }
    buffer_free(&reader.pairs);
    return ok && buffer_ok(&keys->list, error);
}

/*
 * Appends the value's roots, or none if `*is_nbt` is false. Only what would be written back as the
 * same bytes counts as NBT: nameless compounds, end to end, without extended tags.
 */
static bool parse_roots(const Reader *reader, Bytes value, Buffer *roots, bool *is_nbt)
{
    const size_t start = roots->size;
    Error problem = {.kind = ERROR_INVALID};
    NbtParser parser = nbt_parser_start(reader->arena, value, 0,
                                        (NbtStorage){.encoding = ENCODING_LITTLE}, &problem);

    *is_nbt = true;
    while (*is_nbt && nbt_parser_offset(&parser) < value.size) {
        Tag root = {0};
        *is_nbt = value.data[nbt_parser_offset(&parser)] == TAG_COMPOUND &&
                  nbt_parse_root(&parser, &root) && root.name_size == 0 && !parser.saw_extended;
        BUFFER_PUSH(roots, root);
    }
    nbt_parser_free(&parser);
    if (!*is_nbt)
        roots->size = start;
    return (problem.kind != ERROR_MEMORY && !roots->failed) || FAIL_MEMORY(reader->error);
}

/* Borrows the bytes, as the parser does: an edit copies them first. */
static Tag byte_array(Bytes value)
{
    Tag tag = {.type = TAG_BYTE_ARRAY, .count = (uint32_t)value.size};
    memcpy(&tag.data, &value.data, sizeof tag.data);
    return tag;
}

static bool make_container(const Reader *reader, TagType type, const Buffer *items, Tag *tag)
{
    return buffer_ok(items, reader->error) &&
           tag_make_container(reader->arena, type, BUFFER_ITEMS(items, Tag),
                              BUFFER_COUNT(items, Tag), tag, reader->error);
}

typedef enum { AS_BYTES, AS_COMPOUND, AS_LIST, AS_EITHER } ValueShape;

/* A value that does not have that shape is a byte array. */
static bool make_value(const Reader *reader, Bytes value, ValueShape shape, Tag *tag)
{
    Buffer roots = {0};
    bool is_nbt = false;
    bool ok = shape == AS_BYTES || parse_roots(reader, value, &roots, &is_nbt);
    const size_t count = BUFFER_COUNT(&roots, Tag);

    *tag = byte_array(value);
    if (ok && is_nbt && (shape == AS_LIST || (shape == AS_EITHER && count > 1)))
        ok = make_container(reader, TAG_LIST, &roots, tag);
    else if (ok && count == 1)
        *tag = *BUFFER_ITEMS(&roots, Tag);
    buffer_free(&roots);
    return ok;
}

/* In a list of compounds, bytes need the wrapper of a mixed list. */
static bool make_actor(const Reader *reader, Bytes value, Tag *tag)
{
    if (!make_value(reader, value, AS_COMPOUND, tag))
        return false;
    if (!tag_needs_wrapper(tag))
        return true;
    *tag = byte_array(value);
    return tag_wrap(reader->arena, tag, reader->error);
}

/* The entries of a chunk as they are gathered: each a vector of Tag. */
typedef struct {
    Buffer records;
    Buffer sub_chunks;
    Buffer entities;
    bool has_entities;
    uint32_t list_origin;
} ChunkEntries;

/* `name` must be a constant. */
static void add_entry(Buffer *entries, const char *name, Tag tag)
{
    tag_set_name(&tag, bytes_of(name));
    BUFFER_PUSH(entries, tag);
}

static bool add_entity_record(const Reader *reader, ChunkEntries *entries, Bytes value)
{
    bool is_nbt = false;
    if (!parse_roots(reader, value, &entries->entities, &is_nbt))
        return false;
    for (size_t i = 0; i < BUFFER_COUNT(&entries->entities, Tag); i++)
        tag_set_origin(&BUFFER_ITEMS(&entries->entities, Tag)[i], ORIGIN_IN_CHUNK_RECORD);
    entries->has_entities = is_nbt;
    entries->list_origin |= value.size == 0 ? LIST_HAD_EMPTY_RECORD : 0;
    if (!is_nbt)
        add_entry(&entries->records, UNREAD_ENTITIES_NAME, byte_array(value));
    return true;
}

static bool add_sub_chunk(const Reader *reader, ChunkEntries *entries, int height, Bytes value)
{
    char name[8];
    Tag tag = byte_array(value);

    snprintf(name, sizeof name, "%d", height);
    if (!tag_copy_name(reader->arena, &tag, bytes_of(name), reader->error))
        return false;
    BUFFER_PUSH(&entries->sub_chunks, tag);
    return true;
}

static bool add_actor(const Reader *reader, ChunkEntries *entries, const Pair *pair)
{
    uint32_t origin = 0;
    Tag tag;

    if (!entity_origin_of_id(reader->database, actor_id_of_key(pair->key), &origin,
                             reader->error) ||
        !make_actor(reader, pair->value, &tag))
        return false;
    tag_set_origin(&tag, origin);
    BUFFER_PUSH(&entries->entities, tag);
    return true;
}

static ValueShape shape_of_record(uint8_t tag)
{
    if (tag == BEDROCK_TAG_BLOCK_ENTITIES)
        return AS_LIST;
    return tag == BEDROCK_TAG_PENDING_TICKS || tag == BEDROCK_TAG_RANDOM_TICKS ? AS_COMPOUND
                                                                               : AS_BYTES;
}

static bool add_to_chunk(const Reader *reader, ChunkEntries *entries, const Pair *pair)
{
    const BedrockKey key = bedrock_key_classify(pair->key);
    Tag tag;

    if (key.kind == BEDROCK_KEY_DIGEST) {
        entries->has_entities = true;
        entries->list_origin |= LIST_HAD_DIGEST;
        return true;
    }
    if (key.kind == BEDROCK_KEY_ACTOR)
        return add_actor(reader, entries, pair);
    if (key.tag == BEDROCK_TAG_ENTITIES)
        return add_entity_record(reader, entries, pair->value);
    if (key.tag == BEDROCK_TAG_SUB_CHUNK)
        return add_sub_chunk(reader, entries, key.height, pair->value);
    if (!make_value(reader, pair->value, shape_of_record(key.tag), &tag))
        return false;
    add_entry(&entries->records, bedrock_tag_name(key.tag), tag);
    return true;
}

static bool add_container(const Reader *reader, ChunkEntries *entries, const char *name,
                          TagType type, const Buffer *items)
{
    Tag tag;
    if (!make_container(reader, type, items, &tag))
        return false;
    add_entry(&entries->records, name, tag);
    return true;
}

static bool make_chunk(const Reader *reader, Tag *chunk)
{
    ChunkEntries entries = {0};
    bool ok = true;

    for (size_t i = 0; ok && i < BUFFER_COUNT(&reader->pairs, Pair); i++)
        ok = add_to_chunk(reader, &entries, &BUFFER_ITEMS(&reader->pairs, Pair)[i]);
    if (ok && entries.has_entities)
        ok = add_container(reader, &entries, ENTITIES_NAME, TAG_LIST, &entries.entities);
    if (ok && entries.has_entities && !entries.records.failed)
        tag_set_origin(
            &BUFFER_ITEMS(&entries.records, Tag)[BUFFER_COUNT(&entries.records, Tag) - 1],
            entries.list_origin);
    if (ok && (entries.sub_chunks.size > 0 || entries.sub_chunks.failed))
        ok = add_container(reader, &entries, bedrock_tag_name(BEDROCK_TAG_SUB_CHUNK), TAG_COMPOUND,
                           &entries.sub_chunks);
    ok = ok && make_container(reader, TAG_COMPOUND, &entries.records, chunk);
    buffer_free(&entries.records);
    buffer_free(&entries.sub_chunks);
    buffer_free(&entries.entities);
    return ok;
}

/* One damaged block of digests would otherwise take thousands of sound chunks with it. */
static bool read_chunk(Reader *reader, Bytes key, Workspace *workspace, Tag *chunk)
{
    if (!fetch_records(reader, bedrock_key_classify(key).chunk))
        return false;
    if (!fetch_actors(reader, key)) {
        if (reader->error->kind != ERROR_INVALID)
            return false;
        workspace->warning = "damage may hide some of its entities, so it cannot be changed";
    }
    return make_chunk(reader, chunk);
}

static bool read_single(const Reader *reader, Seal seal, Tag *tag)
{
    KeyValue value;
    if (!database_get(reader->database, seal.key, reader->arena, &value, reader->error))
        return false;
    return seal.group == GROUP_ORPHANS ? make_actor(reader, value.bytes, tag)
                                       : make_value(reader, value.bytes, AS_EITHER, tag);
}

bool part_read(Database *database, Seal seal, Workspace *workspace, Tag *tag, Error *error)
{
    Reader reader = {database, &workspace->arena, .error = error};
    const bool ok = group_is_dimension(seal.group) ? read_chunk(&reader, seal.key, workspace, tag)
                                                   : read_single(&reader, seal, tag);
    buffer_free(&reader.pairs);
    return ok;
}
