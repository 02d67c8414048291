#include "format/bedrock/database.h"

enum {
    STATE_SIZE = 8,
    INDEX_AT = STATE_SIZE + 1,
    INDEX_SIZE = 4,
    SEAL_HEADER_SIZE = INDEX_AT + INDEX_SIZE,
    PART_BIT = 0x80
};

typedef struct {
    LevelDbCursor *cursor;
    CursorUse use;
    pthread_t thread;
} IdleCursor;

void catalog_free(Catalog *catalog)
{
    buffer_free(&catalog->chunks);
    buffer_free(&catalog->digests);
    buffer_free(&catalog->actors);
    buffer_free(&catalog->orphans);
    buffer_free(&catalog->values);
    for (size_t i = 0; i < BUFFER_COUNT(&catalog->arenas, Arena); i++)
        arena_free(&BUFFER_ITEMS(&catalog->arenas, Arena)[i]);
    buffer_free(&catalog->arenas);
    buffer_free(&catalog->damage);
    key_changes_free(&catalog->others);
    *catalog = (Catalog){0};
}

void database_free(Database *database)
{
    for (size_t i = 0; i < BUFFER_COUNT(&database->idle_cursors, IdleCursor); i++)
        leveldb_cursor_free(BUFFER_ITEMS(&database->idle_cursors, IdleCursor)[i].cursor);
    buffer_free(&database->idle_cursors);
    buffer_free(&database->added_ids);
    catalog_free(&database->catalog);
    key_changes_free(&database->saved);
    key_changes_free(&database->kept);
    database->base.release(database->base.owner);
}

/* Another thread's will do, once there are as many as could be at work. */
static LevelDbCursor *take_idle(Database *database, CursorUse use)
{
    IdleCursor *idle = BUFFER_ITEMS(&database->idle_cursors, IdleCursor);
    const size_t count = BUFFER_COUNT(&database->idle_cursors, IdleCursor);
    size_t alike = 0;

    for (size_t i = 0; i < count; i++) {
        if (idle[i].use != use ||
            (!pthread_equal(idle[i].thread, pthread_self()) && ++alike < database->jobs))
            continue;
        LevelDbCursor *cursor = idle[i].cursor;
        idle[i] = idle[count - 1];
        database->idle_cursors.size -= sizeof *idle;
        return cursor;
    }
    return NULL;
}

bool database_take_cursor(Database *database, CursorUse use, LevelDbCursor **cursor, Error *error)
{
    pthread_mutex_lock(&database->cursor_lock);
    *cursor = take_idle(database, use);
    pthread_mutex_unlock(&database->cursor_lock);
    return *cursor || leveldb_cursor_new(database->base.db, cursor, error);
}

void database_return_cursor(Database *database, CursorUse use, LevelDbCursor *cursor)
{
    const IdleCursor idle = {cursor, use, pthread_self()};

    pthread_mutex_lock(&database->cursor_lock);
    database->idle_cursors.failed = false;
    BUFFER_PUSH(&database->idle_cursors, idle);
    if (database->idle_cursors.failed)
        leveldb_cursor_free(cursor);
    pthread_mutex_unlock(&database->cursor_lock);
}

bool cursor_get_value(LevelDbCursor *cursor, Bytes key, Arena *arena, KeyValue *value, Error *error)
{
    LevelDbItem item;
    const LevelDbStep step = leveldb_get(cursor, key, &item, error);

    *value = (KeyValue){0};
    if (step != LEVELDB_PAIR || item.may_be_stale)
        return step == LEVELDB_END;
    *value = (KeyValue){item.value, true};
    return keep_bytes(arena, &value->bytes, error);
}

bool database_get(Database *database, Bytes key, Arena *arena, KeyValue *value, Error *error)
{
    const BedrockKeyKind kind = bedrock_key_classify(key).kind;
    const CursorUse use = kind == BEDROCK_KEY_ACTOR    ? CURSOR_FOR_ACTORS
                          : kind == BEDROCK_KEY_DIGEST ? CURSOR_FOR_DIGESTS
                                                       : CURSOR_FOR_PARTS;
    LevelDbCursor *cursor = NULL;

    if (!database_take_cursor(database, use, &cursor, error))
        return false;
    const bool ok = cursor_get_value(cursor, key, arena, value, error);
    database_return_cursor(database, use, cursor);
    return ok;
}

bool seal_make(const Database *database, Seal seal, Arena *arena, Tag *tag, Error *error)
{
    const size_t size = SEAL_HEADER_SIZE + seal.key.size;
    uint8_t *data = arena_alloc(arena, size);

    if (!data)
        return FAIL_MEMORY(error);
    store_little(data, STATE_SIZE, database->base.state);
    data[STATE_SIZE] = (uint8_t)(seal.group | (seal.is_part ? PART_BIT : 0));
    store_little(data + INDEX_AT, INDEX_SIZE, seal.index);
    if (seal.key.size > 0)
        memcpy(data + SEAL_HEADER_SIZE, seal.key.data, seal.key.size);
    *tag = (Tag){.type = TAG_SEALED, .data = data, .count = (uint32_t)size};
    return true;
}

Seal seal_of(const Tag *sealed)
{
    const uint8_t byte = sealed->data[STATE_SIZE];
    return (Seal){(Group)(byte & ~PART_BIT), (byte & PART_BIT) != 0,
                  bytes_from(tag_bytes(sealed), SEAL_HEADER_SIZE),
                  (uint32_t)load_little(sealed->data + INDEX_AT, INDEX_SIZE)};
}

bool seal_is_from(const Tag *sealed, const Database *database)
{
    return load_little(sealed->data, STATE_SIZE) == database->base.state;
}
