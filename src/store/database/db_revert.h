/* Takes back a run's saves of a database, key by key, whatever the game has done with the logs. */
#ifndef NBEDIT_STORE_DATABASE_DB_REVERT_H
#define NBEDIT_STORE_DATABASE_DB_REVERT_H

#include "store/file.h"

/* A back end's `examine_run` and `take_back_run`. */
bool db_examine_run(const RunWrites *writes, RunFinding *finding, Error *error);
bool db_take_back_run(const RunWrites *writes, Error *error);

#endif
