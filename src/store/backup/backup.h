/*
 * Backups. One of version 2 is the old file itself, or a copy, and each of its siblings lies
 * beside it under the same name with the sibling's added. Those of version 1 are snapshots.
 */
#ifndef NBEDIT_STORE_BACKUP_BACKUP_H
#define NBEDIT_STORE_BACKUP_BACKUP_H

#include "format/format.h"
#include "store/backup/kept.h"
#include "store/contents.h"

/* Chooses a new name for a backup that belongs to that run. */
bool backup_name(FilePath *backup, const char *real_path, const Stamp *run, Error *error);
bool backup_name_sibling(FilePath *path, const char *backup, const char *sibling, Error *error);

/* False for a name of version 1, which belongs to no run. */
bool backup_run_of(const char *name, Stamp *run);

typedef enum {
    BACKUP_MAY_LINK, /* the file is about to be replaced or removed, and so will never change */
    BACKUP_MUST_COPY,
} BackupWay;

/* Keeps the file at `real_path`, which holds `contents`, as cheaply as it can, and syncs that. */
bool backup_keep(const char *backup, const char *real_path, const Contents *contents, BackupWay way,
                 Error *error);

/* For after the file has been replaced: a link still has the file's mode. */
void backup_make_private(const char *backup);

/* With its siblings. */
void backup_remove(const char *backup);

/* A kill just before a rename leaves a backup that still is the file. This removes those. */
void backup_drop_links(const char *real_path);

/* Appends a KeptFile for each backup of that file, oldest first. */
bool backup_list(Buffer *backups, const char *real_path, Error *error);

/* Gives its bytes and siblings, whatever they hold. Free `contents` whatever happens. */
bool backup_read(const char *backup, Encoded *contents, Error *error);

#endif
