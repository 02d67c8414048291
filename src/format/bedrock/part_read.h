/* From a database's keys to the tags of one part. Safe to call from several threads. */
#ifndef NBEDIT_FORMAT_BEDROCK_PART_READ_H
#define NBEDIT_FORMAT_BEDROCK_PART_READ_H

#include "format/bedrock/database.h"

#define ENTITIES_NAME "entities"
#define UNREAD_ENTITIES_NAME "unread_entities" /* a chunk's record of them that is not NBT */

/* Everything that `tag` points to is in the workspace's arena, or the database's own. */
bool part_read(Database *database, Seal seal, Workspace *workspace, Tag *tag, Error *error);

/* Adds each key that the part has in the base, with its value as `before`. Any damage fails. */
bool part_read_keys(Database *database, Seal seal, KeyChanges *keys, Error *error);

/* Whether the id at that slot of the chunk's digest is what puts an entity in its list. */
bool part_shows_actor(const Catalog *catalog, BedrockChunk chunk, Bytes digest, size_t slot);

#endif
