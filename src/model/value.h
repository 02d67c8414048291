/* Values as a person types and reads them: SNBT, with the obvious left out. */
#ifndef NBEDIT_MODEL_VALUE_H
#define NBEDIT_MODEL_VALUE_H

#include "model/tag.h"

/*
 * Reads `text` as a value that goes where `like` is, or anywhere if that is NULL. Without a suffix
 * it takes that type or fails; a string needs no quotes.
 */
bool value_parse(Arena *arena, Bytes text, const Tag *like, Dialect dialect, Tag *value,
                 Error *error);

/*
 * For a draft that was read with no types to go by: gives its loose numbers the types of those in
 * `old`, which may be NULL, that they replace. Items are paired only if a list kept its length.
 */
bool value_settle(Arena *arena, Tag *value, const Tag *old, Dialect dialect, Error *error);

/* Converts to another type, or fails if the value would wrap or be cut. */
bool value_convert(Arena *arena, const Tag *value, TagType type, Dialect dialect, Tag *converted,
                   Error *error);

/* One line without quotes or suffixes; a container is compact SNBT. Controls stay escaped. */
void value_put_raw(Buffer *out, const Tag *value, Dialect dialect);

/* For listings: a short value in full, else its start. Containers give their size. */
void value_put_brief(Buffer *out, const Tag *value, Dialect dialect);

#endif
