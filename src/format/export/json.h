/* Plain JSON, for jq. Types are dropped, so it cannot be read back. */
#ifndef NBEDIT_FORMAT_EXPORT_JSON_H
#define NBEDIT_FORMAT_EXPORT_JSON_H

#include "model/tag.h"

/* Longs keep every digit. NaN and the infinities become strings, bytes that are not text U+FFFD. */
void json_print(Buffer *out, const Tag *tag, Dialect dialect);

#endif
