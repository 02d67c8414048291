/* Whether another program has a database open. */
#ifndef NBEDIT_STORE_DATABASE_DB_USERS_H
#define NBEDIT_STORE_DATABASE_DB_USERS_H

#include <stdbool.h>

/*
 * The Dedicated Server takes no lock, but keeps its manifest and log open. That is seen only on
 * Linux, and only in processes whose files we may look at.
 */
bool db_is_open_elsewhere(const char *folder);

/* Takes LOCK, if there is one, to keep the game from starting. Close the result unless it is -1. */
int db_keep_game_out(const char *folder);

#endif
