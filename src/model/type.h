/* The one table of tag types. Readers, writers and screens are driven by it. */
#ifndef NBEDIT_MODEL_TYPE_H
#define NBEDIT_MODEL_TYPE_H

#include "base/text.h"

/* The values are the ids in a file. */
typedef enum {
    TAG_END,
    TAG_BYTE,
    TAG_SHORT,
    TAG_INT,
    TAG_LONG,
    TAG_FLOAT,
    TAG_DOUBLE,
    TAG_BYTE_ARRAY,
    TAG_STRING,
    TAG_LIST,
    TAG_COMPOUND,
    TAG_INT_ARRAY,
    TAG_LONG_ARRAY,

    TAG_SEALED = 100, /* never in a file: a chunk that has not been inflated */

    /* The extended dialect of Alberto Molero's .NET library. */
    TAG_IMAGE_ARRAY = 237,
    TAG_ULONG_ARRAY,
    TAG_UINT_ARRAY,
    TAG_USHORT_ARRAY,
    TAG_SBYTE_ARRAY,
    TAG_DOUBLE_ARRAY,
    TAG_FLOAT_ARRAY,
    TAG_SLONG_ARRAY,
    TAG_TIMESPAN,
    TAG_DATETIME,
    TAG_SHORT_ARRAY,
    TAG_ULONG,
    TAG_UINT,
    TAG_USHORT,
    TAG_SBYTE,
    TAG_IMAGE,
    TAG_IP,
    TAG_MAC,

    TAG_TYPE_LIMIT = 256,
} TagType;

/* How a type's value is held. */
typedef enum {
    KIND_NONE,
    KIND_INTEGER,
    KIND_REAL,
    KIND_STRING,
    KIND_BLOB,  /* bytes that are not text: an image or an IP address */
    KIND_ARRAY, /* numbers, packed */
    KIND_LIST,  /* nameless children: a list, or an array of images */
    KIND_COMPOUND,
} TagKind;

typedef struct {
    const char *name;      /* as typed; NULL for an id that does not exist */
    const char *long_name; /* as in norbert and NBT's documentation */
    TagKind kind;
    TagType element; /* of an array */
    uint8_t width;   /* of a number, in bytes */
    char suffix;     /* SNBT's, after a number or at the start of an array */
    bool is_unsigned;
} TypeInfo;

extern const TypeInfo type_table[TAG_TYPE_LIMIT];

/* What a document's stored bytes mean. */
typedef struct {
    TextEncoding text;
    bool is_extended;      /* then a byte is unsigned */
    bool has_long_strings; /* past MAX_STRING_SIZE */
} Dialect;

static inline const TypeInfo *type_info(TagType type)
{
    return &type_table[type];
}

static inline bool type_is_extended(TagType type)
{
    return type >= TAG_IMAGE_ARRAY && type <= TAG_MAC;
}

static inline bool type_is_number(TagType type)
{
    return type_table[type].kind == KIND_INTEGER || type_table[type].kind == KIND_REAL;
}

static inline bool type_is_unsigned(TagType type, Dialect dialect)
{
    return type_table[type].is_unsigned || (type == TAG_BYTE && dialect.is_extended);
}

/* Also for ids that do not exist, which an empty list may hold. */
const char *type_name(TagType type);

/* By either name, in any case. The error suggests the nearest. */
bool type_find(Bytes name, TagType *type, Error *error);

#endif
