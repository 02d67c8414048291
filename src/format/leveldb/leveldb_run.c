#include "format/leveldb/leveldb_run.h"

static void release_block(LevelDbRun *run)
{
    if (run->slot)
        run->slot->is_held = false;
    run->slot = NULL;
}

static void wait_at(LevelDbRun *run, LevelDbRunState state, Bytes lowest)
{
    run->state = state;
    if (bytes_compare(lowest, run->key) > 0)
        run->key = lowest;
}

static void go_to_table(LevelDbRun *run, size_t table)
{
    run->table = table;
    if (table < run->table_count)
        wait_at(run, RUN_BEFORE_TABLE, run->tables[table].listing.first);
    else
        run->state = RUN_ENDED;
}

static void go_to_block(LevelDbRun *run, size_t block)
{
    const LevelDbTable *table = &run->tables[run->table];
    run->block = block;
    if (block < leveldb_block_count(&table->index))
        wait_at(run, RUN_BEFORE_BLOCK, leveldb_table_block_range(table, block).first);
    else
        go_to_table(run, run->table + 1);
}

static void go_to_entry(LevelDbRun *run, size_t entry)
{
    run->entry = entry;
    if (entry < run->entry_count) {
        run->state = RUN_AT_ENTRY;
        run->key = run->entries[entry].key;
    } else if (run->level == LEVELDB_LOG_LEVEL) {
        run->state = RUN_ENDED;
    } else {
        /* The key may be in the block that is let go, so take one that lasts. */
        run->key = leveldb_table_block_range(&run->tables[run->table], run->block).last;
        release_block(run);
        go_to_block(run, run->block + 1);
    }
}

static void find_entry(LevelDbRun *run)
{
    go_to_entry(run, leveldb_entry_search(run->entries, run->entry_count, run->key));
}

void leveldb_run_seek(LevelDbRun *run, Bytes key)
{
    size_t low = 0;

    release_block(run);
    run->key = key;
    run->has_damage = false;
    if (run->level == LEVELDB_LOG_LEVEL) {
        find_entry(run);
        return;
    }
    for (size_t high = run->table_count; low < high;) {
        const size_t middle = low + (high - low) / 2;
        if (bytes_compare(run->tables[middle].listing.last, key) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    go_to_table(run, low);
}

void leveldb_run_advance(LevelDbRun *run)
{
    go_to_entry(run, run->entry + 1);
}

static bool load_index(LevelDbRun *run, LevelDbCache *cache, Error *error)
{
    LevelDbTable *table = &run->tables[run->table];
    if (leveldb_table_open(table, &cache->reader, error)) {
        go_to_block(run, leveldb_entry_search(leveldb_block_entries(&table->index),
                                              leveldb_block_count(&table->index), run->key));
        return true;
    }
    if (leveldb_is_damage(error)) {
        run->has_damage = true;
        run->hidden = (LevelDbKeyRange){table->listing.first, table->listing.last};
        go_to_table(run, run->table + 1);
    }
    return false;
}

static bool load_block(LevelDbRun *run, LevelDbCache *cache, Error *error)
{
    const LevelDbTable *table = &run->tables[run->table];
    if (leveldb_cache_hold(cache, table, run->block, &run->slot, error)) {
        run->entries = leveldb_block_entries(&run->slot->block);
        run->entry_count = leveldb_block_count(&run->slot->block);
        find_entry(run);
        return true;
    }
    if (leveldb_is_damage(error)) {
        run->has_damage = true;
        run->hidden = leveldb_table_block_range(table, run->block);
        go_to_block(run, run->block + 1);
    }
    return false;
}

bool leveldb_run_load(LevelDbRun *run, LevelDbCache *cache, Error *error)
{
    return (run->state == RUN_BEFORE_TABLE ? load_index : load_block)(run, cache, error);
}
