/* SNBT files. A save changes only the text of what was edited. */
#ifndef NBEDIT_FORMAT_TEXT_SNBT_FILE_H
#define NBEDIT_FORMAT_TEXT_SNBT_FILE_H

#include "format/codec.h"
#include "format/text/snbt_source.h"

FormatReader snbt_file_read;
FormatWriter snbt_file_write;

/*
 * Puts the document's source text, with its edits, in `text`, and reads that back. It stays empty
 * if there is none, or it would not read back right. The caller frees `read_back` in any case.
 */
bool snbt_file_splice(Document *document, Buffer *text, SnbtSourceText *read_back, Error *error);

#endif
