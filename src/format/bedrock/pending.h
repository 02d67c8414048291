/* Which keys a database's document changes. */
#ifndef NBEDIT_FORMAT_BEDROCK_PENDING_H
#define NBEDIT_FORMAT_BEDROCK_PENDING_H

#include "format/bedrock/database.h"

/* Both are sorted. Zero is empty. */
typedef struct {
    KeyChanges from_base;
    KeyChanges unsaved; /* from what the last save left */
} Pending;

/* For a document that has been settled. Free `pending` whatever happens. */
bool pending_find(const Document *document, Pending *pending, Error *error);

/* For when `unsaved` is on disk. It cannot fail. */
void pending_mark_saved(const Document *document, Pending *pending);

void pending_free(Pending *pending);

#endif
