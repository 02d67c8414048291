/* Saving: what to write, and every check before it is written. */
#ifndef NBEDIT_STORE_SAVE_H
#define NBEDIT_STORE_SAVE_H

#include "store/contents.h"
#include "store/file.h"

/*
 * A back end's `commit`. A document without a file of its own takes the name it is first saved
 * under.
 */
bool save_file(OpenFile *file, const SaveRequest *request, SaveResult *result, Error *error);

/* The bytes that save_file() would write, for standard output. Free `encoded` whatever happens. */
bool save_encode(OpenFile *file, const SaveRequest *request, Encoded *encoded, Error *error);

/* Whether the request names a file other than the document's own. */
static inline bool save_is_of_copy(const OpenFile *file, const SaveRequest *request)
{
    return request->path && !file_is_at(file, request->path);
}

typedef struct {
    bool is_needed; /* if not, the rest is empty */
    Storage storage;
    Encoded encoded;
    Refusals refusals; /* those that do not depend on where it goes */
} EntrySave;

/* The first half of save_file(), for a file inside another. Free `encoded` whatever happens. */
bool save_encode_entry(OpenFile *file, const SaveRequest *request, EntrySave *entry, Error *error);

/*
 * Writes what is not the document, such as an export, to the request's path, with the same checks
 * and backup. `siblings` may be NULL. Notices go to the file's document.
 */
bool save_other(OpenFile *file, const SaveRequest *request, const Contents *contents,
                const Buffer *siblings, SaveResult *result, Error *error);

/* Adds what a save in its own place is sure to be refused for, without encoding anything. */
void save_foresee_refusals(const OpenFile *file, Refusals *refusals);

#endif
