/* A song as a piano roll of ticks by pitch, with the current layer bright and the others dim. */
#include "tui/song/song_view.h"
#include "tui/song/timeline.h"

enum { BLACK_KEY_WIDTH = 4 };

static int row_of_key(const Tui *tui, const Timeline *timeline, int32_t key)
{
    const int row = song_state(tui)->corner.key - MIN(key, LAST_KEY);
    return row >= 0 && row < timeline->rows.height ? timeline->rows.top + row : -1;
}

/*
 * With colours the keys are black and white on any background; without, the white ones are solid.
 */
static void draw_keyboard(Tui *tui, const Timeline *timeline, int y, int32_t key)
{
    const Theme *theme = &tui->theme;
    const int white = theme_nearest_colour(theme, key_is_in_game_range(key) ? 0xeeeeee : 0xa0a0a0);
    const int black = theme_nearest_colour(theme, 0x080808);
    const Look white_key = {black, white, .is_reversed = theme->colours == 0};
    const Look black_key = {white, black};
    Pen pen = {theme, y, 0, timeline->left};
    uint8_t room[16];
    Buffer name = {room, .capacity = sizeof room};

    key_put_name(&name, key);
    buffer_repeat(&name, ' ', BLACK_KEY_WIDTH - name.size);
    pen_puts(&pen, STYLE_STRONG, key == song_state(tui)->cursor.key ? ">" : " ");
    pen_look(&pen, key_is_black(key) ? black_key : white_key, buffer_bytes(&name));
    pen_look(&pen, white_key, bytes_of("   "));
}

static Emphasis emphasis_of(const Tui *tui, const Timeline *timeline, int32_t tick, int32_t key,
                            const Tag *own_note)
{
    const SongState *state = song_state(tui);
    const Scope *scope = &timeline->selection;
    if (tick == state->cursor.tick && key == state->cursor.key)
        return CELL_CURSOR;
    if (state->selecting == SELECT_BLOCK && tick >= scope->ticks.low && tick <= scope->ticks.high &&
        key >= scope->keys.low && key <= scope->keys.high)
        return CELL_SELECTED;
    if (state->selecting == SELECT_SCOPE && own_note &&
        scope_holds(scope, (uint32_t)state->cursor.layer, own_note))
        return CELL_SELECTED;
    return own_note ? CELL_PLAIN : CELL_DIM;
}

static void draw_layer(Tui *tui, const Timeline *timeline, uint32_t layer)
{
    const Tag *notes = song_notes(song_view_document(tui), layer);
    const bool is_own = (int32_t)layer == song_state(tui)->cursor.layer;
    const uint32_t end = notes_seek(notes, (int64_t)timeline->first_tick + timeline->tick_count);
    for (uint32_t i = notes_seek(notes, timeline->first_tick); i < end; i++) {
        const Tag *note = tag_item(notes, i);
        const int32_t tick = field_get(note, NOTE_TICK);
        const int32_t key = field_get(note, NOTE_KEY);
        const int y = row_of_key(tui, timeline, key);
        if (y >= 0)
            timeline_draw_cell(tui, timeline, y, tick, note,
                               emphasis_of(tui, timeline, tick, key, is_own ? note : NULL), "");
    }
}

static void draw(Tui *tui, Area area)
{
    SongState *state = song_state(tui);
    const Tag *layers = song_layers(song_view_document(tui));
    const Timeline timeline = timeline_lay_out(tui);
    const int height = timeline.rows.height;
    (void)area;

    if (state->corner.key < state->cursor.key - 1 || state->corner.key > state->cursor.key + height)
        state->corner.key = state->cursor.key + height / 2;
    state->corner.key =
        MIN(MAX(CLAMP(state->corner.key, state->cursor.key, state->cursor.key + height - 1),
                height - 1),
            LAST_KEY);
    timeline_draw_top(tui, &timeline);
    for (int32_t key = state->corner.key; key >= 0 && key > state->corner.key - height; key--) {
        const int y = row_of_key(tui, &timeline, key);
        draw_keyboard(tui, &timeline, y, key);
        for (int32_t tick = timeline.first_tick; tick < timeline.first_tick + timeline.tick_count;
             tick++)
            timeline_draw_cell(tui, &timeline, y, tick, NULL,
                               emphasis_of(tui, &timeline, tick, key, NULL),
                               key_is_black(key) ? " " : tui->theme.glyphs->dot);
    }
    for (uint32_t layer = 0; layer < layers->count; layer++)
        if ((int32_t)layer != state->cursor.layer)
            draw_layer(tui, &timeline, layer);
    if ((uint32_t)state->cursor.layer < layers->count)
        draw_layer(tui, &timeline, (uint32_t)state->cursor.layer);
}

static bool click(Tui *tui, int y, int x)
{
    SongState *state = song_state(tui);
    const Cell before = state->cursor;
    const int row = timeline_click(tui, y, x);
    if (row >= 0)
        state->cursor.key = MAX(state->corner.key - row, 0);
    return row >= 0 && state->cursor.tick == before.tick && state->cursor.key == before.key;
}

static bool enter(Tui *tui, const View *from, Error *error)
{
    (void)error;
    song_view_enter(tui, from, LAYOUT_ROLL);
    return true;
}

const View roll_view = {OPENS_WITH_TAB, SONG_VIEW_PARTS, .draw = draw, .enter = enter,
                        .click = click};
