#include "kind/world_check.h"

#include "base/number.h"
#include "format/nbt/nbt.h"
#include "game/inventory.h"
#include "game/player.h"
#include "world/atlas.h"
#include "world/roster.h"

#include <math.h>
#include <stdio.h>

enum {
    FARTHEST_ACROSS = 30000512,
    FARTHEST_UP = 20000000,
    SLOT_NUMBERS = 256,
};

/* Reports `problem`, and then a command that has the path of `subject` in it. */
static void report_with_mend(Checker *checker, const Place *place, const char *problem,
                             const char *command, const Place *subject, const char *effect)
{
    Buffer path = {0};
    call_put_path(checker->call, &path, subject, checker->document->text);
    checker_report(checker, place, "%s; '%s %s' on this file %s", problem, command,
                   buffer_string(&path), effect);
    buffer_free(&path);
}

static void report_lost_player(Checker *checker, const Place *place, const char *problem)
{
    const char *name = file_path_name(checker->call->session->file->path.text);
    const bool is_in_level = place->depth > 1;
    Uuid uuid;

    if (!is_in_level && roster_uuid_of_file(name, &uuid))
        checker_report(checker, place, "%s; 'player %s; teleport spawn' mends that", problem,
                       uuid_text(&uuid).text);
    else
        checker_report(checker, place, "%s; 'teleport spawn' on this file mends that", problem);
}

/* Of a list of that many reals; `farthest` has a bound for each. */
static bool is_out_of_bounds(const Tag *list, const double *farthest, uint32_t count)
{
    for (uint32_t i = 0; list && list->type == TAG_LIST && list->count == count && i < count; i++)
        if (tag_kind(tag_item(list, i)) == KIND_REAL &&
            !(fabs(tag_real(tag_item(list, i))) <= farthest[i]))
            return true;
    return false;
}

static void check_position(Checker *checker, const Place *place)
{
    static const double farthest[] = {FARTHEST_ACROSS, FARTHEST_UP, FARTHEST_ACROSS};
    const Place *owner = place->parent;
    const char *problem = "this position is NaN or outside the world";

    if (!is_out_of_bounds(place->tag, farthest, 3))
        return;
    if (player_is_at(owner))
        report_lost_player(checker, place, problem);
    else if (owner->parent && owner->parent->tag->type == TAG_LIST)
        report_with_mend(checker, place, problem, "rm", owner, "removes the entity");
    else
        report_with_mend(checker, place, problem, "set", place, "with X Y Z mends that");
}

static void check_stacks(Checker *checker, const Place *list)
{
    bool is_taken[SLOT_NUMBERS] = {false};
    char problem[128];
    uint64_t total = 0;
    uint64_t largest = 0;

    for (uint32_t i = 0; i < list->tag->count; i++) {
        const Place stack = place_item(list, i);
        const Tag *slot = tag_lookup(stack.tag, "Slot");
        const uint64_t size = nbt_payload_size(stack.tag);
        if (slot && slot->type == TAG_BYTE && is_taken[(uint8_t)slot->bits]) {
            snprintf(problem, sizeof problem, "a second item in slot %d, so the game drops one",
                     (int)slot->integer);
            report_with_mend(checker, &stack, problem, "rm", &stack,
                             "removes this one, or set its Slot");
        }
        if (slot && slot->type == TAG_BYTE)
            is_taken[(uint8_t)slot->bits] = true;
        if (size > LARGEST_PACKET) {
            snprintf(problem, sizeof problem, "an item of %s is too big for the network",
                     number_size_text(size).text);
            report_with_mend(checker, &stack, problem, "rm", &stack, "removes it");
        }
        total += size;
        largest = MAX(largest, size);
    }
    if (total > LARGEST_PACKET && largest <= LARGEST_PACKET) {
        snprintf(problem, sizeof problem, "together these items have %s, too big for the network",
                 number_size_text(total).text);
        report_with_mend(checker, list, problem, "du", list, "shows which to rm");
    }
}

/* From 1.21.5 what is worn or held in the off hand is kept apart from the inventory. */
static void check_equipment(Checker *checker, const Place *equipment)
{
    for (uint32_t i = 0; equipment->tag->type == TAG_COMPOUND && i < equipment->tag->count; i++) {
        const Place stack = place_item(equipment, i);
        if (nbt_payload_size(stack.tag) > LARGEST_PACKET)
            report_with_mend(checker, &stack, "this item is too big for the network", "rm", &stack,
                             "removes it");
    }
}

static void check_data_packs(Checker *checker, const Place *enabled)
{
    for (uint32_t i = 0; enabled->tag->type == TAG_LIST && i < enabled->tag->count; i++) {
        const Place pack = place_item(enabled, i);
        Buffer name = {0};
        Buffer quoted = {0};
        FilePath path;
        if (pack.tag->type != TAG_STRING || !bytes_start_with(tag_bytes(pack.tag), "file/"))
            continue;
        buffer_puts(&name, "datapacks");
        text_convert(&name, bytes_from(tag_bytes(pack.tag), strlen("file")), TEXT_JAVA, TEXT_UTF8);
        text_put_quoted(&quoted, tag_bytes(pack.tag), TEXT_JAVA, QUOTE_DOUBLE);
        if (world_path(checker->world, buffer_string(&name), &path, &(Error){0}) &&
            !io_exists(path.text))
            checker_report(checker, &pack,
                           "this data pack is enabled, but is not in datapacks/; "
                           "'rm Data.DataPacks.Enabled[%s]' on this file mends that",
                           buffer_string(&quoted));
        buffer_free(&name);
        buffer_free(&quoted);
    }
}

/* A Bukkit server has worlds beside this one, and finds the player's by its own id. */
static void check_dimension(Checker *checker, const Place *place)
{
    const Tag *player = place->parent->tag;
    const Dimension dimension = dimension_of_player(player);

    char problem[sizeof dimension.id + 32];

    snprintf(problem, sizeof problem, "the world has no dimension %s", dimension.id);
    if (!tag_lookup(player, "WorldUUIDMost") && !world_has_dimension(checker->world, &dimension))
        report_lost_player(checker, place, problem);
}

static void check_root(Checker *checker, const Place *root)
{
    const Session *session = checker->call->session;
    const char *name = file_path_name(session->file->path.text);
    Buffer siblings = {0};

    if (roster_uuid_of_file(name, &(Uuid){{0}}) && tag_lookup(root->tag, "Data.LevelName"))
        checker_report(checker, NULL,
                       "this holds a level.dat, not a player; 'restore' lists its backups");
    if (session_is_part(session) && strcmp(name, "level.dat") == 0 &&
        dimension_equal(&checker->world->dimension, &(Dimension){OVERWORLD_ID}))
        world_list_siblings(checker->world, &siblings);
    for (size_t i = 0; i < BUFFER_COUNT(&siblings, FilePath); i++)
        document_notice(session->file->document,
                        "%s lies beside this world, and is checked only when it is named",
                        BUFFER_ITEMS(&siblings, FilePath)[i].text);
    buffer_free(&siblings);
}

void world_check_tag(Checker *checker, const Place *place)
{
    const Bytes name = tag_name(place->tag);

    if (!place->parent)
        check_root(checker, place);
    else if (bytes_are(name, "Pos"))
        check_position(checker, place);
    else if (inventory_is_list(place))
        check_stacks(checker, place);
    else if (bytes_are(name, "equipment"))
        check_equipment(checker, place);
    else if (bytes_are(name, "Enabled") && bytes_are(tag_name(place->parent->tag), "DataPacks"))
        check_data_packs(checker, place);
    else if (bytes_are(name, "Dimension") && player_is_at(place->parent))
        check_dimension(checker, place);
}

bool world_check_find_land(const World *world, const OpenFile *file, SlotSet *land)
{
    FilePath folders[CHUNK_KIND_COUNT];
    FilePath own;
    FilePath path;
    Error ignored;

    if (!world_chunk_folders(world, &world->dimension, folders, &ignored) ||
        !file_path_folder(&own, file->path.text, &ignored) ||
        strcmp(file_path_name(file->path.text), region_game_name(region_of(file->document)).text) !=
            0)
        return false;
    const Bytes name = bytes_of(file_path_name(file->path.text));
    if (!file_path_format(&path, &ignored, "%s/%.*s" LINEAR_EXTENSION, folders[CHUNK_OF_LAND].text,
                          BYTES_ARGS(bytes_slice(name, 0, name.size - strlen(".mca")))) ||
        io_exists(path.text))
        return false;
    return (io_is_same_file(own.text, folders[CHUNK_OF_ENTITIES].text) ||
            io_is_same_file(own.text, folders[CHUNK_OF_POI].text)) &&
           file_path_format(&path, &ignored, "%s/%s", folders[CHUNK_OF_LAND].text,
                            file_path_name(file->path.text)) &&
           region_read_slots(world, path.text, land, &ignored);
}

void world_check_has_land(Checker *checker, const Place *chunk, const SlotSet *land)
{
    const Region *region = region_of(checker->document);
    const Tag *sections = tag_lookup(chunk->tag, "Sections");
    unsigned slot = 0;

    /* Looking for a portal leaves such empty records of places that were never generated. */
    if (sections && sections->count == 0)
        return;
    if (!region_slot_of_name(region, tag_name(chunk->tag), &slot) || slots_have(land, slot))
        return;
    const long long x = (long long)region_slot_position(region, slot).x * CHUNK_WIDTH;
    const long long z = (long long)region_slot_position(region, slot).z * CHUNK_WIDTH;
    checker_report(checker, chunk,
                   "there is no land here, so these would appear in new land; "
                   "'delete-chunks --dimension %s --area %lld,%lld,%lld,%lld' removes them",
                   dimension_name(&checker->world->dimension), x, z, x, z);
}
