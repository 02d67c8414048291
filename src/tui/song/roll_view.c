/*
 * A song as a piano roll of ticks by pitch, with the current layer bright and the others dim. The
 * drums are in a strip below the keys, until they change places with the melody.
 */
#include "song/arrange.h"
#include "tui/song/song_view.h"
#include "tui/song/timeline.h"

#include <stdlib.h>

enum { BLACK_KEY_WIDTH = 4, MOST_STRIP_LETTERS = 4 };

/* How many notes on the ticks that are shown lie beyond the keys that are. */
typedef struct {
    uint64_t above;
    uint64_t below;
} Beyond;

/* The strip is the row after these. */
static Timeline lay_out(Tui *tui)
{
    Timeline timeline = timeline_lay_out(tui);
    timeline.rows.height -= timeline.rows.height > 1;
    return timeline;
}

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

static void draw_layer(Tui *tui, const Timeline *timeline, uint32_t layer, Beyond *beyond)
{
    const Tag *notes = song_notes(song_view_document(tui), layer);
    const bool is_own = (int32_t)layer == song_state(tui)->cursor.layer;
    const uint32_t end = notes_seek(notes, (int64_t)timeline->first_tick + timeline->tick_count);
    for (uint32_t i = notes_seek(notes, timeline->first_tick); i < end; i++) {
        const Tag *note = tag_item(notes, i);
        const int32_t tick = field_get(note, NOTE_TICK);
        const int32_t key = field_get(note, NOTE_KEY);
        const int y = row_of_key(tui, timeline, key);
        if (!song_roll_shows(song_state(tui), note))
            continue;
        beyond->above += y < 0 && key > song_state(tui)->corner.key;
        beyond->below += y < 0 && key <= song_state(tui)->corner.key;
        if (y >= 0)
            timeline_draw_cell(tui, timeline, y, tick, note,
                               emphasis_of(tui, timeline, tick, key, is_own ? note : NULL), "");
    }
}

typedef struct {
    int32_t ids[MOST_STRIP_LETTERS];
    char letters[MOST_STRIP_LETTERS + 1];
} StripCell;

/* A letter for each instrument that plays on the tick and is not on the keys. */
static void fill_strip(Tui *tui, const Timeline *timeline, uint32_t layer, StripCell *cells)
{
    const Document *song = song_view_document(tui);
    const Tag *notes = song_notes(song, layer);
    const uint32_t end = notes_seek(notes, (int64_t)timeline->first_tick + timeline->tick_count);

    for (uint32_t i = notes_seek(notes, timeline->first_tick); i < end; i++) {
        const Tag *note = tag_item(notes, i);
        const int32_t id = field_get(note, NOTE_INSTRUMENT);
        if (song_roll_shows(song_state(tui), note) || role_is_command(timeline->roles.of[id]))
            continue;
        StripCell *cell = &cells[field_get(note, NOTE_TICK) - timeline->first_tick];
        const size_t count = strlen(cell->letters);
        const char letter = timeline_letter(song, id);
        if (count < MOST_STRIP_LETTERS && !strchr(cell->letters, letter)) {
            cell->letters[count] = letter;
            cell->ids[count] = id;
        }
    }
}

static void draw_strip(Tui *tui, const Timeline *timeline)
{
    const int y = timeline->rows.top + timeline->rows.height;
    const size_t size = (size_t)MAX(timeline->tick_count, 0) * sizeof(StripCell);
    StripCell *cells = arena_alloc(&tui->drawing, size);

    if (!cells || y >= tui->body.top + tui->body.height)
        return;
    memset(cells, 0, size);
    for (uint32_t layer = 0; layer < song_layers(song_view_document(tui))->count; layer++)
        fill_strip(tui, timeline, layer, cells);
    pen_puts(&(Pen){&tui->theme, y, 1, timeline->left}, STYLE_FAINT,
             song_state(tui)->shows_drums ? "melody" : "drums");
    for (int32_t i = 0; i < timeline->tick_count; i++) {
        const int x = timeline->left + i * timeline->cell_width;
        Pen pen = {&tui->theme, y, x + (timeline->cell_width > 1), x + timeline->cell_width};
        for (size_t j = 0; cells[i].letters[j] && pen.x < pen.right; j++)
            pen_look(&pen, theme_instrument(&tui->theme, cells[i].ids[j]),
                     (Bytes){(const uint8_t *)&cells[i].letters[j], 1});
    }
}

/* The top key of the rows that hold the most notes, and all of the game's keys if they can. */
static int32_t best_top_key(const Tui *tui, int height)
{
    const Document *song = song_view_document(tui);
    const int32_t middle = MIDDLE_KEY + height / 2;
    const Range tops = height >= GAME_KEYS ? (Range){LAST_GAME_KEY, FIRST_GAME_KEY + height - 1}
                                           : (Range){height - 1, LAST_KEY};
    uint64_t counts[LAST_KEY + 1] = {0};
    uint64_t most = 0;
    int32_t best = CLAMP(middle, tops.low, tops.high);

    for (uint32_t layer = 0; layer < song_layers(song)->count; layer++)
        for (uint32_t i = 0; i < song_notes(song, layer)->count; i++) {
            const Tag *note = tag_item(song_notes(song, layer), i);
            counts[note_keyboard_key(note)] += song_roll_shows(song_state(tui), note);
        }
    for (int32_t top = tops.low; top <= MIN(tops.high, LAST_KEY); top++) {
        uint64_t held = 0;
        for (int32_t key = MAX(top - height + 1, 0); key <= top; key++)
            held += counts[key];
        if (held > most || (held == most && abs(top - middle) < abs(best - middle)))
            best = top;
        most = MAX(most, held);
    }
    return best;
}

static void scroll_keys(Tui *tui, int height)
{
    SongState *state = song_state(tui);

    if (state->corner.key < 0) {
        state->corner.key = best_top_key(tui, height);
        if (!song_view_note(tui))
            state->cursor.key =
                CLAMP(state->cursor.key, state->corner.key - height + 1, state->corner.key);
    }
    state->corner.key =
        MIN(MAX(CLAMP(state->corner.key, state->cursor.key, state->cursor.key + height - 1),
                height - 1),
            LAST_KEY);
}

static void draw(Tui *tui, Area area)
{
    const SongState *state = song_state(tui);
    const Tag *layers = song_layers(song_view_document(tui));
    const Timeline timeline = lay_out(tui);
    const int height = timeline.rows.height;
    Beyond beyond = {0};
    (void)area;

    scroll_keys(tui, MAX(height, 1));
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
            draw_layer(tui, &timeline, layer, &beyond);
    if ((uint32_t)state->cursor.layer < layers->count)
        draw_layer(tui, &timeline, (uint32_t)state->cursor.layer, &beyond);
    draw_strip(tui, &timeline);
    timeline_draw_edges(tui, timeline.rows, timeline.left - 1, beyond.above, beyond.below);
}

static bool is_on_cells(Tui *tui, int y, int x)
{
    const Timeline timeline = lay_out(tui);
    return x >= timeline.left && y >= timeline.rows.top &&
           y < timeline.rows.top + timeline.rows.height;
}

static bool click(Tui *tui, int y, int x)
{
    SongState *state = song_state(tui);
    const Cell before = state->cursor;
    const int row = timeline_click(tui, y, x);

    if (row >= 0 && row < lay_out(tui).rows.height)
        state->cursor.key = MAX(state->corner.key - row, 0);
    return is_on_cells(tui, y, x) && state->cursor.tick == before.tick &&
           state->cursor.key == before.key;
}

/* From a note it moves the note, and from anywhere else it selects. */
static void drag(Tui *tui, Input input)
{
    SongState *state = song_state(tui);
    uint8_t room[16];
    Buffer key = {room, .capacity = sizeof room};
    Error error;

    click(tui, input.pressed_y, input.pressed_x);
    const int32_t tick = state->cursor.tick;
    const int32_t layer = song_roll_layer_at(tui, tick, state->cursor.key);
    if (layer < 0 || !is_on_cells(tui, input.pressed_y, input.pressed_x)) {
        song_view_drag(tui, input);
        return;
    }
    if (!is_on_cells(tui, input.y, input.x) || click(tui, input.y, input.x))
        return;
    const uint32_t room_at_end =
        arrange_find_room(song_view_document(tui), state->cursor.tick, (uint32_t)layer);
    const int32_t landing = state->cursor.tick == tick ? layer : (int32_t)room_at_end;
    state->selecting = SELECT_NONE;
    key_put_name(&key, state->cursor.key);
    if (!screen_run(tui, &error, "move-note %d %d %d %s", tick, layer, state->cursor.tick,
                    buffer_string(&key))) {
        screen_tell(tui, STYLE_ERROR, error.message);
        return;
    }
    state->cursor.layer = landing;
    song_view_audition(tui, state->cursor);
}

static bool enter(Tui *tui, const View *from, Error *error)
{
    (void)error;
    song_view_enter(tui, from, LAYOUT_ROLL);
    return true;
}

const View roll_view = {OPENS_WITH_TAB, SONG_VIEW_PARTS, .draw = draw,
                        .enter = enter, .click = click,  .drag = drag};
