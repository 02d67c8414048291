/*
 * A node of a document: 32 bytes, held by value in its parent's array.
 *
 * A tag owns nothing. Names, strings and arrays point into the document's inflated bytes or its
 * arena. No two tags in a tree share children or array bytes, so tag_copy() is the only way to
 * duplicate one. Inside a document, change tags only through model/edit.h.
 */
#ifndef NBEDIT_MODEL_TAG_H
#define NBEDIT_MODEL_TAG_H

#include "base/arena.h"
#include "model/type.h"

enum {
    MAX_DEPTH = 2048, /* nested containers, counting the root */
    GAME_MAX_DEPTH = 512,
    MAX_STRING_SIZE = UINT16_MAX,
    MAX_COUNT = INT32_MAX,
    NUMBER_BITS = 26, /* of a stamp and an origin: what 32 bytes leave room for */
    LAST_STAMP = (1 << NUMBER_BITS) - 1,
    LAST_ORIGIN = LAST_STAMP,
};

typedef struct Tag Tag;
struct Tag {
    const uint8_t *name;
    union {
        int64_t integer; /* sign-extended unless the type is unsigned */
        uint64_t bits;   /* a real's IEEE 754 form, so that NaN payloads survive */
        uint8_t *data;   /* a string, a blob, a big-endian array, or a sealed tag's stored bytes */
        Tag *items;      /* only through tag_items() */
    };
    uint32_t count; /* of items, array elements or bytes */
    uint16_t name_size;
    uint8_t type;
    uint8_t item_type; /* of a list, also an empty one */

    unsigned stamp : NUMBER_BITS; /* the transaction that last changed this or anything in it */
    bool is_new : 1;              /* put here whole by that transaction */
    bool is_boolean : 1;          /* was written true or false */
    bool is_loose : 1; /* a number that was written without a suffix, in a filter or a draft */
    /* The screen's, kept here so that they travel with the tag. Not data, and never undone. */
    bool is_unfolded : 1;
    bool is_marked : 1;
    bool is_hidden : 1;
    bool is_damaged : 1;

    unsigned capacity_log2 : 5; /* of a container that has grown; 0 when it is exactly full */
    unsigned origin
        : NUMBER_BITS; /* lets a kind of document follow a tag through edits; 0 for none */
};

static inline TagKind tag_kind(const Tag *tag)
{
    return type_table[tag->type].kind;
}

/* Whether `items` is in use. */
static inline bool tag_has_items(const Tag *tag)
{
    return tag_kind(tag) >= KIND_LIST;
}

/* For a tag that has items. See model/lazy.h. */
static inline bool tag_is_lazy(const Tag *tag)
{
    return (uintptr_t)tag->data & 1;
}

Tag *tag_build_items(const Tag *tag);

/* The children of a tag that has items, side by side. Safe to call from several threads. */
static inline Tag *tag_items(const Tag *tag)
{
    return __builtin_expect(tag_is_lazy(tag), false) ? tag_build_items(tag) : tag->items;
}

static inline Tag *tag_item(const Tag *tag, size_t index)
{
    return &tag_items(tag)[index];
}

/* For a tag that is being built. `items` is borrowed. */
static inline void tag_set_items(Tag *tag, Tag *items)
{
    tag->items = items;
}

/* Whether it is reached by index: a list or an array. */
static inline bool tag_is_sequence(const Tag *tag)
{
    return tag_kind(tag) == KIND_LIST || tag_kind(tag) == KIND_ARRAY;
}

static inline Bytes tag_name(const Tag *tag)
{
    return (Bytes){tag->name, tag->name_size};
}

/* `name` is borrowed, and at most MAX_STRING_SIZE long. */
static inline void tag_set_name(Tag *tag, Bytes name)
{
    tag->name = name.data;
    tag->name_size = (uint16_t)name.size;
}

/* An edit refuses to end once stamps have run out. */
static inline void tag_set_stamp(Tag *tag, uint32_t stamp)
{
    tag->stamp = stamp & LAST_STAMP;
}

/* At most LAST_ORIGIN. */
static inline void tag_set_origin(Tag *tag, uint32_t origin)
{
    tag->origin = origin & LAST_ORIGIN;
}

/* The type of a list's items or an array's elements. */
static inline TagType tag_element_type(const Tag *tag)
{
    return tag->type == TAG_LIST ? (TagType)tag->item_type : type_table[tag->type].element;
}

/* The bytes that one of `count` takes. */
static inline size_t tag_stride(const Tag *tag)
{
    if (tag_kind(tag) == KIND_ARRAY)
        return type_info(tag_element_type(tag))->width;
    return tag_has_items(tag) ? sizeof(Tag) : 1;
}

/* Of a string, blob, array or sealed tag. */
static inline Bytes tag_bytes(const Tag *tag)
{
    return (Bytes){tag->data, tag->count * tag_stride(tag)};
}

/* A number from the low bytes of `bits`. */
static inline Tag tag_from_bits(TagType type, uint64_t bits)
{
    const TypeInfo *info = type_info(type);
    Tag tag = {.type = (uint8_t)type, .integer = sign_extend(bits, info->width)};
    if (info->width < 8 && (info->is_unsigned || info->kind == KIND_REAL))
        tag.bits &= (UINT64_C(1) << (8 * info->width)) - 1;
    return tag;
}

static inline Tag tag_int(int64_t value)
{
    return (Tag){.type = TAG_INT, .integer = value};
}

Tag tag_from_real(TagType type, double value);

/* The value of any number. */
double tag_real(const Tag *tag);

/* A copy of a list's item or an array's element. */
Tag tag_element(const Tag *sequence, uint32_t index);

/* The last child of that name, which is the one the game reads. NULL unless `tag` is a compound. */
Tag *tag_child(const Tag *tag, Bytes name);

/* Follows ASCII keys parted by dots; NULL when `tag` is, or a key is missing. */
Tag *tag_lookup(const Tag *tag, const char *keys);

/* The same, but NULL also if it is of another type. */
static inline Tag *tag_lookup_as(const Tag *tag, const char *keys, TagType type)
{
    Tag *found = tag_lookup(tag, keys);
    return found && found->type == type ? found : NULL;
}

/* The value inside {"": value}, which is how a mixed list holds what is not a compound. */
Tag *tag_unwrap(const Tag *item);

/* In a mixed list. So does a compound that would itself be taken for a wrapper. */
bool tag_needs_wrapper(const Tag *value);

/* These allocate from `arena`. */
bool tag_wrap(Arena *arena, Tag *value, Error *error);
bool tag_wrap_if_mixed(Arena *arena, Tag *items, size_t count, Error *error);
bool tag_make_bytes(Arena *arena, TagType type, Bytes bytes, Tag *tag, Error *error);
bool tag_copy_name(Arena *arena, Tag *tag, Bytes name, Error *error);

/* Copies `count` tags into a compound, list or array. Those of a sequence must be of one type. */
bool tag_make_container(Arena *arena, TagType type, const Tag *items, size_t count, Tag *tag,
                        Error *error);

/* A deep copy with its text converted, and without history or screen state. */
bool tag_copy(Arena *arena, const Tag *source, TextEncoding from, TextEncoding to, Tag *copy,
              Error *error);

/* Whether two values would be written as the same bytes. Their own names do not count. */
bool tag_identical(const Tag *a, const Tag *b);

/* Sets is_shadowed[i] for each entry of a compound that a later one of the same name overrides. */
bool tag_find_shadowed(const Tag *compound, bool *is_shadowed, Error *error);

/* Whether taking the wrappers off a list's items leaves values of several types. */
bool tag_is_mixed_list(const Tag *list);

/* What a subtree holds, its top included. An array is one tag. */
typedef struct {
    uint64_t tags;
    uint32_t depth; /* nested containers */
    uint32_t longest_string;
    bool has_extended;
} TagSurvey;

TagSurvey tag_survey(const Tag *tag);

#endif
