#include "format/leveldb/leveldb_cursor.h"

#include "format/leveldb/leveldb_run.h"
#include "format/leveldb/leveldb_state.h"

#include <stdlib.h>

enum { SPARE_BLOCKS = 6 };

struct LevelDbCursor {
    Arena arena;
    LevelDbCache cache;
    LevelDbRun *runs;
    size_t run_count;
    Buffer bounds;       /* the key sought, then the end */
    Buffer spare_bounds; /* lets a seek copy its keys from anywhere */
    Bytes end;
    Buffer given; /* the last key given, whose other versions are yet to be passed */
    bool has_given;
    bool has_damage;
};

/* Tables that overlap, as those of level 0 do, cannot be walked as one. */
static bool starts_run(const LevelDb *db, size_t table)
{
    if (table == 0)
        return true;
    const LevelDbListing *before = &db->tables[table - 1].listing;
    const LevelDbListing *listing = &db->tables[table].listing;
    return listing->level != before->level || bytes_compare(listing->first, before->last) <= 0;
}

static bool make_runs(LevelDbCursor *cursor, LevelDb *db)
{
    size_t count = 1;
    for (size_t i = 0; i < db->table_count; i++)
        count += starts_run(db, i);
    LevelDbRun *run = arena_alloc_array(&cursor->arena, count, sizeof *run);
    if (!run)
        return false;
    cursor->runs = run;
    cursor->run_count = count;
    *run = (LevelDbRun){LEVELDB_LOG_LEVEL, .entries = BUFFER_ITEMS(&db->logs.entries, LevelDbEntry),
                        .entry_count = BUFFER_COUNT(&db->logs.entries, LevelDbEntry)};
    for (size_t i = 0; i < db->table_count; i++) {
        if (starts_run(db, i))
            *++run = (LevelDbRun){db->tables[i].listing.level, &db->tables[i]};
        run->table_count++;
    }
    return true;
}

static bool make_cache(LevelDbCursor *cursor, const LevelDb *db)
{
    const size_t count = cursor->run_count + SPARE_BLOCKS;
    LevelDbSlot *slots = arena_alloc_array(&cursor->arena, count, sizeof *slots);
    if (!slots)
        return false;
    memset(slots, 0, count * sizeof *slots);
    cursor->cache = (LevelDbCache){{&db->source, db->size_limit}, slots, count};
    return true;
}

bool leveldb_cursor_new(LevelDb *db, LevelDbCursor **made, Error *error)
{
    LevelDbCursor *cursor = calloc(1, sizeof *cursor);
    *made = NULL;
    if (!cursor || !make_runs(cursor, db) || !make_cache(cursor, db)) {
        leveldb_cursor_free(cursor);
        return FAIL_MEMORY(error);
    }
    leveldb_seek_range(cursor, (Bytes){0}, (Bytes){0});
    *made = cursor;
    return true;
}

void leveldb_cursor_free(LevelDbCursor *cursor)
{
    if (!cursor)
        return;
    leveldb_cache_free(&cursor->cache);
    buffer_free(&cursor->bounds);
    buffer_free(&cursor->spare_bounds);
    buffer_free(&cursor->given);
    arena_free(&cursor->arena);
    free(cursor);
}

/* A lack of memory stays in `bounds`, for the next step to report. */
static void start_range(LevelDbCursor *cursor, Bytes key, Bytes end, Bytes end_suffix)
{
    Buffer bounds = cursor->spare_bounds;

    buffer_clear(&bounds);
    buffer_put_bytes(&bounds, key);
    buffer_put_bytes(&bounds, end);
    buffer_put_bytes(&bounds, end_suffix);
    cursor->spare_bounds = cursor->bounds;
    cursor->bounds = bounds;
    cursor->has_given = cursor->has_damage = false;
    if (bounds.failed)
        return;
    cursor->end = bytes_from(buffer_bytes(&bounds), key.size);
    for (size_t i = 0; i < cursor->run_count; i++)
        leveldb_run_seek(&cursor->runs[i], bytes_slice(buffer_bytes(&bounds), 0, key.size));
}

void leveldb_seek_range(LevelDbCursor *cursor, Bytes key, Bytes end)
{
    start_range(cursor, key, end, (Bytes){0});
}

/* At one key a waiting run goes first, as it may turn out to have the newest version. */
static bool goes_before(const LevelDbRun *a, const LevelDbRun *b)
{
    const int order = bytes_compare(a->key, b->key);
    if (order != 0)
        return order < 0;
    if (a->state != RUN_AT_ENTRY || b->state != RUN_AT_ENTRY)
        return b->state == RUN_AT_ENTRY;
    return a->entries[a->entry].stamp > b->entries[b->entry].stamp;
}

/* NULL at the end. */
static LevelDbRun *first_run(LevelDbCursor *cursor)
{
    LevelDbRun *first = NULL;
    for (size_t i = 0; i < cursor->run_count; i++) {
        LevelDbRun *run = &cursor->runs[i];
        while (cursor->has_given && run->state == RUN_AT_ENTRY &&
               bytes_equal(run->key, buffer_bytes(&cursor->given)))
            leveldb_run_advance(run);
        if (run->state != RUN_ENDED && (!first || goes_before(run, first)))
            first = run;
    }
    if (first && cursor->end.size > 0 && bytes_compare(first->key, cursor->end) >= 0)
        return NULL;
    return first;
}

/* Damage is met only once the merge has reached its first key, so only its last matters here. */
static bool may_be_stale(const LevelDbCursor *cursor, const LevelDbRun *winner)
{
    for (size_t i = 0; cursor->has_damage && i < cursor->run_count; i++) {
        const LevelDbRun *run = &cursor->runs[i];
        if (run->has_damage && run->level <= winner->level &&
            bytes_compare(winner->key, run->hidden.last) <= 0)
            return true;
    }
    return false;
}

/* Gives the newest version of the next key as a pair, even if that is a deletion. */
static LevelDbStep next_version(LevelDbCursor *cursor, LevelDbItem *item, bool *is_put,
                                Error *error)
{
    if (!buffer_ok(&cursor->bounds, error))
        return LEVELDB_FAILED;
    LevelDbRun *run = first_run(cursor);
    for (; run && run->state != RUN_AT_ENTRY; run = first_run(cursor)) {
        if (leveldb_run_load(run, &cursor->cache, error))
            continue;
        if (!leveldb_is_damage(error))
            return LEVELDB_FAILED;
        cursor->has_damage = true;
        *item = (LevelDbItem){.first_hidden = run->hidden.first, .last_hidden = run->hidden.last};
        return LEVELDB_DAMAGE;
    }
    if (!run)
        return LEVELDB_END;
    buffer_clear(&cursor->given);
    buffer_put_bytes(&cursor->given, run->key);
    cursor->has_given = buffer_ok(&cursor->given, error);
    if (!cursor->has_given)
        return LEVELDB_FAILED;
    *item = (LevelDbItem){run->key, run->entries[run->entry].value, may_be_stale(cursor, run)};
    *is_put = leveldb_is_put(&run->entries[run->entry]);
    return LEVELDB_PAIR;
}

LevelDbStep leveldb_next(LevelDbCursor *cursor, LevelDbItem *item, Error *error)
{
    for (;;) {
        bool is_put = false;
        const LevelDbStep step = next_version(cursor, item, &is_put, error);
        if (step != LEVELDB_PAIR || is_put)
            return step;
    }
}

LevelDbStep leveldb_get(LevelDbCursor *cursor, Bytes key, LevelDbItem *item, Error *error)
{
    LevelDbItem damage = {0};
    bool is_put = false;

    /* No key lies between this one and itself with a NUL after it. */
    start_range(cursor, key, key, (Bytes){(const uint8_t *)"", 1});
    LevelDbStep step = next_version(cursor, item, &is_put, error);
    for (; step == LEVELDB_DAMAGE; step = next_version(cursor, item, &is_put, error))
        damage = *item;
    if (step == LEVELDB_FAILED)
        return step;
    if (step == LEVELDB_PAIR && is_put) {
        item->first_hidden = damage.first_hidden;
        item->last_hidden = damage.last_hidden;
        return step;
    }
    const bool is_sure = step == LEVELDB_PAIR ? !item->may_be_stale : !cursor->has_damage;
    *item = damage;
    return is_sure ? LEVELDB_END : LEVELDB_DAMAGE;
}
