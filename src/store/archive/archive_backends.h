/* The back ends for what is in a .mcworld: its database, and any other entry. */
#ifndef NBEDIT_STORE_ARCHIVE_ARCHIVE_BACKENDS_H
#define NBEDIT_STORE_ARCHIVE_ARCHIVE_BACKENDS_H

#include "store/file.h"

extern const StoreBackend archived_database_backend;
extern const StoreBackend archived_file_backend;

#endif
