/*
 * A file and its siblings at one moment: what backups and recovery files hold.
 *
 * A snapshot is itself uncompressed NBT, so that any tool can get the data out. nbedit-formats(5)
 * describes it. Every later release must go on reading each version.
 */
#ifndef NBEDIT_STORE_SNAPSHOT_H
#define NBEDIT_STORE_SNAPSHOT_H

#include "format/format.h"
#include "store/replace.h"

#include <time.h>

typedef enum { SNAPSHOT_BACKUP, SNAPSHOT_RECOVERY } SnapshotKind;

typedef struct {
    const char *real_path;
    Bytes data;
    const Buffer *siblings; /* of Sibling */
    uint64_t base;          /* a hash of the file that recovered work started from */
} Snapshot;

/* Chooses a new name for a snapshot of that file, and makes its folder. */
bool snapshot_name(FilePath *path, SnapshotKind kind, const char *real_path, Error *error);
bool snapshot_write(const char *path, const Snapshot *snapshot, Syncing syncing, Error *error);

/* Reads the document inside, which the caller frees. `base` may be NULL. */
bool snapshot_open(const char *path, size_t size_limit, Document **document, uint64_t *base,
                   Error *error);

/* Gives its bytes and siblings, whatever they hold. Free `contents` whatever happens. */
bool snapshot_read(const char *path, Encoded *contents, Error *error);

/* Also removes its folder when that becomes empty. */
void snapshot_remove(const char *path);

typedef struct {
    FilePath path;
    time_t time;
    uint64_t size;
    long process; /* that wrote it */
} SnapshotEntry;

/* Appends a SnapshotEntry for each snapshot of that file, oldest first. */
bool snapshot_list(Buffer *entries, SnapshotKind kind, const char *real_path, Error *error);

/* Whether there is one of that kind for any file. */
bool snapshot_any(SnapshotKind kind);

enum { BACKUP_DAYS = 30, BACKUP_MEBIBYTES = 1024 };

/* Removes backups past that age, then the oldest until the rest fit, but none made `since`. */
void snapshot_prune_backups(time_t since);

#endif
