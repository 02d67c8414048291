#include "format/bedrock/catalog.h"

#include "base/parallel.h"
#include "format/bedrock/actor_id.h"

#include <stdatomic.h>
#include <stdlib.h>

enum { RANGES_PER_JOB = 4 };

/*
 * Actors lie in the order of their birth, so reading them chunk by chunk inflates a block for
 * nearly each. The pass keeps this many bytes of them, as it has them in hand.
 */
enum { ACTOR_BUDGET = 48 << 20 };

typedef struct {
    uint64_t id;
    Bytes value;
} KeptValue;

/* What one range of keys holds. Its listings count digests from its own first. */
typedef struct {
    Catalog found;
    Buffer listings; /* of Actor: each id in a digest */
    Arena values;
    atomic_size_t *kept_size; /* of all ranges */
    bool has_failed;
    Error error;
} Range;

typedef struct {
    LevelDb *db;
    Buffer cuts;
    Range *ranges;
    atomic_size_t kept_size;
} Pass;

static bool is_same_chunk(const BedrockChunk *a, const BedrockChunk *b)
{
    return a->x == b->x && a->z == b->z && a->dimension == b->dimension;
}

static void note_chunk(Buffer *chunks, BedrockChunk chunk)
{
    const size_t count = BUFFER_COUNT(chunks, BedrockChunk);
    if (count == 0 || !is_same_chunk(&BUFFER_ITEMS(chunks, BedrockChunk)[count - 1], &chunk))
        BUFFER_PUSH(chunks, chunk);
}

static void note_digest(Range *range, BedrockChunk chunk, Bytes ids)
{
    const uint32_t digest = (uint32_t)BUFFER_COUNT(&range->found.digests, BedrockChunk);
    BUFFER_PUSH(&range->found.digests, chunk);
    for (uint32_t slot = 0; slot < digest_count(ids); slot++) {
        const Actor listing = {digest_id(ids, slot), digest, slot};
        BUFFER_PUSH(&range->listings, listing);
    }
}

static bool note_actor(Range *range, const LevelDbItem *item)
{
    const Actor actor = {actor_id_of_key(item->key), NO_DIGEST, 0};
    const bool is_kept =
        !item->may_be_stale && item->value.size > 0 && *range->kept_size < ACTOR_BUDGET &&
        atomic_fetch_add(range->kept_size, item->value.size) + item->value.size <= ACTOR_BUDGET;
    KeptValue kept = {actor.id, item->value};

    BUFFER_PUSH(&range->found.actors, actor);
    if (!is_kept)
        return true;
    if (!keep_bytes(&range->values, &kept.value, &range->error))
        return false;
    BUFFER_PUSH(&range->found.values, kept);
    return true;
}

static bool note_pair(Range *range, const LevelDbItem *item)
{
    Catalog *found = &range->found;
    const BedrockKey key = bedrock_key_classify(item->key);
    const bool is_of_chunk = key.kind == BEDROCK_KEY_CHUNK || key.kind == BEDROCK_KEY_DIGEST;

    found->key_count++;
    if (key.kind == BEDROCK_KEY_DIGEST)
        note_digest(range, key.chunk, item->value);
    if (key.kind == BEDROCK_KEY_ACTOR)
        return note_actor(range, item);
    if (is_of_chunk && group_of_dimension(key.chunk.dimension) != GROUP_OTHER) {
        note_chunk(&found->chunks, key.chunk);
    } else if (group_of_key(item->key) == GROUP_OTHER) {
        return key_changes_add(&found->others, (KeyChange){.key = item->key}, &range->error);
    }
    return true;
}

static bool may_hide(const LevelDbItem *damage, const char *prefix)
{
    return bytes_compare(damage->last_hidden, bytes_of(prefix)) >= 0 &&
           (bytes_compare(damage->first_hidden, bytes_of(prefix)) < 0 ||
            bytes_start_with(damage->first_hidden, prefix));
}

static void note_damage(Range *range, const LevelDbItem *item)
{
    buffer_printf(&range->found.damage, "%s\n", range->error.message);
    range->found.has_entity_damage |= may_hide(item, "digp") || may_hide(item, "actorprefix");
}

static bool is_complete(const Catalog *catalog, Error *error)
{
    return buffer_ok(&catalog->chunks, error) && buffer_ok(&catalog->digests, error) &&
           buffer_ok(&catalog->actors, error) && buffer_ok(&catalog->values, error) &&
           buffer_ok(&catalog->damage, error);
}

static bool read_range(void *context, const Task *task)
{
    Pass *pass = context;
    const Bytes *cuts = BUFFER_ITEMS(&pass->cuts, Bytes);
    const size_t index = task->index;
    Range *range = &pass->ranges[index];
    LevelDbCursor *cursor = NULL;
    bool ok = leveldb_cursor_new(pass->db, &cursor, &range->error);

    range->kept_size = &pass->kept_size;
    if (ok)
        leveldb_seek_range(cursor, index > 0 ? cuts[index - 1] : (Bytes){0},
                           index < BUFFER_COUNT(&pass->cuts, Bytes) ? cuts[index] : (Bytes){0});
    while (ok) {
        LevelDbItem item;
        const LevelDbStep step = leveldb_next(cursor, &item, &range->error);
        if (step == LEVELDB_END)
            break;
        if (step == LEVELDB_DAMAGE)
            note_damage(range, &item);
        else
            ok = step == LEVELDB_PAIR && note_pair(range, &item);
    }
    leveldb_cursor_free(cursor);
    range->has_failed = !ok || !is_complete(&range->found, &range->error) ||
                        !buffer_ok(&range->listings, &range->error);
    return !range->has_failed;
}

/* Damage that two ranges meet is one damage. */
static void add_new_lines(Buffer *lines, Bytes more)
{
    while (more.size > 0) {
        const Bytes line = bytes_split(&more, '\n');
        if (bytes_find(buffer_bytes(lines), line) != SIZE_MAX)
            continue;
        buffer_put_bytes(lines, line);
        buffer_put(lines, '\n');
    }
}

static bool join_range(Catalog *catalog, Range *range, Error *error)
{
    const Catalog *found = &range->found;
    if (range->has_failed) {
        *error = range->error;
        return false;
    }
    for (size_t i = 0; i < BUFFER_COUNT(&range->listings, Actor); i++)
        BUFFER_ITEMS(&range->listings, Actor)
    [i].digest += (uint32_t)BUFFER_COUNT(&catalog->digests, BedrockChunk);
    buffer_put_bytes(&catalog->chunks, buffer_bytes(&found->chunks));
    buffer_put_bytes(&catalog->digests, buffer_bytes(&found->digests));
    buffer_put_bytes(&catalog->actors, buffer_bytes(&found->actors));
    buffer_put_bytes(&catalog->values, buffer_bytes(&found->values));
    BUFFER_PUSH(&catalog->arenas, range->values);
    if (!buffer_ok(&catalog->arenas, error))
        return false;
    range->values = (Arena){0};
    add_new_lines(&catalog->damage, buffer_bytes(&found->damage));
    catalog->key_count += found->key_count;
    catalog->has_entity_damage |= found->has_entity_damage;
    for (size_t i = 0; i < key_changes_count(&found->others); i++)
        if (!key_changes_add(&catalog->others, *key_changes_at(&found->others, i), error))
            return false;
    catalog_free(&range->found);
    return is_complete(catalog, error);
}

/* For anything that starts with an id. */
static int compare_ids(const void *left, const void *right)
{
    const uint64_t a = *(const uint64_t *)left;
    const uint64_t b = *(const uint64_t *)right;
    return (a > b) - (a < b);
}

static void *find_id(const Buffer *list, size_t item_size, uint64_t id)
{
    return list->size == 0
               ? NULL
               : bsearch(&id, list->data, list->size / item_size, item_size, compare_ids);
}

static Actor *find_actor(const Catalog *catalog, uint64_t id)
{
    return find_id(&catalog->actors, sizeof(Actor), id);
}

static void place_actors(Catalog *catalog, const Buffer *listings)
{
    for (size_t i = 0; i < BUFFER_COUNT(listings, Actor); i++) {
        const Actor *listing = &BUFFER_ITEMS(listings, Actor)[i];
        Actor *actor = find_actor(catalog, listing->id);
        if (actor && actor->digest == NO_DIGEST)
            *actor = *listing;
    }
}

static uint64_t place_in_keys(const BedrockChunk *chunk)
{
    return (uint64_t)__builtin_bswap32((uint32_t)chunk->x) << 32 |
           __builtin_bswap32((uint32_t)chunk->z);
}

/* In the order of their keys, a scan reads each block once. */
static int compare_chunks(const void *left, const void *right)
{
    const BedrockChunk *a = left;
    const BedrockChunk *b = right;
    if (place_in_keys(a) != place_in_keys(b))
        return place_in_keys(a) < place_in_keys(b) ? -1 : 1;
    return (a->dimension > b->dimension) - (a->dimension < b->dimension);
}

static void sort_chunks(Buffer *list)
{
    BedrockChunk *chunks = BUFFER_ITEMS(list, BedrockChunk);
    const size_t count = BUFFER_COUNT(list, BedrockChunk);
    size_t kept = 0;

    if (count > 0)
        qsort(chunks, count, sizeof *chunks, compare_chunks);
    for (size_t i = 0; i < count; i++)
        if (kept == 0 || !is_same_chunk(&chunks[kept - 1], &chunks[i]))
            chunks[kept++] = chunks[i];
    list->size = kept * sizeof *chunks;
}

/* Those of unknown dimensions are no orphans, but have no chunk in the tree to show them. */
static bool list_actors_outside_chunks(Catalog *catalog, Error *error)
{
    for (uint32_t i = 0; i < catalog_actor_count(catalog); i++) {
        const Actor *actor = &BUFFER_ITEMS(&catalog->actors, Actor)[i];
        const BedrockChunk *chunk = catalog_chunk_of(catalog, actor);
        const BedrockKeyBytes key = actor_key_of_id(actor->id);
        if (!chunk)
            BUFFER_PUSH(&catalog->orphans, i);
        else if (group_of_dimension(chunk->dimension) == GROUP_OTHER &&
                 !key_changes_add(&catalog->others, (KeyChange){.key = bedrock_key_bytes(&key)},
                                  error))
            return false;
    }
    return buffer_ok(&catalog->orphans, error);
}

static bool build(const Database *database, Catalog *catalog, Error *error)
{
    Pass pass = {.db = database->base.db};
    Buffer unused = {0};
    bool ok = leveldb_split(pass.db, (size_t)database->jobs * RANGES_PER_JOB, &pass.cuts, error);
    const size_t count = BUFFER_COUNT(&pass.cuts, Bytes) + 1;

    pass.ranges = ok ? calloc(count, sizeof *pass.ranges) : NULL;
    ok = ok && ((pass.ranges && parallel_run(&(Parallel){count, database->jobs, &pass, read_range,
                                                         .out = &unused, .messages = &unused})) ||
                FAIL_MEMORY(error));
    for (size_t i = 0; ok && i < count; i++)
        ok = join_range(catalog, &pass.ranges[i], error);
    for (size_t i = 0; pass.ranges && i < count; i++) {
        if (ok)
            place_actors(catalog, &pass.ranges[i].listings);
        catalog_free(&pass.ranges[i].found);
        buffer_free(&pass.ranges[i].listings);
        arena_free(&pass.ranges[i].values);
    }
    free(pass.ranges);
    buffer_free(&pass.cuts);
    sort_chunks(&catalog->chunks);
    return ok && list_actors_outside_chunks(catalog, error);
}

bool catalog_get(Database *database, const Catalog **catalog, Error *error)
{
    pthread_mutex_lock(&database->catalog_lock);
    const bool ok = database->has_catalog || build(database, &database->catalog, error);
    database->has_catalog = ok;
    if (!ok)
        catalog_free(&database->catalog);
    pthread_mutex_unlock(&database->catalog_lock);
    *catalog = &database->catalog;
    return ok;
}

const Actor *catalog_find_actor(const Catalog *catalog, uint64_t id)
{
    return find_actor(catalog, id);
}

const BedrockChunk *catalog_chunk_of(const Catalog *catalog, const Actor *actor)
{
    if (!actor || actor->digest == NO_DIGEST)
        return NULL;
    return &BUFFER_ITEMS(&catalog->digests, BedrockChunk)[actor->digest];
}

BedrockKeyBytes catalog_orphan_key(const Catalog *catalog, uint32_t index)
{
    const uint32_t actor = BUFFER_ITEMS(&catalog->orphans, uint32_t)[index];
    return actor_key_of_id(BUFFER_ITEMS(&catalog->actors, Actor)[actor].id);
}

KeyValue catalog_kept_value(const Catalog *catalog, uint64_t id)
{
    const KeptValue *kept = find_id(&catalog->values, sizeof *kept, id);
    return kept ? (KeyValue){kept->value, true} : (KeyValue){0};
}

Group catalog_group_of_actor(const Catalog *catalog, uint64_t id)
{
    const Actor *actor = find_actor(catalog, id);
    const BedrockChunk *chunk = catalog_chunk_of(catalog, actor);
    return chunk ? group_of_dimension(chunk->dimension) : GROUP_ORPHANS;
}

typedef struct {
    Group group;
    PartKeyVisitor *visit;
    void *context;
    bool is_whole;
    Error *error;
} Lister;

static bool list_prefix(Lister *lister, LevelDbCursor *cursor, const char *prefix)
{
    uint8_t end[32];
    const size_t size = strlen(prefix);

    memcpy(end, prefix, size + 1);
    end[size - 1]++;
    leveldb_seek_range(cursor, bytes_of(prefix), (Bytes){end, size});
    for (;;) {
        LevelDbItem item;
        const LevelDbStep step = leveldb_next(cursor, &item, lister->error);
        if (step == LEVELDB_END || step == LEVELDB_FAILED)
            return step == LEVELDB_END;
        if (step == LEVELDB_DAMAGE)
            lister->is_whole = false;
        else if (group_of_key(item.key) == lister->group &&
                 !lister->visit(item.key, lister->context, lister->error))
            return false;
    }
}

static bool list_by_prefix(Lister *lister, Database *database)
{
    LevelDbCursor *cursor = NULL;
    if (!database_take_cursor(database, CURSOR_FOR_PARTS, &cursor, lister->error))
        return false;
    const bool ok =
        (lister->group != GROUP_PLAYERS || list_prefix(lister, cursor, LOCAL_PLAYER_KEY)) &&
        list_prefix(lister, cursor, group_table[lister->group].prefix);
    database_return_cursor(database, CURSOR_FOR_PARTS, cursor);
    return ok;
}

static bool list_chunks(const Lister *lister, const Catalog *catalog)
{
    for (size_t i = 0; i < BUFFER_COUNT(&catalog->chunks, BedrockChunk); i++) {
        const BedrockChunk chunk = BUFFER_ITEMS(&catalog->chunks, BedrockChunk)[i];
        const BedrockKeyBytes key = bedrock_digest_key(chunk);
        if (group_of_dimension(chunk.dimension) == lister->group &&
            !lister->visit(bedrock_key_bytes(&key), lister->context, lister->error))
            return false;
    }
    return true;
}

static bool list_orphans(const Lister *lister, const Catalog *catalog)
{
    if (catalog->has_entity_damage)
        return FAIL(lister->error, "damage hides which entities the chunks list; see 'check'");
    for (uint32_t i = 0; i < catalog_orphan_count(catalog); i++) {
        const BedrockKeyBytes key = catalog_orphan_key(catalog, i);
        if (!lister->visit(bedrock_key_bytes(&key), lister->context, lister->error))
            return false;
    }
    return true;
}

static bool list_from_catalog(Lister *lister, Database *database)
{
    const Catalog *catalog = NULL;
    if (!catalog_get(database, &catalog, lister->error))
        return false;
    if (lister->group == GROUP_ORPHANS)
        return list_orphans(lister, catalog);
    lister->is_whole = catalog->damage.size == 0;
    if (group_is_dimension(lister->group))
        return list_chunks(lister, catalog);
    for (size_t i = 0; i < key_changes_count(&catalog->others); i++)
        if (!lister->visit(key_changes_at(&catalog->others, i)->key, lister->context,
                           lister->error))
            return false;
    return true;
}

bool catalog_list(Database *database, Group group, PartKeyVisitor *visit, void *context,
                  bool *is_whole, Error *error)
{
    Lister lister = {group, visit, context, true, error};
    const bool ok = group_table[group].prefix ? list_by_prefix(&lister, database)
                                              : list_from_catalog(&lister, database);
    *is_whole = lister.is_whole;
    return ok;
}
