/*
 * The text that a document was read from, so that a save can change only what was edited. Each
 * tag's origin says where it stood in that text, in a way that is up to the format.
 */
#ifndef NBEDIT_FORMAT_TEXT_SOURCE_TEXT_H
#define NBEDIT_FORMAT_TEXT_SOURCE_TEXT_H

#include "format/codec.h"
#include "model/edit.h"

/* Takes over the memory of `text`. A text with more than LAST_ORIGIN places is not kept. */
bool source_text_keep(Document *document, Buffer *text, size_t places, Error *error);

/* Empty unless it is in that format. */
Bytes source_text_of(const Document *document, Format format);

/* Makes `text`, which reads as `root`, the source of a document that now holds the same tags. */
bool source_text_replace(Edit *edit, Bytes text, const Tag *root, Error *error);

/* Whether a text that reads as `root` would do as the document's own. */
bool source_text_is_right(Document *document, const Tag *root);

#endif
