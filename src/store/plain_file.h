/* The back end for a document that is one file, perhaps with siblings, and is read whole. */
#ifndef NBEDIT_STORE_PLAIN_FILE_H
#define NBEDIT_STORE_PLAIN_FILE_H

#include "store/file.h"

extern const StoreBackend plain_file_backend;

#endif
