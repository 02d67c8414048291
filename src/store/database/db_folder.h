/* A database's files in a folder. None stays open, so that nbedit never looks like the game. */
#ifndef NBEDIT_STORE_DATABASE_DB_FOLDER_H
#define NBEDIT_STORE_DATABASE_DB_FOLDER_H

#include "store/database/reading.h"

/* Whether it is a folder called db, by that name or its real one, with a CURRENT in it. */
bool db_folder_is_at(const char *path);

/* The caller closes `*reading`. */
bool db_folder_read(const char *path, size_t size_limit, Reading **reading, Error *error);

#endif
