/* Saving: what to write, and every check before it is written. */
#ifndef NBEDIT_STORE_SAVE_H
#define NBEDIT_STORE_SAVE_H

#include "store/file.h"

typedef struct {
    const char *path; /* NULL for the file's own */
    StorageChoice choice;
    bool forces;
    bool compacts;
    bool keeps_backup;
} SaveRequest;

typedef enum {
    SAVE_NOT_NEEDED,
    SAVE_WROTE_FILE,
    SAVE_WROTE_COPY, /* the document still belongs to its own file */
} SaveOutcome;

/*
 * What --force would allow is an ERROR_NEEDS_FORCE. After any failure the document is still
 * modified. A document without a file of its own takes the name it is first saved under.
 */
bool save_file(OpenFile *file, const SaveRequest *request, SaveOutcome *outcome, Error *error);

/* The bytes that save_file() would write, for standard output. Free `encoded` whatever happens. */
bool save_encode(OpenFile *file, const SaveRequest *request, Encoded *encoded, Error *error);

/*
 * Writes what is not the document, such as an export, to the request's path, with the same checks
 * and backup. Notices go to the file's document.
 */
bool save_other(OpenFile *file, const SaveRequest *request, const Encoded *contents, Error *error);

/* Whether `path` names the file that the document came from. */
bool save_is_own_path(const OpenFile *file, const char *path);

#endif
