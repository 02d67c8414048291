/*
 * A file and its siblings at one moment, in one file: what recovery files hold, and backups of
 * version 1. nbedit-formats(5) describes it. Every later release must go on reading each version.
 */
#ifndef NBEDIT_STORE_BACKUP_SNAPSHOT_H
#define NBEDIT_STORE_BACKUP_SNAPSHOT_H

#include "format/format.h"
#include "store/replace.h"

typedef struct {
    const char *real_path;
    Bytes data;
    const Buffer *siblings; /* of Sibling */
    uint64_t base;          /* a hash of the file that recovered work started from */
} Snapshot;

bool snapshot_write(const char *path, const Snapshot *snapshot, Syncing syncing, Error *error);

/* Gives its bytes and siblings. Free `contents` whatever happens. `base` may be NULL. */
bool snapshot_read(const char *path, Encoded *contents, uint64_t *base, Error *error);

#endif
