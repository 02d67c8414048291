/* A mark stands in the state folder for as long as a file is being overwritten in place. */
#ifndef NBEDIT_STORE_BACKUP_MARK_H
#define NBEDIT_STORE_BACKUP_MARK_H

#include "store/backup/kept.h"

/* Synced, so that it outlasts whatever cuts the save off. */
bool mark_set(const char *real_path, const Stamp *run, Error *error);

/* These two also know the file by its other hard links. */
void mark_clear(const char *real_path);

typedef struct {
    FilePath real_path; /* the name that it was being saved under */
    Stamp run;
} Mark;

/*
 * Finds one that a run which is no longer going has left, unless the file has been written since.
 */
bool mark_find(const char *real_path, Mark *mark);

/* The same, but it appends what has happened and what to do. */
bool mark_explain(const char *real_path, Buffer *advice);

#endif
