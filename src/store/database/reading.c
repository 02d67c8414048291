#include "store/database/reading.h"

#include "format/bedrock/digest_merge.h"
#include "format/leveldb/leveldb_log.h"

#include <stdio.h>
#include <stdlib.h>

void reading_put_state(Buffer *state, const char *name, Fingerprint fingerprint)
{
    buffer_printf(state, "%s %" PRIu64 " %08" PRIx32 " %08" PRIx32 "\n", name, fingerprint.size,
                  fingerprint.crc, fingerprint.adler);
}

static bool list(void *context, LevelDbFileVisitor *visit, void *visitor, Error *error)
{
    const Reading *reading = context;
    const LevelDbSource *source = &reading->files.source;
    const NewLog *log = &reading->imagined;
    return source->list(source->context, visit, visitor, error) &&
           (!log->name[0] || visit(visitor, log->name, error));
}

static bool read_file(void *context, const char *name, Buffer *out, Error *error)
{
    Reading *reading = context;
    const LevelDbSource *source = &reading->files.source;

    buffer_clear(out);
    if (strcmp(name, reading->imagined.name) == 0)
        buffer_put_bytes(out, buffer_bytes(&reading->imagined.bytes));
    else if (!source->read_file(source->context, name, out, error))
        return false;
    reading_put_state(&reading->state, name, fingerprint_of(buffer_bytes(out)));
    return buffer_ok(&reading->state, error);
}

static bool read_range(void *context, const char *name, uint64_t offset, size_t size, Buffer *out,
                       Error *error)
{
    const LevelDbSource *source = &((const Reading *)context)->files.source;
    return source->read_range(source->context, name, offset, size, out, error);
}

static bool read_files(Reading *reading, Error *error)
{
    leveldb_close(reading->db);
    buffer_clear(&reading->state);
    return leveldb_open(&(LevelDbSource){reading, list, read_file, read_range}, reading->size_limit,
                        &reading->db, error);
}

bool reading_open(DatabaseFiles files, size_t size_limit, Reading **reading, Error *error)
{
    Reading *made = calloc(1, sizeof *made);

    *reading = NULL;
    if (!made) {
        files.release(files.source.context);
        return FAIL_MEMORY(error);
    }
    made->files = files;
    made->size_limit = size_limit;
    if (!read_files(made, error)) {
        reading_close(made);
        return false;
    }
    *reading = made;
    return true;
}

void reading_close(Reading *reading)
{
    if (!reading)
        return;
    leveldb_close(reading->db);
    reading->files.release(reading->files.source.context);
    buffer_free(&reading->state);
    buffer_free(&reading->imagined.bytes);
    free(reading);
}

bool reading_make_log(const Reading *reading, const KeyChanges *changes, NewLog *log, Error *error)
{
    const size_t count = key_changes_count(changes);
    Buffer batch = {0};

    for (size_t i = 0; i < count; i++) {
        const KeyChange *change = key_changes_at(changes, i);
        const LevelDbChange step = {change->after.exists ? LEVELDB_PUT : LEVELDB_DELETE,
                                    change->key, change->after.bytes};
        BUFFER_PUSH(&batch, step);
    }
    snprintf(log->name, sizeof log->name, "%06" PRIu64 ".log",
             leveldb_next_file_number(reading->db));
    const bool ok = buffer_ok(&batch, error) &&
                    leveldb_log_encode(&log->bytes, leveldb_next_sequence(reading->db),
                                       BUFFER_ITEMS(&batch, LevelDbChange), count, error);
    buffer_free(&batch);
    return ok;
}

bool reading_imagine(Reading *reading, const KeyChanges *changes, Error *error)
{
    return key_changes_count(changes) == 0 ||
           (reading_make_log(reading, changes, &reading->imagined, error) &&
            read_files(reading, error));
}

bool reading_rebase(const Reading *reading, KeyChanges *changes, Error *error)
{
    Buffer expected = {0};

    buffer_put_bytes(&expected, buffer_bytes(&changes->list));
    bool ok = buffer_ok(&expected, error) && reading_look_up(reading, changes, error);
    for (size_t i = 0; ok && i < BUFFER_COUNT(&expected, KeyChange); i++)
        ok = digest_merge(key_changes_at(changes, i), BUFFER_ITEMS(&expected, KeyChange)[i].before,
                          &changes->arena, error);
    buffer_free(&expected);
    return ok;
}

bool reading_look_up(const Reading *reading, KeyChanges *changes, Error *error)
{
    LevelDbCursor *cursor = NULL;
    bool ok = leveldb_cursor_new(reading->db, &cursor, error);

    for (size_t i = 0; ok && i < key_changes_count(changes); i++) {
        KeyChange *change = key_changes_at(changes, i);
        ok = cursor_get_value(cursor, change->key, &changes->arena, &change->before, error);
    }
    leveldb_cursor_free(cursor);
    return ok;
}

static void release(void *reading)
{
    reading_close(reading);
}

DatabaseBase reading_as_base(Reading *reading)
{
    return (DatabaseBase){reading->db, bytes_hash(buffer_bytes(&reading->state), BYTES_HASH_SEED),
                          reading, release};
}
