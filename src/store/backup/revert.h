/* Takes a whole run back, as a run of its own. */
#ifndef NBEDIT_STORE_BACKUP_REVERT_H
#define NBEDIT_STORE_BACKUP_REVERT_H

#include "store/backup/journal.h"
#include "store/backup/past_run.h"

typedef struct {
    const PastRun *run;
    Journal *journal;
    bool forces;
    const atomic_bool *stop; /* is looked at between files */
    /* Takes a line about one file. */
    void (*say)(void *context, const char *path, Bytes line);
    void *context;
} Revert;

typedef struct {
    size_t put_back;
    size_t removed;
    size_t left; /* that should have been one or the other */
} RevertTally;

/*
 * Looks at every file first. If one has changed since, has no backup or is in the game's use, it
 * says which and writes nothing, unless forced. A file that then fails is said, and does not stop
 * the rest. In a dry run it says what it would do.
 */
bool revert_run(const Revert *revert, RevertTally *tally, Error *error);

#endif
