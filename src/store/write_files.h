/* Puts a file and its siblings on disk: the run's record, the backup, and the order of writes. */
#ifndef NBEDIT_STORE_WRITE_FILES_H
#define NBEDIT_STORE_WRITE_FILES_H

#include "format/format.h"
#include "store/backup/journal.h"
#include "store/contents.h"

typedef struct {
    Journal *journal;
    const char *path;         /* as the user gave it */
    const char *real_path;    /* the same for a device or a pipe */
    const Contents *contents; /* NULL to remove the file */
    Owner new_owner;          /* if it does not exist; zero for that of its neighbours */

    const Buffer *siblings;        /* of Sibling: to write beside it; may be NULL */
    const Buffer *former_siblings; /* of Sibling: those that it had; may be NULL */
    bool removes_former_siblings;  /* unless they are written again */

    Bytes known;      /* what the file is known to hold; its data is NULL if that has to be read */
    bool has_backup;  /* from earlier in this run, so that it needs no other */
    bool may_be_open; /* in a program that would go on writing to the old file */
    Buffer *notices;  /* takes lines */
} FileWrite;

/*
 * Wherever this stops, the file is the old one or the new one, and each sibling that it refers to
 * is there; or else it is marked as having been cut off. `*has_changed` is true unless all is known
 * to be as it was, and then no backup is left behind.
 */
bool write_files(const FileWrite *write, bool *has_changed, Error *error);

#endif
