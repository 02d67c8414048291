#include "format/leveldb/leveldb_block.h"

#include "base/compress.h"

/* Leaves out the restart points, which only help to search a block that is still packed. */
static bool find_entries(Bytes contents, Bytes *packed)
{
    if (contents.size < 4)
        return false;
    const uint64_t tail = 4 + 4 * load_little(contents.data + contents.size - 4, 4);
    if (tail > contents.size)
        return false;
    *packed = bytes_slice(contents, 0, contents.size - (size_t)tail);
    return true;
}

/* `keys` may yet move, so each entry gets only the size of its key, stamp included. */
static bool take_entries(LevelDbBlock *block, Bytes rest, size_t limit, Error *error)
{
    Buffer *keys = &block->keys;
    size_t previous_size = 0;

    while (rest.size > 0) {
        uint64_t shared = 0;
        uint64_t own_size = 0;
        uint64_t value_size = 0;
        Bytes own = {0};
        LevelDbEntry entry = {0};

        if (!leveldb_take_varint(&rest, &shared) || !leveldb_take_varint(&rest, &own_size) ||
            !leveldb_take_varint(&rest, &value_size) ||
            !leveldb_take_bytes(&rest, own_size, &own) ||
            !leveldb_take_bytes(&rest, value_size, &entry.value) || shared > previous_size ||
            shared + own_size < LEVELDB_STAMP_SIZE)
            return FAIL(error, "a block has a damaged entry");
        if (shared + own_size > limit - keys->size)
            return compress_refuse_size(limit, error);
        entry.key.size = (size_t)(shared + own_size);
        if (!buffer_reserve(keys, entry.key.size))
            return FAIL_MEMORY(error);
        buffer_append(keys, keys->data + keys->size - previous_size, (size_t)shared);
        buffer_put_bytes(keys, own);
        previous_size = entry.key.size;
        BUFFER_PUSH(&block->entries, entry);
    }
    return buffer_ok(&block->entries, error);
}

static bool attach_keys(LevelDbBlock *block, Error *error)
{
    LevelDbEntry *entries = BUFFER_ITEMS(&block->entries, LevelDbEntry);
    const uint8_t *next = block->keys.data;

    for (size_t i = 0; i < leveldb_block_count(block); i++) {
        LevelDbEntry *entry = &entries[i];
        entry->key = (Bytes){next, entry->key.size - LEVELDB_STAMP_SIZE};
        entry->stamp = load_little(next + entry->key.size, LEVELDB_STAMP_SIZE);
        next += entry->key.size + LEVELDB_STAMP_SIZE;
        if ((entry->stamp & 0xff) > LEVELDB_PUT)
            return FAIL(error, "a block has an entry of an unknown kind");
        if (i > 0 && leveldb_entry_compare(entry - 1, entry) > 0)
            return FAIL(error, "a block's keys are out of order");
    }
    return true;
}

bool leveldb_block_parse(LevelDbBlock *block, size_t limit, Error *error)
{
    Bytes packed = {0};
    buffer_clear(&block->keys);
    buffer_clear(&block->entries);
    if (!find_entries(buffer_bytes(&block->contents), &packed))
        return FAIL(error, "a block is cut short");
    return take_entries(block, packed, limit, error) && attach_keys(block, error);
}

void leveldb_block_free(LevelDbBlock *block)
{
    buffer_free(&block->contents);
    buffer_free(&block->keys);
    buffer_free(&block->entries);
}
