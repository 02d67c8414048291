/* A Bedrock world's database: groups of entries, each read on demand. */
#include "kind/kind.h"

#include "format/bedrock/bring_back.h"
#include "format/bedrock/catalog.h"
#include "format/bedrock/database_rules.h"
#include "format/bedrock/part_read.h"
#include "format/region/region.h"
#include "game/position.h"
#include "session/scan.h"

#include <inttypes.h>

static bool count_key(Bytes key, void *count, Error *error)
{
    (void)key, (void)error;
    ++*(size_t *)count;
    return true;
}

static size_t count_lines(Bytes text)
{
    size_t count = 0;
    for (; text.size > 0; count++)
        bytes_split(&text, '\n');
    return count;
}

/* The counts are those of the database as it was opened. */
static bool describe(Call *call)
{
    Database *database = database_of(call->document);
    const Catalog *catalog = NULL;
    size_t players = 0;
    bool is_whole = true;

    if (!catalog_get(database, &catalog, call->error) ||
        !catalog_list(database, GROUP_PLAYERS, count_key, &players, &is_whole, call->error))
        return false;
    buffer_printf(call->out,
                  "keys: %" PRIu64 "\nplayers: %zu\nactors: %zu\nchunks: %zu\ndamaged: %zu\n",
                  catalog->key_count, players, catalog_actor_count(catalog),
                  BUFFER_COUNT(&catalog->chunks, BedrockChunk),
                  count_lines(buffer_bytes(&catalog->damage)) +
                      (leveldb_log_damage(database->base.db) != NULL));
    return true;
}

static void check_is_nbt(Checker *checker, const Place *place)
{
    if (place_meaning(place).type == TAG_BYTE_ARRAY)
        checker_report(checker, place, "damaged: it is not NBT, and is shown as bytes");
}

/* The first block entity that lies outside the chunk of that name, or NULL. */
static const Tag *find_misplaced(Bytes name, const Tag *chunk, ChunkPosition *found)
{
    const Tag *list = tag_lookup(chunk, "block_entities");
    ChunkPosition own;
    BlockPosition at;

    if (!list || list->type != TAG_LIST || !chunk_position_parse(name, &own))
        return NULL;
    for (uint32_t i = 0; i < list->count; i++) {
        if (!position_of_thing(tag_item(list, i), &at) ||
            (at.x >> 4 == own.x && at.z >> 4 == own.z))
            continue;
        *found = (ChunkPosition){at.x >> 4, at.z >> 4};
        return tag_item(list, i);
    }
    return NULL;
}

/* A chunk does not say where it is, but what is in it does. Entities may stray a little. */
static bool check_fit(const OpenFile *file, Bytes name, const Tag *chunk, Error *error)
{
    const Tag *entities = tag_lookup(chunk, ENTITIES_NAME);
    ChunkPosition own;
    ChunkPosition found;
    BlockPosition at;
    bool has_strays = false;
    bool has_residents = false;

    (void)file;
    if (!chunk_position_parse(name, &own))
        return true;
    for (uint32_t i = 0; entities && entities->type == TAG_LIST && i < entities->count; i++) {
        if (!position_of_thing(tag_item(entities, i), &at))
            continue;
        found = (ChunkPosition){at.x >> 4, at.z >> 4};
        has_strays = true;
        has_residents |= found.x == own.x && found.z == own.z;
    }
    if (!find_misplaced(name, chunk, &found) && (!has_strays || has_residents))
        return true;
    return FAIL_AS(error, ERROR_NEEDS_FORCE,
                   "what is in that chunk lies in %s, and would be in the wrong place at %.*s",
                   chunk_name(found).text, BYTES_ARGS(name));
}

static void check_chunk_records(Checker *checker, const Place *chunk)
{
    static const uint8_t records[] = {BEDROCK_TAG_BLOCK_ENTITIES, BEDROCK_TAG_PENDING_TICKS,
                                      BEDROCK_TAG_RANDOM_TICKS};

    ChunkPosition found;

    if (find_misplaced(tag_name(chunk->tag), chunk->tag, &found))
        checker_report(checker, chunk, "it has a block entity that lies in chunk %s",
                       chunk_name(found).text);
    for (uint32_t i = 0; i < chunk->tag->count; i++) {
        const Place entry = place_item(chunk, i);
        const Bytes name = tag_name(entry.tag);
        bool is_meant_as_nbt = bytes_are(name, UNREAD_ENTITIES_NAME);
        for (size_t j = 0; j < COUNT_OF(records); j++)
            is_meant_as_nbt |= bytes_are(name, bedrock_tag_name(records[j]));
        if (is_meant_as_nbt && entry.tag->count > 0)
            check_is_nbt(checker, &entry);
        for (uint32_t j = 0; bytes_are(name, ENTITIES_NAME) && j < entry.tag->count; j++) {
            const Place entity = place_item(&entry, j);
            check_is_nbt(checker, &entity);
        }
    }
}

typedef struct {
    Checker *checkers; /* one for each worker */
    Group group;
} GroupCheck;

static bool check_part(const ScannedPart *part, void *context, Error *error)
{
    const GroupCheck *check = context;
    Checker *checker = &check->checkers[part->task->worker];

    checker->out = part->task->out;
    if (part->damage) {
        checker_report(checker, part->place, "damaged: %s", part->damage);
        return true;
    }
    if (part->warning)
        checker_report(checker, part->place, "%s", part->warning);
    if (group_is_dimension(check->group))
        check_chunk_records(checker, part->place);
    else if (check->group != GROUP_OTHER)
        check_is_nbt(checker, part->place);
    return checker_check_root(checker, part->place, error);
}

static bool check_group(Call *call, Checker *checker, GroupCheck *check)
{
    const Place place = database_group(call->document, check->group);
    uint32_t count = 0;

    if (!scan_prepare(call, &place, &count)) {
        checker_report(checker, &place, "%s", call->error->message);
        return call->error->kind == ERROR_INVALID;
    }
    if (check->group == GROUP_ORPHANS && count > 0)
        checker_report(
            checker, &place,
            "%u %s that no chunk lists, so the game never loads %s; 'rm orphans[]' on db/ "
            "removes %s",
            count, count == 1 ? "entity" : "entities", count == 1 ? "it" : "them",
            count == 1 ? "it" : "them");
    return scan_parts_of(call, &place, check_part, check);
}

static bool check_files(Call *call, Checker *checker)
{
    Database *database = database_of(call->document);
    const Error *log_damage = leveldb_log_damage(database->base.db);
    const Catalog *catalog = NULL;

    if (!catalog_get(database, &catalog, call->error))
        return false;
    if (log_damage)
        checker_report(checker, NULL, "damaged: %s", log_damage->message);
    for (Bytes rest = buffer_bytes(&catalog->damage); rest.size > 0;) {
        const Bytes line = bytes_split(&rest, '\n');
        checker_report(checker, NULL, "damaged: %.*s", (int)line.size, (const char *)line.data);
    }
    return true;
}

static bool check(Call *call, Checker *checker)
{
    const unsigned jobs = call->session->settings.jobs;
    GroupCheck each = {.checkers = arena_alloc_array(&call->scratch, jobs, sizeof(Checker))};

    if (!each.checkers)
        return FAIL_MEMORY(call->error);
    for (unsigned i = 0; i < jobs; i++)
        each.checkers[i] = *checker;
    bool ok = check_files(call, checker);
    for (; ok && each.group < GROUP_COUNT; each.group++)
        ok = check_group(call, checker, &each);
    for (unsigned i = 0; i < jobs; i++)
        checker->has_found |= each.checkers[i].has_found;
    return ok;
}

static void put_form(Buffer *out, const OpenFile *file, const char *dot)
{
    (void)file;
    buffer_printf(out, "Bedrock %s database", dot);
}

const DocumentKind database_kind = {&database_rules,
                                    describe,
                                    check,
                                    database_bring_back,
                                    .put_form = put_form,
                                    .check_part = check_fit,
                                    .summarised_part = "/players.local"};
