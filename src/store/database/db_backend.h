/* The back end for a Bedrock world's db folder. */
#ifndef NBEDIT_STORE_DATABASE_DB_BACKEND_H
#define NBEDIT_STORE_DATABASE_DB_BACKEND_H

#include "store/file.h"

extern const StoreBackend database_backend;

#endif
