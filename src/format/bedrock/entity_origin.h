/*
 * How an entity's tag remembers where it is stored, however it is edited or moved: by its origin.
 * A new entity or a copy has none, until a save gives it one. These all need the catalog.
 */
#ifndef NBEDIT_FORMAT_BEDROCK_ENTITY_ORIGIN_H
#define NBEDIT_FORMAT_BEDROCK_ENTITY_ORIGIN_H

#include "format/bedrock/database.h"

enum {
    ORIGIN_IN_CHUNK_RECORD = 1, /* with the others of its chunk, as up to 1.18.30 */
    ORIGIN_FIRST_ACTOR,         /* then the catalog's actors, and then the added ones */
};

/* The bits of the origin of a chunk's list of them, which say what an empty one is stored as. */
enum { LIST_HAD_DIGEST = 1, LIST_HAD_EMPTY_RECORD = 2 };

static inline bool entity_is_actor(const Tag *entity)
{
    return entity->origin >= ORIGIN_FIRST_ACTOR;
}

/* For an actor. */
uint64_t entity_id(const Database *database, const Tag *entity);

/* An id that the base lacks is added, which only the document's own thread may do. */
bool entity_origin_of_id(Database *database, uint64_t id, uint32_t *origin, Error *error);

#endif
