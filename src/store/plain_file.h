/* The back end for a document that is one file, perhaps with siblings, and is read whole. */
#ifndef NBEDIT_STORE_PLAIN_FILE_H
#define NBEDIT_STORE_PLAIN_FILE_H

#include "store/file.h"

extern const StoreBackend plain_file_backend;

/* These two of its functions serve any document that is one file, wherever that is kept. */
bool plain_file_encode_work(OpenFile *file, Encoded *work, Error *error);
bool plain_file_read_kept(const OpenFile *file, Encoded *kept, Document **document, Error *error);

#endif
