/* A song as a grid of ticks by layers. */
#include "tui/song/song_view.h"
#include "tui/song/timeline.h"

enum { NAME_BEFORE_SETTINGS = 16 };

static void draw_header(Tui *tui, const Timeline *timeline, int y, int32_t index, bool has_solo)
{
    const Tag *layers = song_layers(song_view_document(tui));
    const bool is_current = index == song_state(tui)->cursor.layer;
    const int name_room = timeline->left - LAYER_NUMBER_WIDTH - LAYER_LOCK_WIDTH;
    const bool has_settings =
        name_room - LAYER_SETTINGS_WIDTH >= MIN(song_state(tui)->widest_name, NAME_BEFORE_SETTINGS);
    Pen pen = {&tui->theme, y, 0, timeline->left};

    pen_printf(&pen, is_current ? STYLE_STRONG : STYLE_FAINT, "%*d ", LAYER_NUMBER_WIDTH - 1,
               index);
    if ((uint32_t)index >= layers->count)
        return;
    const Tag *layer = tag_item(layers, (size_t)index);
    const int32_t lock = field_get(layer, LAYER_LOCK);
    const bool is_silent = !layer_is_heard(layer, has_solo);
    Buffer text = {0};
    song_put_layer_name(&text, layer);
    pen.right = timeline->left - LAYER_LOCK_WIDTH - (has_settings ? LAYER_SETTINGS_WIDTH : 0);
    pen_text(&pen,
             is_silent    ? STYLE_FAINT
             : is_current ? STYLE_STRONG
                          : STYLE_PLAIN,
             buffer_bytes(&text));
    pen = (Pen){&tui->theme, y, pen.right, timeline->left};
    pen_puts(&pen, lock == LOCK_SOLO ? STYLE_ADDED : STYLE_ERROR,
             lock == LOCK_LOCKED ? "M"
             : lock == LOCK_SOLO ? "S"
                                 : " ");
    buffer_clear(&text);
    timeline_put_panning(&text, field_get(layer, LAYER_PANNING));
    if (has_settings)
        pen_printf(&pen, STYLE_FAINT, "%3d %-4s", field_get(layer, LAYER_VOLUME),
                   buffer_string(&text));
    buffer_free(&text);
}

/* A block or a bar lights its empty cells too; a selection by some property lights only notes. */
static bool is_selected(const Tui *tui, const Timeline *timeline, int32_t tick, int32_t layer,
                        const Tag *note)
{
    const Scope *scope = &timeline->selection;
    const bool is_bar = scope_takes_whole_ticks(scope) && !scope_is_unbounded(scope->ticks);
    if (!timeline->has_selection || (song_state(tui)->selecting == SELECT_SCOPE && !is_bar))
        return timeline->has_selection && note && scope_holds(scope, (uint32_t)layer, note);
    return tick >= scope->ticks.low && tick <= scope->ticks.high && layer >= scope->layers.low &&
           layer <= scope->layers.high;
}

static void draw_layer(Tui *tui, const Timeline *timeline, int y, int32_t layer)
{
    const Document *song = song_view_document(tui);
    const Cell cursor = song_state(tui)->cursor;
    const bool exists = (uint32_t)layer < song_layers(song)->count;
    const Tag *notes = exists ? song_notes(song, (uint32_t)layer) : &(Tag){.type = TAG_LIST};
    const bool is_locked =
        exists && field_get(tag_item(song_layers(song), (size_t)layer), LAYER_LOCK) == LOCK_LOCKED;
    uint32_t next = notes_seek(notes, timeline->first_tick);

    for (int32_t tick = timeline->first_tick; tick < timeline->first_tick + timeline->tick_count;
         tick++) {
        const Tag *note = next < notes->count && field_get(tag_item(notes, next), NOTE_TICK) == tick
                              ? tag_item(notes, next++)
                              : NULL;
        const Emphasis emphasis = tick == cursor.tick && layer == cursor.layer    ? CELL_CURSOR
                                  : is_locked                                     ? CELL_DIM
                                  : is_selected(tui, timeline, tick, layer, note) ? CELL_SELECTED
                                                                                  : CELL_PLAIN;
        timeline_draw_cell(tui, timeline, y, tick, note, emphasis,
                           exists ? tui->theme.glyphs->dot : " ");
    }
}

/* On the ticks that are shown. */
static uint64_t count_notes(const Tui *tui, const Timeline *timeline, Range layers)
{
    Scope scope = scope_everything();

    scope.ticks = (Range){timeline->first_tick, timeline->first_tick + timeline->tick_count - 1};
    scope.layers = layers;
    return notes_count(song_view_document(tui), &scope);
}

static void draw(Tui *tui, Area area)
{
    const SongState *state = song_state(tui);
    const Timeline timeline = timeline_lay_out(tui);
    const bool has_solo = song_has_solo(song_view_document(tui));
    int32_t last = -1;
    (void)area;

    layer_rows_scroll(tui, timeline.rows.height);
    timeline_draw_top(tui, &timeline);
    for (int32_t i = 0, layer = state->corner.layer; i < timeline.rows.height && layer != last;
         i++) {
        draw_header(tui, &timeline, timeline.rows.top + i, layer, has_solo);
        draw_layer(tui, &timeline, timeline.rows.top + i, layer);
        last = layer;
        layer = layer_rows_step(tui, layer, 1);
    }
    timeline_draw_edges(tui, timeline.rows, LAYER_NUMBER_WIDTH - 1,
                        count_notes(tui, &timeline, (Range){0, state->corner.layer - 1}),
                        count_notes(tui, &timeline, (Range){last + 1, INT32_MAX}));
}

static bool click(Tui *tui, int y, int x)
{
    const SongState *state = song_state(tui);
    const Cell before = state->cursor;
    const int row = timeline_click(tui, y, x);
    if (row >= 0)
        song_view_go(tui, state->cursor.tick, layer_rows_step(tui, state->corner.layer, row));
    return row >= 0 && x >= timeline_lay_out(tui).left && state->cursor.tick == before.tick &&
           state->cursor.layer == before.layer;
}

static bool enter(Tui *tui, const View *from, Error *error)
{
    (void)error;
    song_view_enter(tui, from, LAYOUT_GRID);
    return true;
}

const View grid_view = {OPENS_AT_ONCE,
                        SONG_VIEW_PARTS,
                        .draw = draw,
                        .enter = enter,
                        .put_facts = song_view_put_facts,
                        .click = click,
                        .drag = song_view_drag};
