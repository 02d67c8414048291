/* Keeps unsaved work in the user's state folder, against a dropped connection or a kill. */
#ifndef NBEDIT_STORE_BACKUP_RECOVERY_H
#define NBEDIT_STORE_BACKUP_RECOVERY_H

#include "store/backup/kept.h"
#include "store/backup/snapshot.h"
#include "store/file.h"

/* Whether recovery_update() has anything to do. */
bool recovery_is_stale(const OpenFile *file);

/* Writes the file's recovery file, or removes it when nothing is unsaved. */
bool recovery_update(OpenFile *file, Syncing syncing, Error *error);

/* For work that was saved, or given up on purpose. */
void recovery_discard(OpenFile *file);

/* The newest recovery file that an nbedit which is no longer running left for this file. */
bool recovery_find(const OpenFile *file, KeptFile *entry);

/* Whether there is one for a file that is not open. */
bool recovery_is_kept_for(const char *path);

/* What a recovery file records of the file that the work started from. */
uint64_t recovery_base(const OpenFile *file);

#endif
