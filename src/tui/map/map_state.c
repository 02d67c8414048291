#include "tui/map/map_state.h"

#include "base/number.h"
#include "session/call.h"
#include "session/syntax.h"
#include "tui/widget/prompt.h"

#include <math.h>

void map_forget_schematic(SchematicMap *schematic)
{
    arena_free(&schematic->arena);
    materials_free(&schematic->all);
    materials_free(&schematic->shown);
    buffer_free(&schematic->tile.pixels);
    schematic->tile = (Tile){0};
    schematic->volume = (Volume){0};
    schematic->is_drawn = false;
}

static void forget(void *context)
{
    MapState *state = context;
    state->is_stale = true;
    if (state->world.painter)
        painter_halt(state->world.painter);
}

static void start(Tui *tui, void *state)
{
    (void)tui;
    ((MapState *)state)->subject = NULL;
}

static void end(void *context)
{
    MapState *state = context;
    painter_free(state->world.painter);
    terrain_free(&state->world.terrain);
    map_marks_free(&state->world.marks);
    map_forget_schematic(&state->schematic);
    buffer_free(&state->canvas.pixels);
}

const ViewMemory map_memory = {sizeof(MapState), start, forget, end};

bool map_take_change(Tui *tui)
{
    MapState *state = map_state(tui);
    const uint64_t revisions = session_revisions(tui->session) + tui->session->reverts;
    const bool has_changed = state->is_stale || state->revisions != revisions;

    state->is_stale = false;
    state->revisions = revisions;
    return has_changed;
}

void map_move(Tui *tui, Motion motion)
{
    Canvas *canvas = &map_state(tui)->canvas;

    if (motion <= MOVE_RIGHT)
        canvas_step(canvas, (motion == MOVE_RIGHT) - (motion == MOVE_LEFT),
                    (motion == MOVE_DOWN) - (motion == MOVE_UP));
    else if (motion <= MOVE_PAGE_DOWN)
        canvas_pan(canvas, 0, motion == MOVE_PAGE_UP ? -canvas->area.height : canvas->area.height);
}

bool map_click(Tui *tui, int y, int x)
{
    return canvas_click(&map_state(tui)->canvas, y, x);
}

void map_drag(Tui *tui, Input input)
{
    Canvas *canvas = &map_state(tui)->canvas;

    if (canvas->is_marking) {
        canvas_click(canvas, input.pressed_y, input.pressed_x);
        canvas->anchor = canvas_cursor_area(canvas);
        canvas_click(canvas, input.y, input.x);
    } else {
        canvas_pan(canvas, input.pressed_x - input.x, input.pressed_y - input.y);
    }
}

void map_scroll(Tui *tui, Input input)
{
    Canvas *canvas = &map_state(tui)->canvas;

    if (!canvas->is_marking)
        canvas_click(canvas, input.y, input.x);
    canvas_zoom(canvas, input.key == PRESS_WHEEL_UP ? -1 : 1);
}

bool map_zoom(Tui *tui, Call *call)
{
    static const char *const directions[] = {"in", "out", NULL};
    int goes_out = 0;

    if (!call_choice(call, call->arguments[0], directions, &goes_out))
        return false;
    canvas_zoom(&map_state(tui)->canvas, goes_out ? 1 : -1);
    return true;
}

/* As F3 shows them, with spaces, commas or slashes between. A height is passed over. */
static bool go_to(Tui *tui, Bytes text, void *context, Error *error)
{
    double numbers[3];
    size_t count = 0;

    (void)context;
    for (size_t start = 0, end = 0; start < text.size; start = end + 1) {
        for (end = start; end < text.size && !is_one_of(text.data[end], " ,/");)
            end++;
        if (end > start &&
            (count == COUNT_OF(numbers) ||
             !number_parse_real(bytes_slice(text, start, end), PRECISION_DOUBLE, &numbers[count]) ||
             fabs(numbers[count++]) > INT32_MAX))
            return FAIL(error, "type X Z, or X Y Z");
    }
    if (count < 2)
        return FAIL(error, "type X Z, or X Y Z");
    canvas_centre(&map_state(tui)->canvas, (int64_t)floor(numbers[0]),
                  (int64_t)floor(numbers[count - 1]));
    return true;
}

bool map_jump(Tui *tui, Call *call)
{
    Bytes text;

    if (call->count > 0)
        return call_text(call, call->arguments[0], &text) && go_to(tui, text, NULL, call->error);
    prompt_run(tui, (Prompt){"Go to X Z: ", .accept = go_to});
    return true;
}

static void centre_on_hit(MapState *state, BlockPosition hit)
{
    state->style = (MapStyle){.has_height = true, .height = hit.y};
    canvas_centre(&state->canvas, hit.x, hit.z);
}

bool map_show_hit(Tui *tui, const Location *location, const Terrain *terrain, const OpenFile *file)
{
    MapState *state = map_state(tui);

    map_marks_note_hits(&state->world.marks, tui, terrain, file);
    if (!map_marks_choose_hit(&state->world.marks, location))
        return false;
    centre_on_hit(state, location->block);
    return true;
}

bool map_search(Tui *tui, Call *call)
{
    static const char *const directions[] = {"next", "previous", NULL};
    MapState *state = map_state(tui);
    int goes_back = 0;
    BlockPosition hit;

    if (call->count == 0) {
        prompt_finish_command(tui, (Prompt){"Find block: ", .completed_as = "find-block "},
                              "find-block ");
        return true;
    }
    if (!call_choice(call, call->arguments[0], directions, &goes_back))
        return false;
    if (!map_marks_step_hit(&state->world.marks, goes_back ? -1 : 1, &hit))
        return FAIL(call->error, "the last search has no hits here");
    centre_on_hit(state, hit);
    return true;
}

bool map_cancel(Tui *tui, Call *call)
{
    Canvas *canvas = &map_state(tui)->canvas;
    const bool was_marking = canvas->is_marking;

    canvas->is_marking = false;
    return was_marking || view_cancel(tui, call);
}

Following map_follow(Tui *tui, ViewEvent event, Trail trail)
{
    (void)tui, (void)trail;
    return event == EVENT_GOING ? FOLLOW_IN_TREE : FOLLOW_DONE;
}

MapArea map_get_area(Tui *tui)
{
    const MapState *state = map_state(tui);
    return (MapArea){state->subject == &state->world, state->canvas.is_marking,
                     canvas_rectangle(&state->canvas),
                     state->style.has_height && !state->style.is_weighed, state->style.height};
}

void map_put_rectangle(const Tui *tui, Buffer *out)
{
    const Canvas *canvas = &map_state(tui)->canvas;
    const BlockArea area = canvas_rectangle(canvas);

    if (canvas->is_marking)
        buffer_printf(out, "%d %s %d blocks  ", area.east - area.west + 1, tui->theme.glyphs->times,
                      area.south - area.north + 1);
}
