/* The commands behind the map's keys. */
#include "session/call.h"
#include "session/syntax.h"
#include "tui/map/schematic_map.h"
#include "tui/map/world_map.h"
#include "tui/widget/prompt.h"
#include "tui/world/world_draw.h"
#include "world/bedrock.h"

#include <stdio.h>

enum { SEA_LEVEL = 63, SCHEMATIC_PIXELS = 1024, LARGEST_SCALE = 32, FARTHEST_HEIGHT = 1 << 29 };

static bool is_world_map(const Tui *tui)
{
    return tui->tab->view == &world_map_view;
}

static bool needs_map(Call *call)
{
    return tui_of(call)->tab->view->memory == &map_memory ||
           FAIL(call->error, "%s is for the map, which Tab shows", call->command->name);
}

static bool needs_world(Call *call)
{
    return (is_world_map(tui_of(call)) && map_state(tui_of(call))->world.has_world) ||
           FAIL(call->error, "%s is for the map of a world", call->command->name);
}

static bool run_measure(Call *call)
{
    MapStyle *style = &map_state(tui_of(call))->style;
    const char *names[MEASURE_COUNT + 2] = {[MEASURE_COUNT] = "terrain"};
    int measure = style->is_weighed ? (int)style->measure + 1 : 0;

    if (!is_world_map(tui_of(call)))
        return needs_world(call);
    memcpy(names, measure_names, MEASURE_COUNT * sizeof *names);
    if (call->count > 0 && !call_choice(call, call->arguments[0], names, &measure))
        return false;
    style->is_weighed = measure < MEASURE_COUNT;
    style->measure = (Measure)(measure % MEASURE_COUNT);
    return true;
}

static bool run_move_map(Call *call)
{
    static const char *const directions[] = {"up", "down", "left", "right", NULL};
    Canvas *canvas = &map_state(tui_of(call))->canvas;
    int motion = 0;

    if (!needs_map(call) || !call_choice(call, call->arguments[0], directions, &motion))
        return false;
    canvas_pan(canvas, ((motion == MOVE_RIGHT) - (motion == MOVE_LEFT)) * canvas->area.width / 4,
               ((motion == MOVE_DOWN) - (motion == MOVE_UP)) * canvas->area.height / 2);
    return true;
}

/* False if the map does not know yet. */
static bool find_cursor_block(Tui *tui, BlockPosition *at, const BlockState **block)
{
    const MapState *state = map_state(tui);

    *block = NULL;
    if (!is_world_map(tui)) {
        *at = schematic_map_cursor(tui, block);
        return true;
    }
    const ColumnFacts *facts = painter_column(state->world.painter);
    const bool is_known = facts && facts->has_block;
    *at = (BlockPosition){state->canvas.x,
                          state->style.has_height ? state->style.height
                          : is_known              ? facts->height
                                                  : SEA_LEVEL,
                          state->canvas.z};
    return is_known || state->style.has_height;
}

static bool run_height(Call *call)
{
    static const char *const words[] = {"down", "top", "up", NULL};
    Tui *tui = tui_of(call);
    MapStyle *style = &map_state(tui)->style;
    const BlockState *block = NULL;
    int64_t height = 0;
    BlockPosition at;
    int word = 0;

    if (!needs_map(call))
        return false;
    find_cursor_block(tui, &at, &block);
    const bool is_number = !is_letter(call->arguments[0].data[0]);
    if (is_number
            ? !call_integer(call, call->arguments[0], -FARTHEST_HEIGHT, FARTHEST_HEIGHT, &height)
            : !call_choice(call, call->arguments[0], words, &word))
        return false;
    *style = (MapStyle){.has_height = word != 1 || !style->has_height,
                        .height = is_number ? (int32_t)height : at.y + word - 1};
    return true;
}

static bool run_mark_area(Call *call)
{
    Canvas *canvas = &map_state(tui_of(call))->canvas;

    if (!needs_map(call))
        return false;
    canvas->is_marking = !canvas->is_marking;
    canvas->anchor = canvas_cursor_area(canvas);
    return true;
}

/* The start of a command for the chunks of the rectangle, or for the one under the cursor. */
static void put_command_for_area(const Tui *tui, const char *name, char *text, size_t size)
{
    const Canvas *canvas = &map_state(tui)->canvas;
    const BlockArea area = canvas->is_marking
                               ? canvas_rectangle(canvas)
                               : (BlockArea){canvas->x, canvas->z, canvas->x, canvas->z};
    snprintf(text, size, "%s --dimension %s --area %d,%d,%d,%d ", name,
             dimension_name(&map_state(tui)->world.dimension), area.west, area.north, area.east,
             area.south);
}

static bool run_delete_area(Call *call)
{
    Tui *tui = tui_of(call);
    char command[sizeof(Dimension) + 128] = "rm @";

    if (!is_world_map(tui))
        return needs_world(call);
    if (map_state(tui)->world.has_world)
        put_command_for_area(tui, "delete-chunks", command, sizeof command);
    const bool ok = screen_run(tui, call->error, "%s", command);
    map_state(tui)->canvas.is_marking &= !ok;
    return ok;
}

static bool run_restore_area(Call *call)
{
    Tui *tui = tui_of(call);
    char command[sizeof(Dimension) + 128];

    if (!needs_world(call))
        return false;
    put_command_for_area(tui, "restore-chunks", command, sizeof command);
    if (prompt_finish_with_string(
            tui, (Prompt){"Restore from the backup in: ", .completed_as = "restore-chunks "},
            command))
        map_state(tui)->canvas.is_marking = false;
    return true;
}

static bool export_to(Tui *tui, Bytes name, void *context, Error *error)
{
    const MapState *state = map_state(tui);
    const SchematicMap *schematic = &state->schematic;
    const BlockArea area = is_world_map(tui) ? canvas_window(&state->canvas)
                                             : (BlockArea){schematic->low.x, schematic->low.z,
                                                           schematic->high.x, schematic->high.z};
    Buffer options = {0};

    (void)context;
    syntax_put_word(&options, name);
    if (!is_world_map(tui)) /* a pixel to a block would be too small to look at */
        buffer_printf(&options, " --scale %d",
                      (int)CLAMP(SCHEMATIC_PIXELS / (MAX((int64_t)area.east - area.west,
                                                         (int64_t)area.south - area.north) +
                                                     1),
                                 1, LARGEST_SCALE));
    if (state->style.has_height && !state->canvas.is_marking)
        buffer_printf(&options, " --area %d,%d,%d,%d,%d,%d", area.west, state->style.height,
                      area.north, area.east, state->style.height, area.south);
    const bool ok = screen_run(tui, error, "export --output %s png", buffer_string(&options));
    buffer_free(&options);
    return ok;
}

static bool run_export_area(Call *call)
{
    if (!needs_map(call))
        return false;
    prompt_run(tui_of(call), (Prompt){"Write the picture to: ", bytes_of("map.png"),
                                      .completed_as = "open ", .accept = export_to});
    return true;
}

static bool run_change_block(Call *call)
{
    Tui *tui = tui_of(call);
    const BlockState *block = NULL;
    Buffer initial = {0};
    char command[64];
    BlockPosition at;

    if (!needs_map(call))
        return false;
    if (!find_cursor_block(tui, &at, &block))
        return FAIL(call->error, "there is no block under the cursor; choose a height first");
    if (block && !block_is_air(block->name))
        block_state_put(&initial, block, PROPERTIES_AS_STORED);
    snprintf(command, sizeof command, "set-block %d %d %d ", at.x, at.y, at.z);
    prompt_finish_command(
        tui, (Prompt){command, block_short_name(buffer_bytes(&initial)), .completed_as = command},
        command);
    buffer_free(&initial);
    return true;
}

static bool run_dimension(Call *call)
{
    const WorldMap *map = &map_state(tui_of(call))->world;
    Buffer all = {0};
    Dimension next = map->dimension;
    Bytes name;

    if (!needs_world(call))
        return false;
    if (call->count > 0)
        return call_text(call, call->arguments[0], &name) &&
               dimension_parse(name, &next, call->error) &&
               world_map_show_dimension(tui_of(call), &next, call->error);
    int32_t id = 0;
    if (map->world.kind == WORLD_BEDROCK && bedrock_dimension_id(&next, &id))
        next = bedrock_dimension_of_id((id + 1) % BEDROCK_DIMENSIONS);
    else
        world_list_dimensions(&map->world, &all, call->error);
    const size_t count = BUFFER_COUNT(&all, Dimension);
    for (size_t i = 0; i < count; i++)
        if (i == 0 || dimension_equal(&BUFFER_ITEMS(&all, Dimension)[i - 1], &map->dimension))
            next = BUFFER_ITEMS(&all, Dimension)[i];
    buffer_free(&all);
    return dimension_equal(&next, &map->dimension)
               ? FAIL(call->error, "no other dimension has any land")
               : world_map_show_dimension(tui_of(call), &next, call->error);
}

static bool run_show_player(Call *call)
{
    Tui *tui = tui_of(call);
    MapState *state = map_state(tui);
    const Roster *roster = &state->world.marks.roster;
    size_t chosen = 0;

    if (!needs_world(call) || !world_choose_player(tui, roster, &chosen, call->error) ||
        !roster_read(&state->world.world, roster_at(roster, chosen), call->error))
        return false;
    const RosterEntry player = *roster_at(roster, chosen);
    if (!player.has_position)
        return FAIL(call->error, "that player has no position");
    if (!dimension_equal(&player.dimension, &state->world.dimension) &&
        !world_map_show_dimension(tui, &player.dimension, call->error))
        return false;
    canvas_centre(&state->canvas, player.position.x, player.position.z);
    return true;
}

const Command map_commands[] = {
    {"measure", "[MEASURE]", "shade the map by the next measure, that one, or terrain",
     USES_SESSION, run_measure},
    {"move-map", "DIRECTION", "move the map up, down, left or right", USES_SESSION, run_move_map},
    {"height", "HEIGHT", "show one height of the map: a number, up or down; or top", USES_SESSION,
     run_height},
    {"dimension", "[NAME]", "show the map of the next dimension, or that one", USES_SESSION,
     run_dimension},
    {"show-player", "", "ask for a player to show on the map", USES_SESSION, run_show_player},
    {"mark-area", "", "start or drop a rectangle on the map", USES_SESSION, run_mark_area},
    {"delete-area", "", "delete the chunks of the rectangle, or the one under the cursor",
     USES_SESSION, run_delete_area},
    {"restore-area", "", "ask for a backup to restore those from", USES_SESSION, run_restore_area},
    {"export-area", "", "ask where to write the rectangle, or the whole map, as PNG", USES_SESSION,
     run_export_area},
    {"change-block", "", "ask for a block to put under the map's cursor", USES_SESSION,
     run_change_block},
    {0},
};
