/* What a back end does with a database's document, whether its files are in a folder or a zip. */
#ifndef NBEDIT_STORE_DATABASE_DB_DOCUMENT_H
#define NBEDIT_STORE_DATABASE_DB_DOCUMENT_H

#include "store/database/reading.h"
#include "store/file.h"

/* Each is the back end's function of that name. The known bytes of the file are its state. */
bool db_document_open(OpenFile *file, Error *error);
bool db_document_read_again(const OpenFile *file, Document **document, Error *error);
bool db_document_has_changed(const OpenFile *file);
bool db_document_encode_work(OpenFile *file, Encoded *work, Error *error);
bool db_document_read_kept(const OpenFile *file, Encoded *kept, Document **document, Error *error);

typedef struct DbSave DbSave;
struct DbSave {
    OpenFile *file;
    const SaveRequest *request;
    const Reading *reading; /* made during our turn */
    Refusals refusals;      /* those that the back end has found */
    /* Adds the log. `*has_changed` says whether it is there, even after a failure. */
    bool (*write)(const DbSave *save, const KeyChanges *changes, const NewLog *log,
                  bool *has_changed, Error *error);
};

/* The rest of a `commit`, for a modified document. */
bool db_document_save(DbSave *save, SaveResult *result, Error *error);

#endif
