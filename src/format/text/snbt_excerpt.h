/* The text of one container of an SNBT file, to be edited by hand and put back. */
#ifndef NBEDIT_FORMAT_TEXT_SNBT_EXCERPT_H
#define NBEDIT_FORMAT_TEXT_SNBT_EXCERPT_H

#include "model/edit.h"

/* Zero is none. */
typedef struct {
    Buffer file; /* with the edits so far */
    size_t start;
    size_t end;
    bool is_ftb;
} Excerpt;

/* Leaves it as none unless the place has such a text. Else `draft` gets that, with its margin. */
bool excerpt_take(Excerpt *excerpt, Document *document, const Place *place, Buffer *draft,
                  Error *error);

/* For an edit that has assigned what `draft` reads as: keeps its comments and layout too. */
bool excerpt_put_back(const Excerpt *excerpt, Edit *edit, Bytes draft, Error *error);

#endif
