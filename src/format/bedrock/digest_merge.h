/* A chunk's digest is one value, but each id in it stands on its own. */
#ifndef NBEDIT_FORMAT_BEDROCK_DIGEST_MERGE_H
#define NBEDIT_FORMAT_BEDROCK_DIGEST_MERGE_H

#include "format/bedrock/key_changes.h"

/*
 * For a change that was worked out when its key held `expected`, and now holds `change->before`:
 * if that is a digest, entities that have come since stay listed, and those that have left do not.
 */
bool digest_merge(KeyChange *change, KeyValue expected, Arena *arena, Error *error);

#endif
