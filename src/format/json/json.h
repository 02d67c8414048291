/* JSON: with types in prismarine-nbt's shape, or plain. nbedit-formats(5) has both. */
#ifndef NBEDIT_FORMAT_JSON_JSON_H
#define NBEDIT_FORMAT_JSON_JSON_H

#include "format/codec.h"

/* Bytes that are not text become U+FFFD. */
void json_put_string(Buffer *out, Bytes text, TextEncoding encoding);

/* Whether json_put_string() keeps all of it. */
bool json_can_hold(Bytes text, TextEncoding encoding);

/* A new line, indented that many steps. */
void json_start_line(Buffer *out, size_t level);

/* Whether decoded text is JSON, which would also read as SNBT. */
bool json_detect(Bytes text);

/* Gives a tree as SNBT_JSON describes it, in UTF-8. */
bool json_parse(Arena *arena, Bytes text, Tag *json, Error *error);

/* Of such a tree: a number, as opposed to a string. */
static inline bool json_is_number(const Tag *json)
{
    return json->type == TAG_STRING && json->is_loose;
}

/* Makes a value from it with the types of `like`, which may be NULL, where that has them. */
bool json_make_like(Arena *arena, const Tag *json, const Tag *like, Dialect dialect, Tag *value,
                    Error *error);

/* Whether text that is not decoded yet is typed JSON. */
bool typed_json_detect(Bytes input);

/* prismarine-nbt's, or our own for a type that it lacks; NULL for an id that is no type. */
const char *typed_json_type_name(TagType type);

void typed_json_put(Buffer *out, const Tag *tag, TextEncoding encoding);

FormatReader typed_json_read;
FormatWriter typed_json_write;

#endif
