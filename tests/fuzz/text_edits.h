/* Edits of a text document that follow from its own bytes, and plain JSON put over a tag. */
#ifndef NBEDIT_TESTS_FUZZ_TEXT_EDITS_H
#define NBEDIT_TESTS_FUZZ_TEXT_EDITS_H

#include "model/document.h"

/* Aborts if the source text cannot take them. */
void fuzz_edit_text(Document *document, Bytes input);

/* Whether it was JSON that fits `like`. */
bool fuzz_plain_json(const Tag *like, Bytes input);

#endif
