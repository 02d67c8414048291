/* What becomes of some keys of a database. Saves, backups and recovery files are all such lists. */
#ifndef NBEDIT_FORMAT_BEDROCK_KEY_CHANGES_H
#define NBEDIT_FORMAT_BEDROCK_KEY_CHANGES_H

#include "base/arena.h"
#include "base/buffer.h"

/* Zero is that of a key that does not exist, which is not the same as an empty value. */
typedef struct {
    Bytes bytes;
    bool exists;
} KeyValue;

typedef struct {
    Bytes key;
    KeyValue before;
    KeyValue after;
} KeyChange;

/* Zero is empty. */
typedef struct {
    Buffer list; /* of KeyChange */
    Arena arena; /* holds their bytes */
} KeyChanges;

static inline bool key_value_equal(KeyValue a, KeyValue b)
{
    return a.exists == b.exists && bytes_equal(a.bytes, b.bytes);
}

static inline size_t key_changes_count(const KeyChanges *changes)
{
    return BUFFER_COUNT(&changes->list, KeyChange);
}

static inline KeyChange *key_changes_at(const KeyChanges *changes, size_t index)
{
    return &BUFFER_ITEMS(&changes->list, KeyChange)[index];
}

/* Makes `*bytes` a copy of itself in `arena`. */
bool keep_bytes(Arena *arena, Bytes *bytes, Error *error);

/* Copies the key and the values. */
bool key_changes_add(KeyChanges *changes, KeyChange change, Error *error);

void key_changes_sort(KeyChanges *changes);

/* In a sorted list; NULL if the key is not there. */
KeyChange *key_changes_find(const KeyChanges *changes, Bytes key);

/* Takes out those that leave their key as it was. */
void key_changes_drop_idle(KeyChanges *changes);

void key_changes_free(KeyChanges *changes);

#endif
