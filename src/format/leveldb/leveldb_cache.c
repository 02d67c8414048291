#include "format/leveldb/leveldb_cache.h"

/* The slot that has the block, or else the free one that was used longest ago. */
static LevelDbSlot *choose_slot(LevelDbCache *cache, const LevelDbTable *table, size_t number)
{
    LevelDbSlot *oldest = NULL;
    for (size_t i = 0; i < cache->slot_count; i++) {
        LevelDbSlot *slot = &cache->slots[i];
        if (slot->table == table && slot->number == number)
            return slot;
        if (!slot->is_held && (!oldest || slot->last_use < oldest->last_use))
            oldest = slot;
    }
    assert(oldest);
    return oldest;
}

bool leveldb_cache_hold(LevelDbCache *cache, const LevelDbTable *table, size_t number,
                        LevelDbSlot **held, Error *error)
{
    LevelDbSlot *slot = choose_slot(cache, table, number);
    if (slot->table != table || slot->number != number) {
        slot->table = NULL;
        if (!leveldb_table_read_block(table, number, &cache->reader, &slot->block, error))
            return false;
        slot->table = table;
        slot->number = number;
    }
    slot->last_use = ++cache->clock;
    slot->is_held = true;
    *held = slot;
    return true;
}

void leveldb_cache_free(LevelDbCache *cache)
{
    for (size_t i = 0; i < cache->slot_count; i++)
        leveldb_block_free(&cache->slots[i].block);
    leveldb_table_reader_free(&cache->reader);
}
