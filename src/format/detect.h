/* Reads a file of any format, telling which from its content. */
#ifndef NBEDIT_FORMAT_DETECT_H
#define NBEDIT_FORMAT_DETECT_H

#include "format/format.h"

/* Takes over the memory of `file`, even on failure. The caller frees `*document`. */
bool detect_and_read(Buffer *file, const ReadOptions *options, Document **document, Error *error);

/* The same, for a document that does not outlive `file`. */
bool detect_and_borrow(Bytes file, const ReadOptions *options, Document **document, Error *error);

#endif
