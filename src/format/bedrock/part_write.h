/* From the tags of one part to a database's keys. What was read comes back as the same bytes. */
#ifndef NBEDIT_FORMAT_BEDROCK_PART_WRITE_H
#define NBEDIT_FORMAT_BEDROCK_PART_WRITE_H

#include "format/bedrock/database.h"

/*
 * Adds each key that `part` stands for, with its value as `after`, or says why it cannot be stored.
 * Entities with no origin yet are taken to be in their chunk's record.
 */
bool part_write_keys(Database *database, Seal seal, const Tag *part, KeyChanges *keys,
                     Error *error);

/* Replaces the contents of `key` with that of a group's child. An orphan needs an origin. */
bool part_key(const Database *database, Group group, const Tag *part, Buffer *key, Error *error);

#endif
