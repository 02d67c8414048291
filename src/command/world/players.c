/* Players: players, player, teleport and give. */
#include "base/calendar.h"
#include "base/nearest.h"
#include "command/world/selecting.h"
#include "game/inventory.h"
#include "game/player.h"
#include "session/current_tag.h"
#include "session/matching.h"
#include "session/progress.h"
#include "session/signals.h"
#include "session/world_of.h"
#include "world/roster.h"
#include "world/teleport.h"

/* The game moves a player who is further out, or refuses the file. */
enum {
    LOWEST_LAND = -64,
    FARTHEST_ACROSS = 29999999,
    FARTHEST_UP = 19999999,
    MOST_GIVEN = 1 << 20
};

typedef struct {
    const World *world;
    const Roster *roster;
    Progress progress;
} RosterReading;

static bool read_player(void *context, const Task *task)
{
    const RosterReading *reading = context;
    roster_read(reading->world, roster_at(reading->roster, task->index), &(Error){0});
    return !*signals_stop();
}

static bool read_roster(Call *call, Roster *roster)
{
    Session *session = call->session;
    Buffer notices = {0};
    World world;
    bool ok =
        selecting_find_world(call, &world) && roster_list(roster, &world, &notices, call->error);
    RosterReading reading = {&world, roster, progress_start(session, roster_count(roster))};

    for (Bytes rest = buffer_bytes(&notices); rest.size > 0;) {
        const Bytes line = bytes_split(&rest, '\n');
        session_say(session, NULL, "%.*s", (int)line.size, (const char *)line.data);
    }
    buffer_free(&notices);
    ok = ok && (parallel_run(&(Parallel){roster_count(roster), session->settings.jobs, &reading,
                                         read_player, progress_report, &reading.progress, call->out,
                                         session->messages}) ||
                FAIL_MEMORY(call->error));
    progress_show(&reading.progress, roster_count(roster));
    return ok && signals_allow_work(call->error);
}

static void put_player(Buffer *out, const RosterEntry *entry)
{
    const BlockPosition *at = &entry->position;

    text_put_safe(out, bytes_of(entry->name.text[0] ? entry->name.text : "?"), TEXT_UTF8);
    buffer_printf(out, "  %s  ", entry->has_uuid ? uuid_text(&entry->uuid).text : "?");
    buffer_puts(out, entry->is_damaged ? "damaged" : dimension_name(&entry->dimension));
    if (entry->has_position)
        buffer_printf(out, "  %d %d %d", at->x, at->y, at->z);
    else
        buffer_puts(out, "  ? ? ?");
    buffer_printf(out, "  %s%s", entry->saved ? calendar_local_time(entry->saved).text : "?",
                  entry->is_local ? "  local" : "");
}

static bool run_players(Call *call)
{
    Roster roster = {0};
    const bool ok = read_roster(call, &roster);

    for (size_t i = 0; ok && i < roster_count(&roster); i++) {
        if (call->session->output.has_locations)
            result_put_location(call->out, &(Location){.file = roster_at(&roster, i)->path});
        put_player(call->out, roster_at(&roster, i));
        buffer_put(call->out, '\n');
    }
    if (ok)
        call_note_matches(call, roster_count(&roster));
    roster_free(&roster);
    return ok;
}

/* In this order, so that a player called Abe is not taken for a UUID that starts so. */
typedef enum { BY_BEING_LOCAL, BY_NAME, BY_UUID, WAY_COUNT } Way;

static bool is_meant(const Roster *roster, const RosterEntry *entry, Bytes who, Way way)
{
    if (way == BY_BEING_LOCAL)
        return entry->is_local && bytes_are_caseless(who, "local");
    return way == BY_NAME ? roster_has_name(roster, entry, who)
                          : entry->has_uuid && uuid_starts_with(&entry->uuid, who);
}

static bool report_nobody(Call *call, const Roster *roster, Bytes who)
{
    Nearest nearest = {.typed = who};

    error_set(call->error, ERROR_MISSING, "this world has no player '%.*s'", BYTES_ARGS(who));
    for (size_t i = 0; i < roster_count(roster); i++)
        if (roster_at(roster, i)->name.text[0] != '\0')
            nearest_offer(&nearest, bytes_of(roster_at(roster, i)->name.text));
    if (nearest.best.size > 0 && nearest_is_close(&nearest))
        nearest_suggest(&nearest, call->error);
    else
        error_append(call->error, "; 'players' lists them%s",
                     nearest.best.size > 0
                         ? ""
                         : ", and as their names are not known, give the start of a UUID");
    return false;
}

static bool find_player(Call *call, const Roster *roster, Bytes who, const RosterEntry **found)
{
    Buffer all = {0};
    size_t count = 0;

    for (Way way = 0; way < WAY_COUNT && count == 0; way++) {
        for (size_t i = 0; i < roster_count(roster); i++) {
            if (!is_meant(roster, roster_at(roster, i), who, way))
                continue;
            *found = roster_at(roster, i);
            buffer_puts(&all, count++ > 0 ? "; " : "");
            put_player(&all, *found);
        }
    }
    if (count > 1)
        error_set(call->error, ERROR_INVALID, "'%.*s' could be %zu players, so give the UUID: %s",
                  BYTES_ARGS(who), count, buffer_string(&all));
    buffer_free(&all);
    return count == 1 || (count == 0 && report_nobody(call, roster, who));
}

static bool enter_player(Call *call, const RosterEntry *entry)
{
    Session *session = call->session;
    OpenFile *file = NULL;
    const Place *player = NULL;
    Place room[2];

    if (!session_get_file(session, entry->path, &file, call->error))
        return FAIL_WITHIN(call->error, "%s", entry->path);
    session->is_world_wide = true;
    session_select(session, file);
    call->document = file->document;
    return roster_find_tag(entry, file->document, room, &player, call->error) &&
           document_unseal(file->document, player->tag, call->error) && call_enter(call, player);
}

static bool run_player(Call *call)
{
    Roster roster = {0};
    const RosterEntry *entry = NULL;
    Bytes who;
    const bool ok = call_text(call, call->arguments[0], &who) && read_roster(call, &roster) &&
                    find_player(call, &roster, who, &entry) && enter_player(call, entry);

    roster_free(&roster);
    return ok;
}

/* The current tag; in the full screen, the one under the cursor. */
static bool find_subject(Call *call, const Place **place)
{
    const Frontend *frontend = call->session->frontend;
    return (frontend && frontend->add_cursor ? call_match_one(call, bytes_of("@"), place)
                                             : current_tag_find(call, place)) &&
           document_unseal(call->document, (*place)->tag, call->error);
}

static bool read_spot(Call *call, const Place *player, const World *world, Spot *spot)
{
    if (call->count == 1 && bytes_are_caseless(call->arguments[0], "spawn")) {
        if (call_has(call, "dimension"))
            return FAIL(call->error, "the spawn has a dimension of its own; leave out --dimension");
        return world ? teleport_find_spawn(world, spot, call->error)
                     : FAIL(call->error, "this file is in no world, so its spawn is not known");
    }
    if (call->count != 3)
        return FAIL(call->error, "expected X Y Z, or spawn");
    spot->dimension = dimension_of_player(player->tag);
    for (size_t i = 0; i < 3; i++) {
        const double farthest = i == 1 ? FARTHEST_UP : FARTHEST_ACROSS;
        if (!call_real(call, call->arguments[i], -farthest, farthest, &spot->at[i]))
            return false;
    }
    return selecting_read_dimension(call, &spot->dimension) &&
           (!world || (!call_has(call, "dimension") && tag_lookup(player->tag, "WorldUUIDMost")) ||
            selecting_check_dimension(call, world, &spot->dimension));
}

static bool run_teleport(Call *call)
{
    const Place *place = NULL;
    Place room[2];
    World found;
    Spot spot;

    if (!find_subject(call, &place))
        return false;
    const Place *player = player_around(place, room);
    const World *world = session_find_world(call->session, &found, &(Error){0}) ? &found : NULL;
    if (!player)
        return FAIL(call->error, "there is no player here; go to one with 'player WHO'");
    if (!read_spot(call, player, world, &spot) ||
        !teleport_player(&call->edit, edition_of(call->document), player, world, &spot,
                         call->error))
        return false;
    buffer_printf(&call->report, "moved to %.10g %.10g %.10g in the %s", spot.at[0], spot.at[1],
                  spot.at[2], dimension_name(&spot.dimension));
    if (spot.at[1] < LOWEST_LAND)
        buffer_puts(&call->report, "; warning: that is in the void, below any land");
    return true;
}

static bool run_give(Call *call)
{
    const Place *place = NULL;
    Place room[2];
    Inventory inventory;
    int64_t count = 1;
    uint32_t slot = 0;
    Bytes id;

    if (!call_text(call, call->arguments[0], &id) ||
        !item_parse_id(&call->scratch, id, &id, call->error) ||
        (call->count > 1 && !call_integer(call, call->arguments[1], 1, MOST_GIVEN, &count)) ||
        !find_subject(call, &place) || !inventory_around(place, room, &inventory, call->error) ||
        !inventory_give(&call->edit, edition_of(call->document), &inventory, id, (uint32_t)count,
                        &slot, call->error))
        return false;
    buffer_printf(&call->report, "put %u %.*s in %s, %s slot %u", (unsigned)count, BYTES_ARGS(id),
                  inventory.list, count > item_stack_size(id) ? "from" : "in", slot);
    Error problem;
    if (!item_check_id(id, &problem))
        buffer_printf(&call->report, "; warning: %s", problem.message);
    return true;
}

static const Option teleport_options[] = {DIMENSION_OPTION, {0}};

const Command player_commands[] = {
    {"players", "", "list the players: name, UUID, dimension, position, last saved", USES_SESSION,
     run_players, .reach = REACH_WORLD},
    {"player", "WHO", "go to a player, by name, by the start of a UUID, or local", USES_SESSION,
     run_player, .details = "It goes to the place that the game reads, which may be in level.dat.",
     .reach = REACH_WORLD},
    {"teleport", "X|spawn [Y] [Z]", "move the current player to X Y Z, or to the world's spawn",
     EDITS_FILE, run_teleport, teleport_options,
     "Without --dimension, X Y Z are in the one that the player is in.", .reach = REACH_CURRENT},
    {"give", "ITEM [COUNT]", "put items in the current player's or container's free slots",
     EDITS_FILE, run_give, .reach = REACH_CURRENT},
    {0},
};
