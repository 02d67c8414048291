#include "format/bedrock/key_changes.h"

#include <stdlib.h>

bool keep_bytes(Arena *arena, Bytes *bytes, Error *error)
{
    if (bytes->size == 0)
        return true;
    bytes->data = arena_copy(arena, *bytes);
    return bytes->data || FAIL_MEMORY(error);
}

bool key_changes_add(KeyChanges *changes, KeyChange change, Error *error)
{
    if (!keep_bytes(&changes->arena, &change.key, error) ||
        !keep_bytes(&changes->arena, &change.before.bytes, error) ||
        !keep_bytes(&changes->arena, &change.after.bytes, error))
        return false;
    BUFFER_PUSH(&changes->list, change);
    return buffer_ok(&changes->list, error);
}

static int compare_keys(const void *left, const void *right)
{
    return bytes_compare(((const KeyChange *)left)->key, ((const KeyChange *)right)->key);
}

void key_changes_sort(KeyChanges *changes)
{
    if (changes->list.size > 0)
        qsort(changes->list.data, key_changes_count(changes), sizeof(KeyChange), compare_keys);
}

KeyChange *key_changes_find(const KeyChanges *changes, Bytes key)
{
    if (changes->list.size == 0)
        return NULL;
    return bsearch(&(KeyChange){.key = key}, changes->list.data, key_changes_count(changes),
                   sizeof(KeyChange), compare_keys);
}

void key_changes_drop_idle(KeyChanges *changes)
{
    size_t kept = 0;
    for (size_t i = 0; i < key_changes_count(changes); i++) {
        const KeyChange change = *key_changes_at(changes, i);
        if (!key_value_equal(change.before, change.after))
            *key_changes_at(changes, kept++) = change;
    }
    changes->list.size = kept * sizeof(KeyChange);
}

void key_changes_free(KeyChanges *changes)
{
    buffer_free(&changes->list);
    arena_free(&changes->arena);
    *changes = (KeyChanges){0};
}
