/* Numbers and blobs as people write them, without SNBT's suffixes: 5, 0.1, 192.0.2.1, 01:30:00. */
#ifndef NBEDIT_MODEL_SCALAR_H
#define NBEDIT_MODEL_SCALAR_H

#include "model/tag.h"

/* An image is spelled in hex, and a NaN other than Java's as NaN:0x7ff8000000000001. */
void scalar_put(Buffer *out, const Tag *tag, Dialect dialect);

/* The reverse. Numbers may also be hex, binary, true or false. */
bool scalar_parse(Arena *arena, TagType type, Bytes text, Dialect dialect, Tag *tag, Error *error);

/* Whether scalar_put() gives a plain, finite number. */
bool scalar_is_plain_number(const Tag *tag);

/* Whether it is a NaN whose bits the word "NaN" would lose. */
bool scalar_is_unusual_nan(const Tag *tag);

/* Reads NaN and the infinities in any of their spellings. */
bool scalar_parse_nonfinite(TagType type, Bytes text, Tag *tag);

#endif
