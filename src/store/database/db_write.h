/* Changes keys of a database in a folder: the run's record, the backup, and then one new log. */
#ifndef NBEDIT_STORE_DATABASE_DB_WRITE_H
#define NBEDIT_STORE_DATABASE_DB_WRITE_H

#include "store/backup/journal.h"
#include "store/database/reading.h"

/* Other nbedits wait, and the game cannot start. Zero is not ready for use. */
typedef struct {
    int turn;
    int game;
} DbLocks;

/* Look for the game between these two, as the second looks just like it. */
DbLocks db_take_turn(const char *folder);
void db_lock_game(DbLocks *locks, const char *folder);
void db_unlock(DbLocks locks);

typedef struct {
    Journal *journal;
    const char *path; /* of the folder, as the user gave it */
    const char *real_path;
    const Reading *reading;    /* made during our turn */
    const KeyChanges *changes; /* from what that holds */
    const NewLog *log;         /* that makes them; NULL to make them by removing `old_log` */
    const char *old_log;       /* a name */
    Buffer *notices;           /* takes lines */
} DbWrite;

/* Wherever this stops, all of the changes are made or none. `*has_changed` says which. */
bool db_write(const DbWrite *write, bool *has_changed, Error *error);

#endif
