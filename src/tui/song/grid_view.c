/* A song as a grid of ticks by layers. */
#include "tui/song/song_view.h"
#include "tui/song/timeline.h"

enum { NUMBER_WIDTH = 3, SETTINGS_WIDTH = 10 };

static void draw_header(Tui *tui, const Timeline *timeline, int y, int32_t index, bool has_solo)
{
    const Tag *layers = song_layers(song_view_document(tui));
    const bool is_current = index == song_state(tui)->cursor.layer;
    const bool is_wide = timeline->left >= NUMBER_WIDTH + SETTINGS_WIDTH + 4;
    Pen pen = {&tui->theme, y, 0, timeline->left};

    pen_printf(&pen, is_current ? STYLE_STRONG : STYLE_FAINT, "%*d ", NUMBER_WIDTH, index);
    if ((uint32_t)index >= layers->count)
        return;
    const Tag *layer = tag_item(layers, (size_t)index);
    const int32_t lock = field_get(layer, LAYER_LOCK);
    const bool is_silent = has_solo ? lock != LOCK_SOLO : lock == LOCK_LOCKED;
    Buffer text = {0};
    text_put_safe(&text, text_head(field_text(layer, LAYER_NAME), 100), TEXT_LATIN1);
    pen.right = timeline->left - (is_wide ? SETTINGS_WIDTH - 1 : 1);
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
    pen_printf(&pen, STYLE_FAINT, "%3d %-4s", field_get(layer, LAYER_VOLUME), buffer_string(&text));
    buffer_free(&text);
}

/* A block lights its empty cells too; a selection by some property lights only notes. */
static bool is_selected(const Tui *tui, const Timeline *timeline, int32_t tick, int32_t layer,
                        const Tag *note)
{
    const Scope *scope = &timeline->selection;
    if (!timeline->has_selection || song_state(tui)->selecting == SELECT_SCOPE)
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

static void draw(Tui *tui, Area area)
{
    SongState *state = song_state(tui);
    const Timeline timeline = timeline_lay_out(tui);
    const bool has_solo = song_has_solo(song_view_document(tui));
    (void)area;
    state->corner.layer =
        CLAMP(state->corner.layer, MAX(state->cursor.layer - timeline.rows.height + 1, 0),
              state->cursor.layer);
    timeline_draw_top(tui, &timeline);
    for (int i = 0; i < timeline.rows.height; i++) {
        draw_header(tui, &timeline, timeline.rows.top + i, state->corner.layer + i, has_solo);
        draw_layer(tui, &timeline, timeline.rows.top + i, state->corner.layer + i);
    }
}

static bool click(Tui *tui, int y, int x)
{
    const SongState *state = song_state(tui);
    const Cell before = state->cursor;
    const int row = timeline_click(tui, y, x);
    if (row >= 0)
        song_view_go(tui, state->cursor.tick, state->corner.layer + row);
    return row >= 0 && x >= timeline_lay_out(tui).left && state->cursor.tick == before.tick &&
           state->cursor.layer == before.layer;
}

static bool enter(Tui *tui, const View *from, Error *error)
{
    (void)error;
    song_view_enter(tui, from, LAYOUT_GRID);
    return true;
}

const View grid_view = {
    OPENS_AT_ONCE, SONG_VIEW_PARTS, .draw = draw, .enter = enter, .put_facts = song_view_put_facts,
    .click = click};
