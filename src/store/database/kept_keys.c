#include "store/database/kept_keys.h"

#include "format/nbt/nbt.h"
#include "store/backup/record.h"

#include <stdio.h>

enum { KEPT_KEYS_VERSION = 1 };
#define ROOT_NAME "nbedit keys"

static void put_value(Buffer *out, const char *name, KeyValue value)
{
    if (value.exists)
        record_put_bytes(out, name, value.bytes);
}

bool kept_keys_write(Buffer *out, const KeyChanges *changes, KeptPurpose purpose, Error *error)
{
    record_begin(out, ROOT_NAME);
    record_put_int(out, "version", KEPT_KEYS_VERSION);
    record_begin(out, "keys");
    for (size_t i = 0; i < key_changes_count(changes); i++) {
        const KeyChange *change = key_changes_at(changes, i);
        char number[24];
        snprintf(number, sizeof number, "%zu", i);
        record_begin(out, number);
        record_put_bytes(out, "key", change->key);
        put_value(out, "value", purpose == KEEP_BACKUP ? change->before : change->after);
        if (purpose == KEEP_BACKUP)
            put_value(out, "replacement", change->after);
        record_end(out);
    }
    record_end(out);
    record_end(out);
    return buffer_ok(out, error);
}

static KeyValue read_value(const Tag *entry, const char *name)
{
    const Tag *field = record_field(entry, name, TAG_BYTE_ARRAY);
    return field ? (KeyValue){tag_bytes(field), true} : (KeyValue){0};
}

static bool read_entries(const Tag *root, KeyChanges *changes, Error *error)
{
    const Tag *keys = record_field(root, "keys", TAG_COMPOUND);
    if (!keys)
        return FAIL(error, "it is damaged");

    for (uint32_t i = 0; i < keys->count; i++) {
        const Tag *entry = tag_item(keys, i);
        const KeyValue key = read_value(entry, "key");
        if (!key.exists)
            return FAIL(error, "it is damaged");
        const KeyChange change = {key.bytes, read_value(entry, "replacement"),
                                  read_value(entry, "value")};
        if (!key_changes_add(changes, change, error))
            return false;
    }
    return true;
}

bool kept_keys_read(Bytes bytes, KeyChanges *changes, Error *error)
{
    Arena arena = {0};
    Tag root;
    size_t used = 0;
    const bool ok = nbt_read_compound(&arena, bytes, &root, &used, error) &&
                    record_check_version(&root, ROOT_NAME, KEPT_KEYS_VERSION, error) &&
                    read_entries(&root, changes, error);
    arena_free(&arena);
    return ok;
}
