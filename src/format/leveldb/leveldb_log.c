#include "format/leveldb/leveldb_log.h"

#include "format/leveldb/leveldb_record.h"

#include <stdlib.h>

enum { COUNT_AT = 8, BATCH_HEADER_SIZE = 12 };

static bool check_sequences(uint64_t first, uint64_t count, Error *error)
{
    return (first <= LEVELDB_LAST_SEQUENCE && count <= LEVELDB_LAST_SEQUENCE - first + 1) ||
           FAIL(error, "a batch's sequence numbers are too large");
}

/* LevelDB reads counts and lengths as 32 bits. */
static bool check_fits(uint64_t size, Error *error)
{
    return size <= UINT32_MAX || FAIL_AS(error, ERROR_LIMIT, "too much for one LevelDB batch");
}

bool leveldb_log_encode(Buffer *out, uint64_t sequence, const LevelDbChange *changes, size_t count,
                        Error *error)
{
    Buffer batch = {0};

    buffer_clear(out);
    if (!check_fits(count, error) || !check_sequences(sequence, count, error))
        return false;
    buffer_put_little(&batch, 8, sequence);
    buffer_put_little(&batch, 4, count);
    for (size_t i = 0; i < count; i++) {
        buffer_put(&batch, (int)changes[i].action);
        leveldb_put_string(&batch, changes[i].key);
        if (changes[i].action == LEVELDB_PUT)
            leveldb_put_string(&batch, changes[i].value);
    }
    const bool ok = buffer_ok(&batch, error) && check_fits(batch.size, error);
    if (ok)
        leveldb_record_put(out, buffer_bytes(&batch));
    buffer_free(&batch);
    return ok && buffer_ok(out, error);
}

static bool take_operations(Buffer *entries, Bytes rest, uint64_t sequence, uint64_t count,
                            Error *error)
{
    for (uint64_t i = 0; i < count; i++) {
        const int action = bytes_at(rest, 0);
        if (action != LEVELDB_PUT && action != LEVELDB_DELETE)
            return FAIL(error, "a batch has a missing or unknown operation");
        LevelDbEntry entry = {.stamp = leveldb_stamp(sequence + i, (LevelDbAction)action)};
        rest = bytes_from(rest, 1);
        if (!leveldb_take_string(&rest, &entry.key) ||
            (action == LEVELDB_PUT && !leveldb_take_string(&rest, &entry.value)))
            return FAIL(error, "a batch is cut short");
        BUFFER_PUSH(entries, entry);
    }
    return buffer_ok(entries, error) &&
           (rest.size == 0 || FAIL(error, "a batch holds more than it counts"));
}

/* Adds all of it or none. */
static bool add_batch(LevelDbLogs *logs, Bytes record, Error *error)
{
    if (record.size < BATCH_HEADER_SIZE)
        return FAIL(error, "a batch is cut short");
    const uint64_t sequence = load_little(record.data, 8);
    const uint64_t count = load_little(record.data + COUNT_AT, 4);
    const size_t size_before = logs->entries.size;
    Bytes operations = bytes_from(record, BATCH_HEADER_SIZE);

    if (!check_sequences(sequence, count, error))
        return false;
    operations.data = arena_copy(&logs->arena, operations);
    if (!operations.data)
        return FAIL_MEMORY(error);
    if (!take_operations(&logs->entries, operations, sequence, count, error)) {
        logs->entries.size = size_before;
        return false;
    }
    if (sequence + count > logs->last_sequence)
        logs->last_sequence = sequence + count - 1;
    return true;
}

bool leveldb_logs_add(LevelDbLogs *logs, const char *name, Bytes file, Error *error)
{
    LevelDbRecords records = {name, file};
    bool ok = true;

    while (ok) {
        const LevelDbRecordStep step = leveldb_record_next(&records, error);
        if (step == LEVELDB_RECORD_END)
            break;
        if (step == LEVELDB_RECORD_READ) {
            if (add_batch(logs, buffer_bytes(&records.record), error))
                continue;
            leveldb_fail_at(error, name, records.record_offset);
        }
        ok = leveldb_is_damage(error);
        if (ok && !logs->is_damaged) {
            logs->is_damaged = true;
            logs->damage = *error;
        }
    }
    buffer_free(&records.record);
    return ok;
}

static int compare_entries(const void *a, const void *b)
{
    return leveldb_entry_compare(a, b);
}

void leveldb_logs_sort(LevelDbLogs *logs)
{
    if (logs->entries.size > 0)
        qsort(logs->entries.data, BUFFER_COUNT(&logs->entries, LevelDbEntry), sizeof(LevelDbEntry),
              compare_entries);
}

void leveldb_logs_free(LevelDbLogs *logs)
{
    arena_free(&logs->arena);
    buffer_free(&logs->entries);
}
