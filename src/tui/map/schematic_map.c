#include "tui/map/schematic_map.h"

#include <inttypes.h>
#include <stdio.h>

enum { LIST_WIDTH = 36, NARROWEST_WITH_LIST = 60 };

static bool accepts(const Tui *tui, const Row *row)
{
    (void)tui;
    return row->file && volume_format_of(&row->file->document->root);
}

static bool read_schematic(Tui *tui, Error *error)
{
    SchematicMap *map = &map_state(tui)->schematic;

    map_forget_schematic(map);
    map->volume = (Volume){.root = &row_cursor(tui)->file->document->root, .arena = &map->arena};
    if (!volume_open(&map->volume, error) ||
        !materials_add_volume(&map->all, &map->volume, &(Selection){0}, error))
        return false;
    materials_sort(&map->all);
    return volume_find_bounds(&map->volume, &map->low, &map->high) ||
           FAIL(error, "it has no blocks");
}

static bool paint(SchematicMap *map, MapStyle style, Error *error)
{
    const Selection selection = map_style_selection(style);
    Surface surface = {NULL, map->low.x, map->low.z, map->high.x - map->low.x + 1,
                       map->high.z - map->low.z + 1};
    Buffer cells = {0};

    if (map->is_drawn && map->drawn_style.has_height == style.has_height &&
        map->drawn_style.height == style.height)
        return true;
    materials_free(&map->shown);
    buffer_repeat(
        &cells, 0,
        size_times(size_times((size_t)surface.width, (size_t)surface.length), sizeof(SurfaceCell)));
    surface.cells = BUFFER_ITEMS(&cells, SurfaceCell);
    map->is_drawn = ((!cells.failed && tile_start(&map->tile, surface.west, surface.north,
                                                  surface.width, surface.length, 0)) ||
                     FAIL_MEMORY(error)) &&
                    surface_add_volume(&surface, &map->volume, &selection, &map->colours, error) &&
                    materials_add_volume(&map->shown, &map->volume, &selection, error);
    if (map->is_drawn) {
        tile_add_surface(&map->tile, &surface);
        for (size_t i = 0; i < BUFFER_COUNT(&map->tile.pixels, MapPixel); i++)
            pixel_merge(&BUFFER_ITEMS(&map->tile.pixels, MapPixel)[i],
                        (MapPixel){.kind = PIXEL_BARE});
    }
    materials_sort(&map->shown);
    map->drawn_style = style;
    buffer_free(&cells);
    return map->is_drawn;
}

static Area picture_area(Area area)
{
    area.width -= area.width >= NARROWEST_WITH_LIST ? LIST_WIDTH : 0;
    return area;
}

static void show_all(MapState *state)
{
    const SchematicMap *map = &state->schematic;
    canvas_fit(&state->canvas, (BlockArea){map->low.x, map->low.z, map->high.x, map->high.z});
}

static bool enter(Tui *tui, const View *from, Error *error)
{
    MapState *state = map_state(tui);
    const Document *document = row_cursor(tui)->file->document;

    (void)from;
    map_take_change(tui);
    map_marks_start(&state->world.marks, NULL);
    if (!read_schematic(tui, error))
        return false;
    state->canvas.area = picture_area(tui->body);
    state->canvas.is_marking = false;
    if (state->subject != document) {
        state->style = (MapStyle){.has_height = true, .height = state->schematic.low.y};
        show_all(state);
    }
    state->subject = document;
    return true;
}

/* Many blocks share a colour, and there may be no colour at all. "oak_planks" is "OP". */
static void draw_swatch(Pen *pen, SchematicMap *map, const BlockState *state, bool is_marked)
{
    const Bytes name = block_bare_name(state->name);
    const uint32_t rgb =
        map_rgb((uint8_t)(block_colour(&map->colours, map->volume.format->edition, state).colour *
                              MAP_SHADES +
                          SHADE_LEVEL));
    const bool is_dark = rgb_brightness(rgb) < 120;
    size_t last_word = name.size;

    while (last_word > 0 && name.data[last_word - 1] != '_')
        last_word--;
    const int letters[] = {bytes_at(name, 0), bytes_at(name, last_word > 0 ? last_word : 1)};
    uint8_t text[2];
    for (size_t i = 0; i < sizeof text; i++)
        text[i] = is_letter(letters[i])
                      ? (uint8_t)(to_lower(letters[i]) - (i == 0 || last_word > 0 ? 'a' - 'A' : 0))
                      : '?';
    if (bytes_end_with(name, "_slab")) /* or it would look like its stairs */
        text[1] = '_';
    const Look look = {theme_nearest_colour(pen->theme, is_dark ? 0xe0e0e0 : 0x181818),
                       .background = theme_nearest_colour(pen->theme, rgb)};
    pen_look(pen, is_marked ? pen->theme->looks[STYLE_SELECTION] : look,
             (Bytes){text, (size_t)MIN(pen->right - pen->x, 2)});
}

static const BlockState *find_block(MapState *state, BlockPosition *at)
{
    SchematicMap *map = &state->schematic;
    const BlockState *found = NULL;

    at->y = state->style.height;
    if (!map->is_drawn || at->x < map->low.x || at->x > map->high.x || at->z < map->low.z ||
        at->z > map->high.z)
        return NULL;
    const MapPixel *pixel = tile_pixel(&map->tile, at->x - map->low.x, at->z - map->low.z);
    if (!state->style.has_height && pixel->kind > PIXEL_BARE)
        at->y = pixel->height;
    return volume_get_block(&map->volume, *at, &found, &(Error){0}) ? found : NULL;
}

BlockPosition schematic_map_cursor(Tui *tui, const BlockState **state)
{
    BlockPosition at = {map_state(tui)->canvas.x, 0, map_state(tui)->canvas.z};
    *state = find_block(map_state(tui), &at);
    return at;
}

static void draw_swatches(Tui *tui)
{
    MapState *state = map_state(tui);
    const BlockArea window = canvas_window(&state->canvas);

    for (int32_t z = window.north; z <= window.south; z++) {
        for (int32_t x = window.west; x <= window.east; x++) {
            const BlockState *block = find_block(state, &(BlockPosition){x, 0, z});
            Pen pen;
            if (block && !block_is_air(block->name) &&
                canvas_pen_at(&state->canvas, &tui->theme, x, z, &pen))
                draw_swatch(&pen, &state->schematic, block, canvas_is_marked(&state->canvas, x, z));
        }
    }
}

static uint64_t count_of(const Materials *sorted, Bytes name)
{
    for (size_t i = 0; i < sorted->count; i++)
        if (bytes_equal(BUFFER_ITEMS(&sorted->table, Material)[i].text, name))
            return BUFFER_ITEMS(&sorted->table, Material)[i].count;
    return 0;
}

static void draw_material(Tui *tui, Pen pen, Bytes name, uint64_t here, uint64_t all)
{
    char counts[48];

    snprintf(counts, sizeof counts, " %.0" PRIu64 " %5" PRIu64, here, all);
    draw_swatch(&pen, &map_state(tui)->schematic, &(BlockState){name}, false);
    pen.x++;
    pen_right(&pen, here > 0 ? STYLE_NUMBER : STYLE_FAINT, bytes_of(counts));
    pen_text(&pen, here > 0 ? STYLE_PLAIN : STYLE_FAINT, block_short_name(name));
}

/* Those of this height first. */
static void draw_list(Tui *tui, Area area)
{
    const SchematicMap *map = &map_state(tui)->schematic;
    const Material *shown = BUFFER_ITEMS(&map->shown.table, Material);
    const Material *all = BUFFER_ITEMS(&map->all.table, Material);
    const int last = area.top + area.height - 1 - (map->all.count >= (size_t)area.height);
    Pen pen = {&tui->theme, area.top, area.width - LIST_WIDTH + 1, area.width - 1};
    Pen heading = pen;

    pen_right(&heading, STYLE_FAINT, bytes_of("here   all"));
    pen_puts(&heading, STYLE_STRONG, "Materials");
    for (size_t i = 0; i < map->shown.count && pen.y < last; i++) {
        pen.y++;
        draw_material(tui, pen, shown[i].text, shown[i].count, count_of(&map->all, shown[i].text));
    }
    for (size_t i = 0; i < map->all.count && pen.y < last; i++) {
        if (count_of(&map->shown, all[i].text) > 0)
            continue;
        pen.y++;
        draw_material(tui, pen, all[i].text, 0, all[i].count);
    }
    const size_t more = map->all.count - (size_t)(pen.y++ - area.top);
    if (more > 0)
        pen_printf(&pen, STYLE_FAINT, "and %zu more, which 'blocks' lists", more);
}

static void draw(Tui *tui, Area area)
{
    MapState *state = map_state(tui);
    SchematicMap *map = &state->schematic;
    Error error;
    bool ok = !map_take_change(tui) || read_schematic(tui, &error);

    state->style.height = CLAMP(state->style.height, map->low.y, map->high.y);
    if (!ok || !paint(map, state->style, &error)) {
        screen_tell(tui, STYLE_ERROR, error.message);
        view_show_tree(tui);
        tui->tab->view->draw(tui, area);
        return;
    }
    canvas_start_frame(&state->canvas, picture_area(area));
    canvas_add_tile(&state->canvas, &map->tile);
    canvas_draw(&state->canvas, &tui->theme);
    if (state->canvas.zoom == CLOSEST_ZOOM)
        draw_swatches(tui);
    map_marks_note_hits(&state->world.marks, tui, NULL, row_cursor(tui)->file);
    map_marks_draw(&state->world.marks, &state->canvas, &tui->theme, &(Dimension){""},
                   state->style.has_height ? &state->style.height : NULL);
    canvas_draw_cursor(&state->canvas, &tui->theme);
    if (state->canvas.area.width < area.width)
        draw_list(tui, area);
}

static void describe(Tui *tui, Pen *status)
{
    const MapState *state = map_state(tui);
    const BlockState *block = NULL;
    const BlockPosition at = schematic_map_cursor(tui, &block);
    Buffer text = {0};

    buffer_put(&text, ' ');
    map_put_rectangle(tui, &text);
    if (state->style.has_height)
        buffer_printf(&text, "y %d of %d to %d ", state->style.height, state->schematic.low.y,
                      state->schematic.high.y);
    else
        buffer_puts(&text, "from above ");
    canvas_put_scale(&state->canvas, &text);
    pen_right(status, STYLE_FAINT, buffer_bytes(&text));
    pen_printf(status, STYLE_PLAIN, "%d %d %d  ", at.x, at.y, at.z);
    buffer_clear(&text);
    if (block)
        block_state_put(&text, block, PROPERTIES_AS_STORED);
    pen_text(status, STYLE_STRONG, block_short_name(buffer_bytes(&text)));
    buffer_free(&text);
}

static void move(Tui *tui, Motion motion)
{
    if (motion >= MOVE_FIRST)
        show_all(map_state(tui));
    else
        map_move(tui, motion);
}

static bool activate(Tui *tui, Call *call)
{
    return screen_run(tui, call->error, "change-block");
}

static bool show_block(Tui *tui, const Location *location)
{
    return map_show_hit(tui, location, NULL, row_cursor(tui)->file);
}

static const KeyMode *modes(Tui *tui)
{
    static const KeyMode chain[] = {KEYS_MAP, KEYS_GLOBAL};
    (void)tui;
    return chain;
}

static const BarItem *bar(Tui *tui)
{
    static const BarItem items[] = {{"height down", "down"},
                                    {"height up", "up"},
                                    {"height top", "top"},
                                    {"activate", "change"},
                                    {"search", "find"},
                                    {"mark-area", "mark"},
                                    {"undo", "undo"},
                                    {"write", "save"},
                                    {"blocks", "count"},
                                    {"export-area", "export"},
                                    {"view", "tree"},
                                    {"keys", "help"},
                                    {0}};
    (void)tui;
    return items;
}

const View schematic_map_view = {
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
    .show_block = show_block,
    .click = map_click,
    .drag = map_drag,
    .scroll = map_scroll,
    .get_map_area = map_get_area,
    .verbs = {[VERB_ACTIVATE] = activate,
              [VERB_CANCEL] = map_cancel,
              [VERB_JUMP] = map_jump,
              [VERB_SEARCH] = map_search,
              [VERB_ZOOM] = map_zoom},
};
