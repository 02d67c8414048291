/* The user's own folders for nbedit, as the XDG specification places them. */
#ifndef NBEDIT_STORE_STATE_H
#define NBEDIT_STORE_STATE_H

#include "store/io.h"

/* `name` under $XDG_STATE_HOME/nbedit. */
bool state_path(FilePath *path, const char *name, Error *error);

/* The folder under `kind`, such as "backups", for what is kept about the file at `real_path`. */
bool state_folder_for(FilePath *folder, const char *kind, const char *real_path, Error *error);

/* Makes the folders that lead to `path`, private to the user. */
bool state_make_folders(const char *path, Error *error);

bool state_config_path(FilePath *path, Error *error);

#endif
