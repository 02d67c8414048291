#include "tui/map/world_map.h"

#include "base/number.h"
#include "format/bedrock/database_rules.h"
#include "game/player.h"
#include "session/world_of.h"
#include "song/rules.h"
#include "tui/world/world_lines.h"
#include "world/bedrock.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

enum { WIDE_SCREEN = 160 };

static bool holds_land(const Row *row)
{
    return row->file &&
           (document_is_region(row->file->document) || document_is_database(row->file->document));
}

static bool accepts(const Tui *tui, const Row *row)
{
    return holds_land(row) || (world_state(tui)->figures.is_world &&
                               !(row->file && (document_is_song(row->file->document) ||
                                               volume_format_of(&row->file->document->root))));
}

static bool read_terrain(Tui *tui, Error *error)
{
    WorldMap *map = &map_state(tui)->world;
    OpenFile *file = row_cursor(tui)->file;
    FilePath path;

    terrain_free(&map->terrain);
    if (!map->has_world)
        return file && document_is_region(file->document)
                   ? terrain_of_region(&map->terrain, file, NULL, error)
                   : FAIL(error, "there is no world or region to draw");
    if (map->world.kind != WORLD_BEDROCK)
        return terrain_of_java(&map->terrain, &map->world, &map->dimension, error);
    return world_path(&map->world, "db", &path, error) &&
           session_get_file(tui->session, path.text, &file, error) &&
           terrain_of_bedrock(&map->terrain, file, &map->dimension, error);
}

static bool renew(Tui *tui, bool keeps_tiles, Error *error)
{
    WorldMap *map = &map_state(tui)->world;

    painter_halt(map->painter);
    if (!read_terrain(tui, error))
        return false;
    map_marks_start(&map->marks, map->has_world ? &map->world : NULL);
    painter_renew(map->painter, keeps_tiles);
    map_take_change(tui);
    return true;
}

static int64_t distance_between(ChunkPosition chunk, int64_t offset, const Canvas *canvas)
{
    return llabs((chunk.x + offset) * SECTION_SIDE - canvas->x) +
           llabs((chunk.z + offset) * SECTION_SIDE - canvas->z);
}

/* So that the map never opens on nothing. */
static void move_onto_land(Tui *tui)
{
    Canvas *canvas = &map_state(tui)->canvas;
    const Terrain *terrain = &map_state(tui)->world.terrain;
    const Atlas *atlas = &terrain->atlas;
    int64_t least = INT64_MAX;
    ChunkPosition nearest = {canvas->x >> 4, canvas->z >> 4};
    const ChunkPosition own = nearest;
    AtlasRegion *region =
        atlas_find(atlas, (ChunkPosition){own.x & -REGION_WIDTH, own.z & -REGION_WIDTH});

    for (size_t i = 0, count = region ? 0 : atlas_count(atlas); i < count; i++)
        if (!region || distance_between(atlas_at(atlas, i)->corner, REGION_WIDTH / 2, canvas) <
                           distance_between(region->corner, REGION_WIDTH / 2, canvas))
            region = atlas_at(atlas, i);
    if (!region || (!terrain->file && !atlas_read_region(atlas, region, &(Error){0})))
        return;
    const SlotSet occupied = atlas_occupied(region);
    for (unsigned slot = 0; slot < REGION_SLOTS; slot++) {
        const ChunkPosition at = slot_position(region->corner, slot);
        const int64_t distance = llabs((int64_t)at.x - own.x) + llabs((int64_t)at.z - own.z);
        if (slots_have(&occupied, slot) && distance < least) {
            least = distance;
            nearest = at;
        }
    }
    if (least > 0 && least < INT64_MAX)
        canvas_centre(canvas, (int64_t)nearest.x * SECTION_SIDE + SECTION_SIDE / 2,
                      (int64_t)nearest.z * SECTION_SIDE + SECTION_SIDE / 2);
}

static void go_to_spawn(Tui *tui)
{
    MapState *state = map_state(tui);
    const MapMarks *marks = &state->world.marks;
    const bool is_here =
        marks->has_spawn && dimension_equal(&marks->spawn.dimension, &state->world.dimension);

    canvas_centre(&state->canvas, is_here ? (int64_t)floor(marks->spawn.at[0]) : 0,
                  is_here ? (int64_t)floor(marks->spawn.at[2]) : 0);
    move_onto_land(tui);
}

bool world_map_show_dimension(Tui *tui, const Dimension *dimension, Error *error)
{
    WorldMap *map = &map_state(tui)->world;

    map->dimension = *dimension;
    if (!renew(tui, false, error))
        return false;
    go_to_spawn(tui);
    return true;
}

/* The player, the thing, the chunk or the region that the tree's cursor is in. */
static bool find_tree_cursor(const Row *row, Dimension *dimension, BlockPosition *at)
{
    Place room[2];
    const Place *player = row->file ? player_around(&row->place, room) : NULL;
    ChunkPosition chunk;

    if (player && place_is_within(&row->place, player) && position_of_thing(player->tag, at)) {
        *dimension = dimension_of_player(player->tag);
        return true;
    }
    if (!holds_land(row))
        return false;
    const Document *document = row->file->document;
    const Place *part = place_ancestor(&row->place, document_part_depth(document));
    if (document_is_database(document))
        bedrock_dimension_at(&row->place, dimension);
    if (!part->parent || !part->tag || !chunk_position_parse(tag_name(part->tag), &chunk)) {
        if (!document_is_region(document))
            return false;
        chunk = slot_position(region_of(document)->corner, REGION_SLOTS / 2 + REGION_WIDTH / 2);
    }
    if (!row->place.tag || !position_around(&row->place, at))
        *at = (BlockPosition){(int32_t)CLAMP((int64_t)chunk.x * SECTION_SIDE + SECTION_SIDE / 2,
                                             INT32_MIN, INT32_MAX),
                              0,
                              (int32_t)CLAMP((int64_t)chunk.z * SECTION_SIDE + SECTION_SIDE / 2,
                                             INT32_MIN, INT32_MAX)};
    return true;
}

/* A region under another name, or a copy beside the real one, is not the world's. */
static bool find_world(Tui *tui, const Row *row, World *world)
{
    const bool is_region = row->file && document_is_region(row->file->document);

    if (!holds_land(row)) {
        *world = world_state(tui)->figures.world;
        return true;
    }
    return session_find_world_at(tui->session, row->file->path.text, world, &(Error){0}) &&
           (!is_region || world->own_kind != CHUNK_OF_LAND || terrain_is_land_of(row->file, world));
}

static bool enter(Tui *tui, const View *from, Error *error)
{
    MapState *state = map_state(tui);
    WorldMap *map = &state->world;
    const Row *row = row_cursor(tui);
    BlockPosition at;

    if (!map->painter && !(map->painter = painter_new(&map->terrain, tui->session->settings.jobs)))
        return FAIL_MEMORY(error);
    map->has_world = find_world(tui, row, &map->world);
    const void *subject = map->has_world ? (const void *)map : row->file->document;
    Dimension dimension =
        map->has_world ? map->world.dimension : dimension_of_file(row->file->path.text);
    if (from->get_dimension)
        from->get_dimension(tui, &dimension);
    const bool has_place = find_tree_cursor(row, &dimension, &at);
    const bool is_as_before =
        state->subject == subject && dimension_equal(&dimension, &map->dimension);

    if (state->subject != subject) {
        state->style = (MapStyle){0};
        state->canvas.zoom = tui->body.width >= WIDE_SCREEN ? 1 : 2;
    }
    state->subject = subject;
    state->canvas.area = tui->body;
    state->canvas.is_marking = false;
    map->dimension = dimension;
    if (!renew(tui, is_as_before, error))
        return false;
    if (has_place) {
        canvas_centre(&state->canvas, at.x, at.z);
        move_onto_land(tui);
    } else if (!is_as_before) {
        go_to_spawn(tui);
    }
    return true;
}

static void draw(Tui *tui, Area area)
{
    MapState *state = map_state(tui);
    WorldMap *map = &state->world;
    Error error;

    if (map_take_change(tui) && !renew(tui, true, &error)) {
        screen_tell(tui, STYLE_ERROR, error.message);
        view_show_tree(tui);
        tui->tab->view->draw(tui, area);
        return;
    }
    canvas_start_frame(&state->canvas, area);
    painter_paint(map->painter, &state->canvas, state->style);
    canvas_draw(&state->canvas, &tui->theme);
    map_marks_note_hits(&map->marks, tui, &map->terrain, NULL);
    map_marks_draw(&map->marks, &state->canvas, &tui->theme, &map->dimension,
                   state->style.has_height ? &state->style.height : NULL);
    canvas_draw_cursor(&state->canvas, &tui->theme);
}

static bool work(Tui *tui)
{
    WorldMap *map = &map_state(tui)->world;
    const bool has_read = map_marks_work(&map->marks, &map->world);
    return painter_work(map->painter) || has_read;
}

static void put_weight(Buffer *out, Measure measure, uint32_t weight)
{
    if (measure == BY_SIZE)
        number_put_size(out, weight);
    else
        buffer_printf(out, measure == BY_INHABITED ? "%u ticks" : "%u", weight);
}

static void describe_right(Tui *tui, Pen *status)
{
    const MapState *state = map_state(tui);
    const size_t unpainted = painter_count_unpainted(state->world.painter);
    Buffer text = {0};

    buffer_put(&text, ' ');
    map_put_rectangle(tui, &text);
    if (unpainted > 0)
        buffer_printf(&text, "%zu to draw  ", unpainted);
    if (state->style.is_weighed) {
        buffer_printf(&text, "%s up to ", measure_names[state->style.measure]);
        put_weight(&text, state->style.measure, canvas_heaviest(&state->canvas));
    } else {
        buffer_puts(&text, dimension_name(&state->world.dimension));
    }
    if (state->style.has_height && !state->style.is_weighed)
        buffer_printf(&text, " at y %d", state->style.height);
    buffer_put(&text, ' ');
    canvas_put_scale(&state->canvas, &text);
    pen_right(status, STYLE_FAINT, buffer_bytes(&text));
    buffer_free(&text);
}

static void describe(Tui *tui, Pen *status)
{
    const MapState *state = map_state(tui);
    const Canvas *canvas = &state->canvas;
    const ColumnFacts *facts = painter_column(state->world.painter);
    const MapPixel pixel = canvas_pixel_at_cursor(canvas);
    Buffer weight = {0};

    describe_right(tui, status);
    if (facts && facts->has_block)
        pen_printf(status, STYLE_PLAIN, "%d %d %d  ", canvas->x, facts->height, canvas->z);
    else
        pen_printf(status, STYLE_PLAIN, "%d ~ %d  ", canvas->x, canvas->z);
    pen_printf(status, STYLE_FAINT, "chunk %d,%d  ", canvas->x >> 4, canvas->z >> 4);
    if (pixel.kind == PIXEL_WEIGHT)
        put_weight(&weight, state->style.measure, pixel.value);
    if (weight.size > 0 || facts)
        pen_text(status, facts && facts->is_damaged ? STYLE_ERROR : STYLE_STRONG,
                 buffer_bytes(weight.size > 0 ? &weight : &facts->text));
    buffer_free(&weight);
}

static void show_all(Tui *tui)
{
    const Atlas *atlas = &map_state(tui)->world.terrain.atlas;
    int64_t low[2] = {INT32_MAX, INT32_MAX};
    int64_t high[2] = {INT32_MIN, INT32_MIN};

    for (size_t i = 0; i < atlas_count(atlas); i++) {
        const int64_t corner[] = {atlas_at(atlas, i)->corner.x, atlas_at(atlas, i)->corner.z};
        for (size_t axis = 0; axis < COUNT_OF(corner); axis++) {
            low[axis] = MIN(low[axis], MAX(corner[axis] * SECTION_SIDE, INT32_MIN));
            high[axis] =
                MAX(high[axis], MIN(corner[axis] * SECTION_SIDE + REGION_BLOCKS - 1, INT32_MAX));
        }
    }
    if (atlas_count(atlas) > 0)
        canvas_fit(&map_state(tui)->canvas, (BlockArea){(int32_t)low[0], (int32_t)low[1],
                                                        (int32_t)high[0], (int32_t)high[1]});
}

static void move(Tui *tui, Motion motion)
{
    if (motion == MOVE_FIRST)
        go_to_spawn(tui);
    else if (motion == MOVE_LAST)
        show_all(tui);
    else
        map_move(tui, motion);
}

/* The chunks of the current region that the cursor or the rectangle touches. */
static bool add_cursor(Tui *tui, Matches *matches, Error *error)
{
    const Canvas *canvas = &map_state(tui)->canvas;
    const BlockArea area = canvas->is_marking
                               ? canvas_rectangle(canvas)
                               : (BlockArea){canvas->x, canvas->z, canvas->x, canvas->z};
    const OpenFile *file = row_cursor(tui)->file;

    if (!file || !document_is_region(file->document))
        return row_add_cursor(tui, matches, error);
    const Dimension own = dimension_of_file(file->path.text);
    if (map_state(tui)->world.has_world && !dimension_equal(&own, &map_state(tui)->world.dimension))
        return FAIL(error, "this file is of another dimension than the map");
    for (uint32_t i = 0; i < file->document->root.count; i++) {
        const Place chunk = place_item(&file->document->top, i);
        ChunkPosition at;
        if (chunk_position_parse(tag_name(chunk.tag), &at) && at.x >= area.west >> 4 &&
            at.x <= area.east >> 4 && at.z >= area.north >> 4 && at.z <= area.south >> 4 &&
            !matches_add(&chunk, matches, error))
            return false;
    }
    return matches_count(matches) > 0 || FAIL(error, "this file has no chunk here");
}

static bool activate(Tui *tui, Call *call)
{
    const MapState *state = map_state(tui);
    const Canvas *canvas = &state->canvas;

    if (!state->world.has_world)
        return screen_run(tui, call->error, "goto %d %d", canvas->x, canvas->z);
    return screen_run(tui, call->error, "goto --dimension %s %d %d", state->world.dimension.id,
                      canvas->x, canvas->z);
}

static bool show_block(Tui *tui, const Location *location)
{
    MapState *state = map_state(tui);

    if (!map_show_hit(tui, location, &state->world.terrain, NULL))
        return false;
    state->canvas.zoom = MIN(state->canvas.zoom, 0);
    return true;
}

static void get_dimension(Tui *tui, Dimension *dimension)
{
    *dimension = map_state(tui)->world.dimension;
}

static const KeyMode *modes(Tui *tui)
{
    static const KeyMode chain[] = {KEYS_CHUNKS, KEYS_MAP, KEYS_GLOBAL};
    (void)tui;
    return chain;
}

static const BarItem *bar(Tui *tui)
{
    static const BarItem usual[] = {{"zoom in", "in"},      {"zoom out", "out"},
                                    {"activate", "open"},   {"mark-area", "mark"},
                                    {"search", "find"},     {"measure", "shade"},
                                    {"height down", "dig"}, {"dimension", "dimension"},
                                    {"jump", "go to"},      {"undo", "undo"},
                                    {"write", "save"},      {"view", "tree"},
                                    {"keys", "help"},       {0}};
    static const BarItem marking[] = {
        {"delete-area", "delete"}, {"restore-area", "restore"}, {"blocks", "count"},
        {"export-area", "export"}, {"search", "find"},          {"undo", "undo"},
        {"keys", "help"},          {"cancel", "unmark"},        {0}};
    return map_state(tui)->canvas.is_marking ? marking : usual;
}

const View world_map_view = {
    OPENS_WITH_TAB,
    accepts,
    modes,
    bar,
    draw,
    move,
    describe,
    &map_memory,
    enter,
    .follow = map_follow,
    .spans_files = true,
    .show_block = show_block,
    .work = work,
    .click = map_click,
    .drag = map_drag,
    .scroll = map_scroll,
    .get_dimension = get_dimension,
    .get_map_area = map_get_area,
    .add_cursor = add_cursor,
    .verbs = {[VERB_ACTIVATE] = activate,
              [VERB_CANCEL] = map_cancel,
              [VERB_JUMP] = map_jump,
              [VERB_SEARCH] = map_search,
              [VERB_ZOOM] = map_zoom},
};
