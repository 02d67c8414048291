/* Gives a file new contents so that any fault leaves the old ones or the new ones, whole. */
#ifndef NBEDIT_STORE_REPLACE_H
#define NBEDIT_STORE_REPLACE_H

#include "store/contents.h"
#include "store/io.h"
#include "store/owner.h"

#include <sys/stat.h>

typedef enum {
    REPLACE_DONE,
    REPLACE_FAILED,
    /*
     * No other file can take its place: it has hard links, an owner that is not ours to give or a
     * folder that we cannot write, or it is a mount point.
     */
    REPLACE_NEEDS_OVERWRITE,
} ReplaceOutcome;

/* New contents that wait beside their file. */
typedef struct {
    const char *path; /* borrowed */
    bool exists;
    struct stat old;
    Fingerprint written;

    int descriptor;
    FilePath temporary;
    bool has_name;
} Replacement;

/*
 * Writes a temporary file beside `path`, which must be resolved. It gets the old owner, mode, ACL
 * and extended attributes, or for a new file `new_owner`, and is synced and read back. End with
 * replace_end(), whatever the outcome.
 */
ReplaceOutcome replace_prepare(Replacement *replacement, const char *path, const Contents *contents,
                               Owner new_owner, Error *error);

/* Renames it into place and syncs the folder. */
ReplaceOutcome replace_commit(Replacement *replacement, Error *error);

/* Instead, for a file that must be new: replaces nothing, and leaves the folder to be synced. */
bool replace_install_new(Replacement *replacement, Error *error);
void replace_end(Replacement *replacement);

/* Removes the temporary files that a killed process left in the folder of `path`. */
void replace_remove_leftovers(const char *path, long process);

/* Writes over the file itself, which a failure may leave in any state. */
bool replace_overwrite(const char *path, const Contents *contents, Error *error);

/* For a device or a pipe. */
bool replace_write_through(const char *path, const Contents *contents, Error *error);

typedef enum { SYNC_LATER, SYNC_NOW } Syncing;

/* For our own files: atomic and private. */
bool replace_private(const char *path, const Contents *contents, Syncing syncing, Error *error);

/* The same by sharing the blocks of `source`. False where the file system cannot. */
bool replace_private_by_clone(const char *path, const char *source);

#endif
