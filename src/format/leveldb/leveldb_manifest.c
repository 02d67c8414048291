#include "format/leveldb/leveldb_manifest.h"

#include "format/leveldb/leveldb_coding.h"
#include "format/leveldb/leveldb_record.h"

#include <stdlib.h>

enum {
    LEVEL_COUNT = 7,
    NEEDED_FIELDS =
        1 << MANIFEST_LOG_NUMBER | 1 << MANIFEST_NEXT_FILE | 1 << MANIFEST_LAST_SEQUENCE,
};

/* A table added or removed. Sorting these settles a long history without a search for each. */
typedef struct {
    LevelDbListing table;
    size_t record_offset;
    bool is_added;
} Event;

typedef struct {
    LevelDbManifest *manifest;
    LevelDbRecords records;
    Buffer events;
    unsigned fields_seen;
} Reader;

static bool take_key(Bytes *rest, Bytes *key)
{
    if (!leveldb_take_string(rest, key) || key->size < LEVELDB_STAMP_SIZE)
        return false;
    key->size -= LEVELDB_STAMP_SIZE;
    return true;
}

static bool take_event(Reader *reader, Bytes *rest, ManifestField field, Error *error)
{
    Event event = {.record_offset = reader->records.record_offset,
                   .is_added = field == MANIFEST_TABLE_ADDED};
    LevelDbListing *table = &event.table;
    uint64_t level = 0;

    if (!leveldb_take_varint(rest, &level) || level >= LEVEL_COUNT ||
        !leveldb_take_varint(rest, &table->number))
        return FAIL(error, "a table's level or number is damaged");
    table->level = (int)level;
    if (event.is_added) {
        if (!leveldb_take_varint(rest, &table->size) || !take_key(rest, &table->first) ||
            !take_key(rest, &table->last) || bytes_compare(table->first, table->last) > 0)
            return FAIL(error, "a table's range of keys is damaged");
        table->first.data = arena_copy(&reader->manifest->arena, table->first);
        table->last.data = arena_copy(&reader->manifest->arena, table->last);
        if (!table->first.data || !table->last.data)
            return FAIL_MEMORY(error);
    }
    BUFFER_PUSH(&reader->events, event);
    return buffer_ok(&reader->events, error);
}

/* The bound leaves room to count on from it. */
static bool take_counter(Bytes *rest, uint64_t *counter, Error *error)
{
    return (leveldb_take_varint(rest, counter) && *counter <= INT64_MAX) ||
           FAIL(error, "a number is damaged");
}

static bool take_field(Reader *reader, Bytes *rest, Error *error)
{
    LevelDbManifest *manifest = reader->manifest;
    uint64_t field = 0;
    uint64_t level = 0;
    Bytes text = {0};

    if (!take_counter(rest, &field, error))
        return false;
    if (field <= MANIFEST_PREVIOUS_LOG)
        reader->fields_seen |= 1U << field;
    switch (field) {
    case MANIFEST_COMPARATOR:
        return (leveldb_take_string(rest, &text) &&
                bytes_are(text, "leveldb.BytewiseComparator")) ||
               FAIL(error, "keys are in an unknown order, \"%.*s\"", BYTES_ARGS(text));
    case MANIFEST_LOG_NUMBER:
        return take_counter(rest, &manifest->log_number, error);
    case MANIFEST_NEXT_FILE:
        return take_counter(rest, &manifest->next_file, error);
    case MANIFEST_LAST_SEQUENCE:
        return take_counter(rest, &manifest->last_sequence, error);
    case MANIFEST_PREVIOUS_LOG:
        return take_counter(rest, &manifest->previous_log, error);
    case MANIFEST_COMPACTION_POINT:
        return (leveldb_take_varint(rest, &level) && leveldb_take_string(rest, &text)) ||
               FAIL(error, "a field is cut short");
    case MANIFEST_TABLE_REMOVED:
    case MANIFEST_TABLE_ADDED:
        return take_event(reader, rest, (ManifestField)field, error);
    default:
        return FAIL(error, "unknown field %" PRIu64, field);
    }
}

static bool read_records(Reader *reader, Error *error)
{
    LevelDbRecords *records = &reader->records;
    for (;;) {
        const LevelDbRecordStep step = leveldb_record_next(records, error);
        if (step == LEVELDB_RECORD_FAILED)
            return false;
        if (step == LEVELDB_RECORD_END)
            break;
        for (Bytes rest = buffer_bytes(&records->record); rest.size > 0;)
            if (!take_field(reader, &rest, error))
                return leveldb_fail_at(error, records->name, records->record_offset);
    }
    if ((reader->fields_seen & NEEDED_FIELDS) == NEEDED_FIELDS)
        return true;
    error_set(error, ERROR_INVALID, "the manifest ends without giving its counters");
    return leveldb_fail_at(error, records->name, records->file.size);
}

static bool is_same_table(const Event *a, const Event *b)
{
    return a->table.level == b->table.level && a->table.number == b->table.number;
}

/* Each table's events in order of time. Within a record, LevelDB removes before it adds. */
static int compare_events(const void *left, const void *right)
{
    const Event *a = left;
    const Event *b = right;
    if (a->table.level != b->table.level)
        return a->table.level - b->table.level;
    if (a->table.number != b->table.number)
        return a->table.number < b->table.number ? -1 : 1;
    if (a->record_offset != b->record_offset)
        return a->record_offset < b->record_offset ? -1 : 1;
    return a->is_added - b->is_added;
}

static int compare_listings(const void *left, const void *right)
{
    const LevelDbListing *a = left;
    const LevelDbListing *b = right;
    return a->level != b->level ? a->level - b->level : bytes_compare(a->first, b->first);
}

static bool list_live_tables(Reader *reader, Error *error)
{
    Event *events = BUFFER_ITEMS(&reader->events, Event);
    const size_t count = BUFFER_COUNT(&reader->events, Event);
    Buffer *tables = &reader->manifest->tables;

    if (count > 0)
        qsort(events, count, sizeof *events, compare_events);
    for (size_t i = 0; i < count; i++)
        if (events[i].is_added && (i + 1 == count || !is_same_table(&events[i], &events[i + 1])))
            BUFFER_PUSH(tables, events[i].table);
    if (tables->size > 0)
        qsort(tables->data, BUFFER_COUNT(tables, LevelDbListing), sizeof(LevelDbListing),
              compare_listings);
    return buffer_ok(tables, error);
}

bool leveldb_manifest_read(LevelDbManifest *manifest, const char *name, Bytes file, Error *error)
{
    Reader reader = {manifest, {name, file}};
    *manifest = (LevelDbManifest){0};
    const bool ok = read_records(&reader, error) && list_live_tables(&reader, error);
    buffer_free(&reader.records.record);
    buffer_free(&reader.events);
    return ok;
}

void leveldb_manifest_free(LevelDbManifest *manifest)
{
    buffer_free(&manifest->tables);
    arena_free(&manifest->arena);
}
