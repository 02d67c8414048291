/* Keeps the state folder from growing for ever. */
#ifndef NBEDIT_STORE_BACKUP_PRUNE_H
#define NBEDIT_STORE_BACKUP_PRUNE_H

#include <time.h>

enum { BACKUP_DAYS = 30, BACKUP_MEBIBYTES = 1024, RUNS_ALWAYS_KEPT = 3 };

/*
 * Removes what is past that age, then the oldest backups until the rest fit. A run's backups go
 * together. Those of the newest runs, of runs still going, and any made `since` always stay.
 */
void prune_state(time_t since);

#endif
