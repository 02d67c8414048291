#include "world/roster.h"

#include "format/bedrock/database_rules.h"
#include "format/nbt/nbt.h"
#include "game/player.h"
#include "game/version.h"
#include "world/bedrock.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

#define EXTENSION ".dat"

typedef enum { NAMED_BY_UUID, NAMED_BY_NAME } FileNaming;

typedef struct {
    Roster *roster;
    FileNaming naming;
} Listing;

bool roster_uuid_of_file(const char *name, Uuid *uuid)
{
    const Bytes whole = bytes_of(name);
    return whole.size == UUID_TEXT_SIZE + strlen(EXTENSION) && bytes_end_with(whole, EXTENSION) &&
           uuid_parse(bytes_slice(whole, 0, UUID_TEXT_SIZE), uuid);
}

static bool point_at(Roster *roster, RosterEntry *entry, const char *path, Error *error)
{
    struct stat status;
    entry->saved = stat(path, &status) == 0 ? status.st_mtime : 0;
    entry->path = arena_copy(&roster->paths, bytes_of(path));
    return entry->path || FAIL_MEMORY(error);
}

static bool add_file(const char *folder, const char *name, void *context, Error *error)
{
    const Listing *listing = context;
    const Bytes whole = bytes_of(name);
    RosterEntry entry = {0};
    FilePath path;

    entry.has_uuid = roster_uuid_of_file(name, &entry.uuid);
    if (listing->naming == NAMED_BY_UUID ? !entry.has_uuid : !bytes_end_with(whole, EXTENSION))
        return true;
    if (!entry.has_uuid)
        entry.name = player_name_from(bytes_slice(whole, 0, whole.size - strlen(EXTENSION)));
    if (!file_path_format(&path, error, "%s/%s", folder, name) ||
        !point_at(listing->roster, &entry, path.text, error))
        return false;
    BUFFER_PUSH(&listing->roster->entries, entry);
    return true;
}

/* An upgrade may leave an older folder behind, so only one of them counts. */
static bool list_files(Roster *roster, const World *world, int32_t version, Error *error)
{
    const struct {
        const char *folder;
        FileNaming naming;
    } places[] = {
        {version >= VERSION_26_1 ? "players/data" : "playerdata", NAMED_BY_UUID},
        {version >= VERSION_26_1 ? "playerdata" : "players/data", NAMED_BY_UUID},
        {"players", NAMED_BY_NAME},
    };
    for (size_t i = 0; i < COUNT_OF(places) && roster_count(roster) == 0; i++) {
        FilePath folder;
        if (!world_path(world, places[i].folder, &folder, error))
            return false;
        if (!io_list_folder(folder.text, add_file, &(Listing){roster, places[i].naming}, error))
            return FAIL_WITHIN(error, "%s", folder.text);
    }
    return true;
}

static bool add_local(Roster *roster, const World *world, const OpenFile *level, Error *error)
{
    const Tag *root = &level->document->root;
    const Tag *player = tag_lookup(root, "Data.Player");
    RosterEntry local = {.is_in_level = true, .is_local = true};

    local.has_uuid = player
                         ? player_uuid(player, &local.uuid)
                         : uuid_of_array(tag_lookup(root, "Data.singleplayer_uuid"), &local.uuid);
    for (size_t i = 0; local.has_uuid && i < roster_count(roster); i++) {
        RosterEntry *entry = roster_at(roster, i);
        if (!entry->has_uuid || !uuid_equal(&entry->uuid, &local.uuid))
            continue;
        entry->is_local = true;
        entry->is_in_level = player && !world_is_on_server(world);
        return !entry->is_in_level || point_at(roster, entry, level->path.text, error);
    }
    if (!player)
        return true;
    if (!point_at(roster, &local, level->path.text, error))
        return false;
    BUFFER_PUSH(&roster->entries, local);
    return true;
}

static int compare_by_time(const void *left, const void *right)
{
    const RosterEntry *a = left;
    const RosterEntry *b = right;
    return a->saved != b->saved ? (a->saved < b->saved) - (a->saved > b->saved)
                                : strcmp(a->path, b->path);
}

/* A database knows neither their names nor when each was saved. */
static bool list_database(Roster *roster, const World *world, Error *error)
{
    Place players;
    Loan loan;
    bool ok = world_borrow_database(world, &loan, error) &&
              bedrock_find_players(loan.file->document, &players, error);

    for (uint32_t i = 0; ok && i < players.tag->count; i++) {
        const Bytes name = tag_name(tag_item(players.tag, i));
        RosterEntry entry = {arena_copy(&roster->paths, bytes_of(loan.file->path.text)),
                             arena_copy(&roster->paths, name),
                             .is_local = bytes_are(name, "local")};
        entry.has_uuid = uuid_parse(name, &entry.uuid);
        if (!entry.has_uuid && !entry.is_local)
            entry.name = player_name_from(name);
        BUFFER_PUSH(&roster->entries, entry);
        ok = (entry.path && entry.part) || FAIL_MEMORY(error);
    }
    loan_end(&loan);
    return ok && buffer_ok(&roster->entries, error);
}

bool roster_list(Roster *roster, const World *world, Buffer *notices, Error *error)
{
    Loan level;
    Error problem;

    if (world->kind == WORLD_BEDROCK)
        return list_database(roster, world, error);
    if (!world_borrow_level(world, &level, &problem) && problem.kind != ERROR_MISSING)
        buffer_printf(notices, "%s\n", problem.message);
    const bool ok = list_files(roster, world,
                               level.file ? version_of(&level.file->document->root) : 0, error) &&
                    (!level.file || add_local(roster, world, level.file, error));
    loan_end(&level);
    player_names_read(&roster->names, world, notices);
    for (size_t i = 0; i < roster_count(roster); i++) {
        RosterEntry *entry = roster_at(roster, i);
        const KnownName *known = NULL;
        if (entry->has_uuid && player_names_of(&roster->names, &entry->uuid, &known) > 0)
            entry->name = known->name;
    }
    if (roster_count(roster) > 1)
        qsort(roster->entries.data, roster_count(roster), sizeof(RosterEntry), compare_by_time);
    return ok && buffer_ok(&roster->entries, error);
}

void roster_free(Roster *roster)
{
    buffer_free(&roster->entries);
    player_names_free(&roster->names);
    arena_free(&roster->paths);
}

Edition edition_of(const Document *document)
{
    return document_is_database(document) || document->storage->nbt.encoding != ENCODING_BIG
               ? EDITION_BEDROCK
               : EDITION_JAVA;
}

bool roster_find_tag(const RosterEntry *entry, Document *document, Place room[2],
                     const Place **player, Error *error)
{
    if (!entry->part) {
        const Place *found = player_around(&document->top, room);
        *player = found ? found : &document->top;
        return true;
    }
    if (!bedrock_find_players(document, &room[0], error))
        return false;
    const Tag *tag = tag_child(room[0].tag, bytes_of(entry->part));
    if (!tag)
        return FAIL_AS(error, ERROR_MISSING, "player %s has been removed", entry->part);
    room[1] = place_of_child(&room[0], tag);
    *player = &room[1];
    return true;
}

Dimension dimension_of_player(const Tag *player)
{
    const Tag *id = tag_lookup(player, "DimensionId");
    if (id && id->type == TAG_INT)
        return bedrock_dimension_of_id(id->integer);
    const Tag *tag = tag_lookup(player, "Dimension");
    Dimension dimension =
        dimension_of_number(tag && tag_kind(tag) == KIND_INTEGER ? tag->integer : 0);

    if (tag && tag->type == TAG_STRING && !dimension_parse(tag_bytes(tag), &dimension, &(Error){0}))
        snprintf(dimension.id, sizeof dimension.id, "?");
    return dimension;
}

static void take_facts(RosterEntry *entry, const Tag *player)
{
    const Tag *name = tag_lookup(player, "bukkit.lastKnownName");
    const Tag *eyes = entry->part ? tag_lookup(player, "Pos") : NULL;

    entry->has_position = position_of_thing(player, &entry->position);
    if (entry->has_position && eyes && eyes->type == TAG_LIST &&
        eyes->count == 3) /* floats are coarse */
        entry->position.y =
            (int32_t)floor(tag_real(tag_item(eyes, 1)) - BEDROCK_EYE_HEIGHT + 0.001);
    entry->dimension = dimension_of_player(player);
    entry->size = nbt_payload_size(player);
    if (name && name->type == TAG_STRING)
        entry->last_known_name = player_name_from(tag_bytes(name));
    if (entry->name.text[0] == '\0')
        entry->name = entry->last_known_name;
}

bool roster_read(const World *world, RosterEntry *entry, Error *error)
{
    Workspace workspace = {0};
    const Place *place = NULL;
    struct stat status;
    Place room[2];
    Tag player;
    Loan loan;

    if (!entry->part && stat(entry->path, &status) == 0)
        entry->saved = status.st_mtime;
    const bool ok = world_borrow(world, entry->path, NULL, &loan, error) &&
                    roster_find_tag(entry, loan.file->document, room, &place, error) &&
                    document_peek(loan.file->document, place->tag, &workspace, &player, error) &&
                    (player.type == TAG_COMPOUND || FAIL(error, "this is no player"));
    entry->is_read = true;
    entry->is_damaged = !ok;
    if (ok)
        take_facts(entry, &player);
    workspace_free(&workspace);
    loan_end(&loan);
    return ok;
}

/*
 * In offline mode the case counts, so the usual spellings are tried beside the one that was typed.
 */
static bool is_offline_name(const Uuid *uuid, Bytes name)
{
    PlayerName lower = player_name_from(name);
    Uuid made;

    for (char *c = lower.text; *c; c++)
        *c = (char)to_lower((uint8_t)*c);
    PlayerName capital = lower;
    if (is_letter(capital.text[0]))
        capital.text[0] = (char)(capital.text[0] - 'a' + 'A');
    const Bytes spellings[] = {name, bytes_of(lower.text), bytes_of(capital.text)};
    for (size_t i = 0; i < COUNT_OF(spellings); i++)
        if (player_offline_uuid(spellings[i], &made) && uuid_equal(&made, uuid))
            return true;
    return false;
}

bool roster_has_name(const Roster *roster, const RosterEntry *entry, Bytes name)
{
    const KnownName *known = NULL;
    const size_t count =
        entry->has_uuid ? player_names_of(&roster->names, &entry->uuid, &known) : 0;

    for (size_t i = 0; i < count; i++)
        if (bytes_are_caseless(name, known[i].name.text))
            return true;
    return name.size > 0 && (bytes_are_caseless(name, entry->name.text) ||
                             bytes_are_caseless(name, entry->last_known_name.text) ||
                             (entry->has_uuid && is_offline_name(&entry->uuid, name)));
}
