/* Saving: what to write, and every check before it is written. */
#ifndef NBEDIT_STORE_SAVE_H
#define NBEDIT_STORE_SAVE_H

#include "store/contents.h"
#include "store/file.h"

/* A back end's `commit`. A document without a file of its own takes the name it is first saved
 * under. */
bool save_file(OpenFile *file, const SaveRequest *request, SaveResult *result, Error *error);

/* The bytes that save_file() would write, for standard output. Free `encoded` whatever happens. */
bool save_encode(OpenFile *file, const SaveRequest *request, Encoded *encoded, Error *error);

/*
 * Writes what is not the document, such as an export, to the request's path, with the same checks
 * and backup. `siblings` may be NULL. Notices go to the file's document.
 */
bool save_other(OpenFile *file, const SaveRequest *request, const Contents *contents,
                const Buffer *siblings, SaveResult *result, Error *error);

/* Adds what a save in its own place is sure to be refused for, without encoding anything. */
void save_foresee_refusals(const OpenFile *file, Refusals *refusals);

#endif
