/* What LevelDB's files have in common: varints, strings, and versions of a key. */
#ifndef NBEDIT_FORMAT_LEVELDB_LEVELDB_CODING_H
#define NBEDIT_FORMAT_LEVELDB_LEVELDB_CODING_H

#include "base/buffer.h"

#include <inttypes.h>

#define LEVELDB_LAST_SEQUENCE ((UINT64_C(1) << 56) - 1)

enum { LEVELDB_STAMP_SIZE = 8 };

/* The values are those stored. */
typedef enum { LEVELDB_DELETE, LEVELDB_PUT } LevelDbAction;

/* One version of a key. Of several, the one with the highest stamp counts. */
typedef struct {
    Bytes key;
    Bytes value;
    uint64_t stamp;
} LevelDbEntry;

static inline uint64_t leveldb_stamp(uint64_t sequence, LevelDbAction action)
{
    return sequence << 8 | action;
}

static inline bool leveldb_is_put(const LevelDbEntry *entry)
{
    return (entry->stamp & 0xff) == LEVELDB_PUT;
}

/* The order in a table: keys ascending, and the newest version of each first. */
static inline int leveldb_entry_compare(const LevelDbEntry *a, const LevelDbEntry *b)
{
    const int order = bytes_compare(a->key, b->key);
    return order ? order : (a->stamp < b->stamp) - (a->stamp > b->stamp);
}

/* The index of the first of sorted `entries` whose key is not below `key`, or `count`. */
static inline size_t leveldb_entry_search(const LevelDbEntry *entries, size_t count, Bytes key)
{
    size_t low = 0;
    while (low < count) {
        const size_t middle = low + (count - low) / 2;
        if (bytes_compare(entries[middle].key, key) < 0)
            low = middle + 1;
        else
            count = middle;
    }
    return low;
}

/* Each of these moves `rest` past what it takes, and is false if that is not all there. */
static inline bool leveldb_take_varint(Bytes *rest, uint64_t *value)
{
    *value = 0;
    for (size_t i = 0; i < rest->size && i < 10; i++) {
        const uint8_t byte = rest->data[i];
        *value |= (uint64_t)(byte & 0x7f) << (7 * i);
        if (byte < 0x80) {
            *rest = bytes_from(*rest, i + 1);
            return i < 9 || byte <= 1;
        }
    }
    return false;
}

static inline bool leveldb_take_bytes(Bytes *rest, uint64_t size, Bytes *bytes)
{
    if (size > rest->size)
        return false;
    *bytes = bytes_slice(*rest, 0, (size_t)size);
    *rest = bytes_from(*rest, (size_t)size);
    return true;
}

static inline bool leveldb_take_string(Bytes *rest, Bytes *string)
{
    uint64_t size = 0;
    return leveldb_take_varint(rest, &size) && leveldb_take_bytes(rest, size, string);
}

static inline void leveldb_put_string(Buffer *out, Bytes string)
{
    buffer_put_varint(out, string.size);
    buffer_put_bytes(out, string);
}

/* Whether a failure says something about the file, and not about this run of the program. */
static inline bool leveldb_is_damage(const Error *error)
{
    return error->kind != ERROR_MEMORY && error->kind != ERROR_STOPPED;
}

/* Puts the place in front of the message. Always false. */
static inline bool leveldb_fail_at(Error *error, const char *name, uint64_t offset)
{
    error->offset = (size_t)MIN(offset, (uint64_t)SIZE_MAX);
    return FAIL_WITHIN(error, "%s, at byte %" PRIu64, name, offset);
}

#endif
