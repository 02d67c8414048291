/*
 * What a database's backups and recovery files hold: only the keys that change. docs/bedrock.md
 * describes it. Every later release must go on reading each version.
 */
#ifndef NBEDIT_STORE_DATABASE_KEPT_KEYS_H
#define NBEDIT_STORE_DATABASE_KEPT_KEYS_H

#include "format/bedrock/key_changes.h"

typedef enum {
    KEEP_BACKUP, /* brings back each value `before`, and knows what replaced it */
    KEEP_WORK,   /* brings back each value `after` */
} KeptPurpose;

bool kept_keys_write(Buffer *out, const KeyChanges *changes, KeptPurpose purpose, Error *error);

/* Appends the changes that bring it back: each `after` is the kept value. */
bool kept_keys_read(Bytes bytes, KeyChanges *changes, Error *error);

#endif
