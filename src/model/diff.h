/* Compares two documents by path, blind to key order and to how they are stored. */
#ifndef NBEDIT_MODEL_DIFF_H
#define NBEDIT_MODEL_DIFF_H

#include "model/document.h"

typedef struct {
    const Document *old;
    const Document *new;

    /* `before` is NULL for an addition and `after` for a removal. They last only for the call. */
    bool (*report)(const Place *before, const Place *after, void *context, Error *error);
    void *context;

    /* May be NULL. Gives the key that identifies the items of `list`, or NULL to go by content. */
    const char *(*identifying_key)(const Place *list);
} Diff;

/* The same for values that do not differ. */
uint64_t diff_hash_value(const Tag *tag, TextEncoding encoding);

bool diff_documents(const Diff *diff, Error *error);

#endif
