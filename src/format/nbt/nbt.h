/* Binary NBT, in all three encodings. */
#ifndef NBEDIT_FORMAT_NBT_NBT_H
#define NBEDIT_FORMAT_NBT_NBT_H

#include "format/codec.h"

enum { BEDROCK_HEADER_SIZE = 8 };

/* With its NUL. */
#define ENTITIES_SIGNATURE "ENT"

/*
 * Some tools write a count for a list of TAG_End. Such a list is empty, and its origin holds that.
 */
static inline bool nbt_list_counts_nothing(const Tag *list)
{
    return list->is_loose && list->type == TAG_LIST && list->count == 0 &&
           list->item_type == TAG_END;
}

/* The origin of a compound among roots of several types, which only looks like a wrapper. */
enum { NBT_COMPOUND_ROOT = 1 };

/* The value that an item of a document's list of roots stands for, if that is not the item. */
static inline const Tag *nbt_unwrap_root(const Document *document, const Tag *root)
{
    return document->storage->has_mixed_roots && root->origin != NBT_COMPOUND_ROOT
               ? tag_unwrap(root)
               : NULL;
}

FormatReader nbt_read;
FormatWriter nbt_write;
CopyChecker nbt_check_copy;

/* Reads the one big-endian compound that `input` starts with, as the game reads a chunk. */
bool nbt_read_compound(Arena *arena, Bytes input, Tag *root, size_t *used, Error *error);

/* Appends `root` big-endian under its name, leaving its text as it is. */
bool nbt_write_root(Buffer *out, const Tag *root, Error *error);

/* The same, little-endian. */
bool nbt_write_little_root(Buffer *out, const Tag *root, Error *error);

/* The bytes that a value takes without its type and name, in either byte order. */
uint64_t nbt_payload_size(const Tag *tag);

/* The same with those, as an entry of a compound. */
static inline uint64_t nbt_entry_size(const Tag *tag)
{
    return 3 + (uint64_t)tag->name_size + nbt_payload_size(tag);
}

/* How strings are encoded in a file of that form. */
static inline TextEncoding nbt_text_encoding(Encoding encoding, bool is_extended)
{
    return encoding == ENCODING_BIG && !is_extended ? TEXT_JAVA : TEXT_UTF8;
}

/* Whether a number of that type is a varint in the varint encoding. */
static inline bool nbt_is_varint(TagType type)
{
    return type == TAG_INT || type == TAG_LONG;
}

#endif
