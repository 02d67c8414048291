/* Which parts a database's base has, and which chunk each entity is in. */
#ifndef NBEDIT_FORMAT_BEDROCK_CATALOG_H
#define NBEDIT_FORMAT_BEDROCK_CATALOG_H

#include "format/bedrock/database.h"

/* The first call reads every key, on all cores. Safe to call from several threads. */
bool catalog_get(Database *database, const Catalog **catalog, Error *error);

static inline size_t catalog_actor_count(const Catalog *catalog)
{
    return BUFFER_COUNT(&catalog->actors, Actor);
}

static inline uint32_t catalog_orphan_count(const Catalog *catalog)
{
    return (uint32_t)BUFFER_COUNT(&catalog->orphans, uint32_t);
}

BedrockKeyBytes catalog_orphan_key(const Catalog *catalog, uint32_t index);

/* NULL if the base has none with that id. */
const Actor *catalog_find_actor(const Catalog *catalog, uint64_t id);

/* The chunk that shows the actor; NULL for an orphan, or for no actor. */
const BedrockChunk *catalog_chunk_of(const Catalog *catalog, const Actor *actor);

/* An actor's value, if the catalog happens to have it. It lasts as long as the database. */
KeyValue catalog_kept_value(const Catalog *catalog, uint64_t id);

/* The group that shows the actor; GROUP_ORPHANS also if the base has none with that id. */
Group catalog_group_of_actor(const Catalog *catalog, uint64_t id);

/* `key` lasts only for the call. */
typedef bool PartKeyVisitor(Bytes key, void *context, Error *error);

/*
 * Visits the key of each part of a group. Only groups without a prefix need the catalog. If damage
 * may hide some, `*is_whole` is false. Orphans fail instead, since none could be trusted.
 */
bool catalog_list(Database *database, Group group, PartKeyVisitor *visit, void *context,
                  bool *is_whole, Error *error);

#endif
