/*
 * Parses one root of binary NBT in a known encoding. Strings and big-endian arrays are borrowed,
 * and the compounds in a long list are checked but left lazy.
 */
#ifndef NBEDIT_FORMAT_NBT_NBT_PARSE_H
#define NBEDIT_FORMAT_NBT_NBT_PARSE_H

#include "format/storage.h"
#include "model/lazy.h"
#include "model/place.h"

typedef struct {
    const uint8_t *at;
    const uint8_t *end;
    Bytes input;
    NbtStorage form;
    Arena *arena;
    Buffer pending;     /* of Tag: the entries of the compounds still open */
    size_t item_budget; /* every list item takes a byte, so lists cannot promise more than this */
    bool builds_all;
    bool saw_extended;
    Error *error;
} NbtParser;

NbtParser nbt_parser_start(Arena *arena, Bytes input, size_t offset, NbtStorage form, Error *error);
void nbt_parser_free(NbtParser *parser);

static inline size_t nbt_parser_offset(const NbtParser *parser)
{
    return parser->input.size - (size_t)(parser->end - parser->at);
}

/*
 * The error gives the byte offset and the tag's path. `root` then holds all that came before the
 * damage, or is of type TAG_END.
 */
bool nbt_parse_root(NbtParser *parser, Tag *root);

/* What builds the lazy compounds of that encoding; NULL for one that has none. */
LazyBuilder *nbt_lazy_builder(Encoding encoding);

#endif
