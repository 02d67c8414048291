#include "builder.h"

#include "base/compress.h"
#include "format/leveldb/leveldb_crc.h"

#include <stdlib.h>

enum { RESTART_INTERVAL = 16, ZLIB_HEADER_SIZE = 2, ZLIB_TRAILER_SIZE = 4 };

static void add_to_block(BlockBuilder *block, Bytes key, Bytes value)
{
    size_t shared = 0;
    if (block->count++ % RESTART_INTERVAL == 0)
        buffer_put_little(&block->restarts, 4, block->bytes.size);
    else
        while (shared < key.size &&
               bytes_at(buffer_bytes(&block->last_key), shared) == key.data[shared])
            shared++;
    buffer_put_varint(&block->bytes, shared);
    buffer_put_varint(&block->bytes, key.size - shared);
    buffer_put_varint(&block->bytes, value.size);
    buffer_put_bytes(&block->bytes, bytes_from(key, shared));
    buffer_put_bytes(&block->bytes, value);
    buffer_clear(&block->last_key);
    buffer_put_bytes(&block->last_key, key);
}

static void put_compressed(Buffer *out, Bytes contents, LevelDbCompression compression)
{
    Buffer packed = {0};
    Error error;
    if (compression != LEVELDB_ZLIB && compression != LEVELDB_DEFLATE) {
        buffer_put_bytes(out, contents);
        return;
    }
    if (!compress_pack(&packed, contents, &(Wrapping){COMPRESSION_ZLIB}, &error))
        abort();
    Bytes stream = buffer_bytes(&packed);
    if (compression == LEVELDB_DEFLATE)
        stream = bytes_slice(stream, ZLIB_HEADER_SIZE, stream.size - ZLIB_TRAILER_SIZE);
    buffer_put_bytes(out, stream);
    buffer_free(&packed);
}

/* Empties `block`, but for its last key, and appends where it went to `handle`. */
static void write_block(TableBuilder *table, BlockBuilder *block, Buffer *handle)
{
    Buffer *file = &table->file;
    const size_t start = file->size;

    if (block->count == 0)
        buffer_put_little(&block->restarts, 4, 0);
    buffer_put_bytes(&block->bytes, buffer_bytes(&block->restarts));
    buffer_put_little(&block->bytes, 4, block->restarts.size / 4);
    put_compressed(file, buffer_bytes(&block->bytes), table->compression);
    buffer_put_varint(handle, start);
    buffer_put_varint(handle, file->size - start);
    buffer_put(file, (int)table->compression);
    buffer_put_little(file, 4, leveldb_crc(bytes_from(buffer_bytes(file), start)));
    buffer_clear(&block->bytes);
    buffer_clear(&block->restarts);
    block->count = 0;
}

static void end_data_block(TableBuilder *table)
{
    Buffer handle = {0};
    write_block(table, &table->data, &handle);
    add_to_block(&table->index, buffer_bytes(&table->data.last_key), buffer_bytes(&handle));
    buffer_free(&handle);
}

void table_builder_add(TableBuilder *table, LevelDbEntry entry)
{
    Buffer key = {0};
    buffer_put_bytes(&key, entry.key);
    buffer_put_little(&key, LEVELDB_STAMP_SIZE, entry.stamp);
    if (table->first_key.size == 0)
        buffer_put_bytes(&table->first_key, buffer_bytes(&key));
    add_to_block(&table->data, buffer_bytes(&key), entry.value);
    if (table->data.bytes.size >= table->block_size)
        end_data_block(table);
    buffer_free(&key);
}

static void free_block(BlockBuilder *block)
{
    buffer_free(&block->bytes);
    buffer_free(&block->restarts);
    buffer_free(&block->last_key);
}

void table_builder_finish(TableBuilder *table, int level, uint64_t number, Buffer *edit)
{
    BlockBuilder metaindex = {0};
    Buffer footer = {0};

    if (table->data.count > 0)
        end_data_block(table);
    write_block(table, &metaindex, &footer);
    write_block(table, &table->index, &footer);
    buffer_repeat(&footer, 0, LEVELDB_FOOTER_SIZE - 8 - footer.size);
    buffer_put_little(&footer, 8, LEVELDB_TABLE_MAGIC);
    buffer_put_bytes(&table->file, buffer_bytes(&footer));
    buffer_free(&footer);
    free_block(&metaindex);

    buffer_put_varint(edit, MANIFEST_TABLE_ADDED);
    buffer_put_varint(edit, (uint64_t)level);
    buffer_put_varint(edit, number);
    buffer_put_varint(edit, table->file.size);
    leveldb_put_string(edit, buffer_bytes(&table->first_key));
    leveldb_put_string(edit, buffer_bytes(&table->data.last_key));
}

void table_builder_free(TableBuilder *table)
{
    buffer_free(&table->file);
    buffer_free(&table->first_key);
    free_block(&table->data);
    free_block(&table->index);
    *table = (TableBuilder){table->compression, table->block_size};
}

void put_manifest_counters(Buffer *edit, uint64_t log, uint64_t next_file, uint64_t last_sequence)
{
    buffer_put_varint(edit, MANIFEST_COMPARATOR);
    leveldb_put_string(edit, bytes_of("leveldb.BytewiseComparator"));
    buffer_put_varint(edit, MANIFEST_LOG_NUMBER);
    buffer_put_varint(edit, log);
    buffer_put_varint(edit, MANIFEST_NEXT_FILE);
    buffer_put_varint(edit, next_file);
    buffer_put_varint(edit, MANIFEST_LAST_SEQUENCE);
    buffer_put_varint(edit, last_sequence);
}
