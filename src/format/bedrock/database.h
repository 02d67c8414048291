/*
 * What lies behind the document of a Bedrock world's database. Sealed tags always read the
 * database as it was when opened, its *base*: a save only adds a file, so that stays readable.
 */
#ifndef NBEDIT_FORMAT_BEDROCK_DATABASE_H
#define NBEDIT_FORMAT_BEDROCK_DATABASE_H

#include "format/bedrock/groups.h"
#include "format/bedrock/key_changes.h"
#include "format/leveldb/leveldb_cursor.h"
#include "model/document.h"

#include <pthread.h>

/* An entity that has a key of its own. */
typedef struct {
    uint64_t id;     /* the end of its key, read as big-endian */
    uint32_t digest; /* the first that lists it, in the catalog; or NO_DIGEST */
    uint32_t slot;   /* where that one first does */
} Actor;

#define NO_DIGEST UINT32_MAX

/* What only a pass over all keys can tell. See catalog.h. */
typedef struct {
    Buffer chunks;     /* of BedrockChunk, in the order of their keys */
    Buffer digests;    /* of BedrockChunk */
    Buffer actors;     /* of Actor, by id */
    Buffer orphans;    /* of uint32_t: the indices of the actors that no digest lists */
    Buffer values;     /* of some actors, by id */
    Buffer arenas;     /* of Arena: where those are */
    KeyChanges others; /* only their keys */
    uint64_t key_count;
    Buffer damage;          /* a line for each table or block that cannot be read */
    bool has_entity_damage; /* some of it may hide a digest or an actor */
} Catalog;

/* An open LevelDB, with whatever it reads from. */
typedef struct {
    LevelDb *db;
    uint64_t state; /* equal for two that hold the same */
    void *owner;
    void (*release)(void *owner); /* closes `db` too */
} DatabaseBase;

typedef struct {
    DatabaseBase base;
    unsigned jobs;

    pthread_mutex_t cursor_lock;
    Buffer idle_cursors;

    pthread_mutex_t catalog_lock;
    bool has_catalog;
    Catalog catalog; /* never changes once it is there */

    Buffer added_ids; /* of uint64_t: those of actors that the base lacks */
    KeyChanges saved; /* all that saves have changed since, from the base's values; sorted */
    KeyChanges kept;  /* in one that stands for a backup or a recovery file: the keys in that */
} Database;

static inline Database *database_of(const Document *document)
{
    return document->source;
}

/* Frees what it holds, but not itself. */
void database_free(Database *database);
void catalog_free(Catalog *catalog);

/* Cursors keep the blocks that they last read, so each thread has one for each stretch of keys. */
typedef enum { CURSOR_FOR_PARTS, CURSOR_FOR_DIGESTS, CURSOR_FOR_ACTORS } CursorUse;

/* Give it back on the same thread. */
bool database_take_cursor(Database *database, CursorUse use, LevelDbCursor **cursor, Error *error);
void database_return_cursor(Database *database, CursorUse use, LevelDbCursor *cursor);

/* Copies the value into `arena`. Fails if damage leaves any doubt about it. */
bool cursor_get_value(LevelDbCursor *cursor, Bytes key, Arena *arena, KeyValue *value,
                      Error *error);

/* The same, from the base. Safe to call from several threads. */
bool database_get(Database *database, Bytes key, Arena *arena, KeyValue *value, Error *error);

/* What a sealed tag stands for: a whole group, or the part with that key. */
typedef struct {
    Group group;
    bool is_part;
    Bytes key;
    uint32_t index; /* of a sealed part, in the listing of its group */
} Seal;

/* Two such tags are identical only if their databases hold the same, which keeps `diff` lazy. */
bool seal_make(const Database *database, Seal seal, Arena *arena, Tag *tag, Error *error);
Seal seal_of(const Tag *sealed);
bool seal_is_from(const Tag *sealed, const Database *database);

/* A group's tag; finish_edit() sees to it that each is there. */
static inline Place database_group(const Document *document, Group group)
{
    return place_of_child(&document->top,
                          tag_child(&document->root, bytes_of(group_table[group].name)));
}

static inline uint32_t group_origin(Group group)
{
    return (uint32_t)group + 1;
}

/* Whether it is sure to hold just what the base does. */
static inline bool group_is_untouched(const Tag *tag, Group group)
{
    return tag->stamp == 0 && tag->origin == group_origin(group);
}

#endif
