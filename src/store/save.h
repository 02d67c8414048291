/* Saving: what to write, and every check before it is written. */
#ifndef NBEDIT_STORE_SAVE_H
#define NBEDIT_STORE_SAVE_H

#include "store/backup/journal.h"
#include "store/contents.h"
#include "store/file.h"

typedef struct {
    const char *path; /* NULL for the file's own */
    StorageChoice choice;
    Force force;
    bool compacts;
    Journal *journal;
} SaveRequest;

typedef enum {
    SAVE_NOT_NEEDED,
    SAVE_WROTE_FILE,
    SAVE_WROTE_COPY, /* the document still belongs to its own file */
} SaveOutcome;

/* In a dry run, what would have happened. */
typedef struct {
    SaveOutcome outcome;
    uint64_t size;
} SaveResult;

/*
 * What --force would allow is an ERROR_NEEDS_FORCE, with the reasons in the file's `refusals`.
 * After any failure the document is still modified. A document without a file of its own takes the
 * name it is first saved under.
 */
bool save_file(OpenFile *file, const SaveRequest *request, SaveResult *result, Error *error);

/* The bytes that save_file() would write, for standard output. Free `encoded` whatever happens. */
bool save_encode(OpenFile *file, const SaveRequest *request, Encoded *encoded, Error *error);

/*
 * Writes what is not the document, such as an export, to the request's path, with the same checks
 * and backup. `siblings` may be NULL. Notices go to the file's document.
 */
bool save_other(OpenFile *file, const SaveRequest *request, const Contents *contents,
                const Buffer *siblings, SaveResult *result, Error *error);

/* Whether `path` names the file that the document came from. */
bool save_is_own_path(const OpenFile *file, const char *path);

#endif
