/* Gives a file new contents so that any fault leaves the old ones or the new ones, whole. */
#ifndef NBEDIT_STORE_REPLACE_H
#define NBEDIT_STORE_REPLACE_H

#include "store/io.h"

typedef enum {
    REPLACE_DONE,
    REPLACE_FAILED,
    REPLACE_NEEDS_OVERWRITE, /* a new file could not be the same one: hard links, or its owner */
} ReplaceOutcome;

/*
 * Writes a temporary file beside `path`, gives it the old owner, mode, ACL and extended attributes,
 * syncs it, reads it back, renames it and syncs the folder. `path` must be resolved. Anything but a
 * regular file is simply written to.
 */
ReplaceOutcome replace_file(const char *path, Bytes bytes, Error *error);

/* Writes over the file itself. On failure it puts `old` back, and says whether that worked. */
bool replace_overwrite(const char *path, Bytes bytes, Bytes old, bool *is_whole, Error *error);

typedef enum { SYNC_LATER, SYNC_NOW } Syncing;

/* For our own files: atomic and private, from parts that need not be joined first. */
bool replace_private(const char *path, const Bytes *parts, size_t count, Syncing syncing,
                     Error *error);

#endif
