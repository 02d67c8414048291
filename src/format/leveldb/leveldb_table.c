#include "format/leveldb/leveldb_table.h"

#include "base/compress.h"
#include "format/leveldb/leveldb_crc.h"

enum { READ_AHEAD = 64 << 10 };

typedef struct {
    uint64_t offset;
    uint64_t size;
} Handle;

void leveldb_table_init(LevelDbTable *table, const LevelDbListing *listing, const char *name)
{
    *table = (LevelDbTable){*listing, name, PTHREAD_MUTEX_INITIALIZER};
}

void leveldb_table_free(LevelDbTable *table)
{
    pthread_mutex_destroy(&table->lock);
    leveldb_block_free(&table->index);
}

void leveldb_table_reader_free(LevelDbTableReader *reader)
{
    buffer_free(&reader->window);
    leveldb_inflater_free(&reader->inflater);
}

/* False too for a block that does not lie within the table. */
static bool take_handle(const LevelDbTable *table, Bytes *rest, Handle *handle)
{
    const uint64_t end = table->listing.size - LEVELDB_TRAILER_SIZE;
    return leveldb_take_varint(rest, &handle->offset) && leveldb_take_varint(rest, &handle->size) &&
           handle->offset <= end && handle->size <= end - handle->offset;
}

static bool fill_window(const LevelDbTable *table, LevelDbTableReader *reader, uint64_t offset,
                        size_t size, Error *error)
{
    const LevelDbSource *source = reader->source;
    buffer_clear(&reader->window);
    const bool ok =
        source->read_range(source->context, table->name, offset, size, &reader->window, error) &&
        buffer_ok(&reader->window, error) &&
        (reader->window.size == size || FAIL(error, "the table is cut short"));
    reader->window_table = ok ? table : NULL;
    reader->window_offset = offset;
    return ok;
}

/* `stored` lasts until the reader's next use. */
static bool read_stored(const LevelDbTable *table, LevelDbTableReader *reader, uint64_t offset,
                        size_t size, const uint8_t **stored, Error *error)
{
    const uint64_t window_end = reader->window_offset + reader->window.size;
    const bool follows =
        reader->window_table == table && offset >= reader->window_offset && offset <= window_end;

    if (!follows || size > window_end - offset) {
        /*
         * Some tools write blocks of a few hundred bytes, which cost more to fetch than to inflate.
         */
        const bool reads_ahead =
            follows && size < READ_AHEAD && table->listing.size - offset >= READ_AHEAD;
        if (!(reads_ahead && fill_window(table, reader, offset, READ_AHEAD, error)) &&
            !fill_window(table, reader, offset, size, error))
            return false;
    }
    *stored = reader->window.data + (size_t)(offset - reader->window_offset);
    return true;
}

static bool read_block(const LevelDbTable *table, LevelDbTableReader *reader, Handle handle,
                       LevelDbBlock *block, Error *error)
{
    if (handle.size > MIN(reader->size_limit, SIZE_MAX - LEVELDB_TRAILER_SIZE))
        return compress_refuse_size(reader->size_limit, error);
    const size_t size = (size_t)handle.size;
    const uint8_t *stored = NULL;
    if (!read_stored(table, reader, handle.offset, size + LEVELDB_TRAILER_SIZE, &stored, error))
        return false;
    if (leveldb_crc((Bytes){stored, size + 1}) != load_little(stored + size + 1, 4))
        return FAIL(error, "a block has a bad checksum");
    return leveldb_inflate(&reader->inflater, stored[size], (Bytes){stored, size},
                           reader->size_limit, &block->contents, error) &&
           leveldb_block_parse(block, reader->size_limit, error);
}

static bool read_footer(const LevelDbTable *table, LevelDbTableReader *reader, uint64_t offset,
                        Handle *index, Error *error)
{
    Bytes handles = {NULL, LEVELDB_FOOTER_SIZE - 8};
    Handle metaindex;

    if (table->listing.size < LEVELDB_FOOTER_SIZE)
        return FAIL(error, "the table is cut short");
    if (!read_stored(table, reader, offset, LEVELDB_FOOTER_SIZE, &handles.data, error))
        return false;
    if (load_little(handles.data + handles.size, 8) != LEVELDB_TABLE_MAGIC)
        return FAIL(error, "the file does not end as a table does");
    return (take_handle(table, &handles, &metaindex) && take_handle(table, &handles, index)) ||
           FAIL(error, "the table's footer is damaged");
}

/* Blocks must follow one another, or a small file could have one inflated without end. */
static bool check_index(const LevelDbTable *table, Error *error)
{
    const LevelDbEntry *entries = leveldb_block_entries(&table->index);
    const size_t count = leveldb_block_count(&table->index);
    uint64_t end = 0;

    for (size_t i = 0; i < count; i++) {
        Bytes value = entries[i].value;
        Handle handle;
        if (!take_handle(table, &value, &handle) || handle.offset < end)
            return FAIL(error, "the table's index is damaged");
        if (i + 1 < count && bytes_compare(entries[i].key, table->listing.last) > 0)
            return FAIL(error, "the table holds more keys than the manifest says");
        end = handle.offset + handle.size + LEVELDB_TRAILER_SIZE;
    }
    return (count > 0 && bytes_compare(entries[0].key, table->listing.first) >= 0 &&
            bytes_compare(entries[count - 1].key, table->listing.last) >= 0) ||
           FAIL(error, "the table does not hold the keys that the manifest says");
}

static bool read_index(LevelDbTable *table, LevelDbTableReader *reader, Error *error)
{
    const uint64_t size = table->listing.size;
    const uint64_t footer = size - MIN(size, (uint64_t)LEVELDB_FOOTER_SIZE);
    Handle handle = {0};

    if (!read_footer(table, reader, footer, &handle, error))
        return leveldb_fail_at(error, table->name, footer);

    /* Inflating leaves much spare room, which hundreds of tables should not each keep. */
    LevelDbBlock roomy = {0};
    bool ok = read_block(table, reader, handle, &roomy, error);
    if (ok) {
        buffer_put_bytes(&table->index.contents, buffer_bytes(&roomy.contents));
        ok = buffer_ok(&table->index.contents, error) &&
             leveldb_block_parse(&table->index, reader->size_limit, error) &&
             check_index(table, error);
    }
    leveldb_block_free(&roomy);
    if (!ok)
        leveldb_block_free(&table->index);
    return ok || leveldb_fail_at(error, table->name, handle.offset);
}

bool leveldb_table_open(LevelDbTable *table, LevelDbTableReader *reader, Error *error)
{
    pthread_mutex_lock(&table->lock);
    const bool ok = table->has_index || read_index(table, reader, error);
    table->has_index = ok;
    pthread_mutex_unlock(&table->lock);
    return ok;
}

LevelDbKeyRange leveldb_table_block_range(const LevelDbTable *table, size_t number)
{
    const LevelDbEntry *entries = leveldb_block_entries(&table->index);
    LevelDbKeyRange range = {table->listing.first, table->listing.last};

    /* The versions of one key may be spread over two blocks, so neighbours share an end. */
    if (number > 0)
        range.first = entries[number - 1].key;
    if (bytes_compare(entries[number].key, range.last) < 0)
        range.last = entries[number].key;
    return range;
}

static Handle block_handle(const LevelDbTable *table, size_t number)
{
    Bytes value = leveldb_block_entries(&table->index)[number].value;
    Handle handle = {0};
    take_handle(table, &value, &handle); /* checked with the index */
    return handle;
}

uint64_t leveldb_table_block_size(const LevelDbTable *table, size_t number)
{
    return block_handle(table, number).size;
}

/* A key out of its place would be found by a scan and missed by a seek. */
static bool check_within(const LevelDbBlock *block, LevelDbKeyRange range, Error *error)
{
    const LevelDbEntry *entries = leveldb_block_entries(block);
    const size_t count = leveldb_block_count(block);
    return count == 0 ||
           (bytes_compare(entries[0].key, range.first) >= 0 &&
            bytes_compare(entries[count - 1].key, range.last) <= 0) ||
           FAIL(error, "a block holds keys that belong elsewhere");
}

bool leveldb_table_read_block(const LevelDbTable *table, size_t number, LevelDbTableReader *reader,
                              LevelDbBlock *block, Error *error)
{
    const Handle handle = block_handle(table, number);
    return (read_block(table, reader, handle, block, error) &&
            check_within(block, leveldb_table_block_range(table, number), error)) ||
           leveldb_fail_at(error, table->name, handle.offset);
}
