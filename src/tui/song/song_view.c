#include "tui/song/song_view.h"

#include "audio/player.h"
#include "session/sounds.h"
#include "song/rules.h"
#include "tui/song/timeline.h"

#include <stdio.h>

enum { LONGEST_SHOWN_NAME = 20 };

static void go_to_place(Tui *tui, const Place *place)
{

    int32_t tick = song_state(tui)->cursor.tick;
    uint32_t layer = 0;
    if (song_locate_note(place, &tick, &layer))
        song_view_go(tui, tick, layer);
    else if (place->depth >= LAYER_DEPTH && place_ancestor(place, 1)->index == SONG_LAYERS)
        song_view_go(tui, tick, place_ancestor(place, LAYER_DEPTH)->index);
}

static void show_undone(Tui *tui, Trail trail)
{

    SongState *state = song_state(tui);
    const Place *place = document_follow(song_view_document(tui), trail, &tui->frame);
    const Cell before = state->cursor;
    if (!place)
        return;
    go_to_place(tui, place);
    /* A note that came or went leaves only its neighbour to go by; the cursor is as good. */
    if (trail.depth <= NOTE_DEPTH && state->cursor.layer == before.layer)
        state->cursor.tick = before.tick;
    if (song_is_roll(tui) && state->selecting == SELECT_BLOCK) /* its notes may have left it */
        state->selecting = SELECT_NONE;
    if (song_view_cell(tui))
        state->cursor.key = note_keyboard_key(song_view_cell(tui));
}

bool song_view_accepts(const Tui *tui, const Row *row)
{
    (void)tui;
    return row->file && document_is_song(row->file->document);
}

Following song_view_follow_event(Tui *tui, ViewEvent event, Trail trail)
{
    if (event == EVENT_UNDO)
        show_undone(tui, trail);
    return event == EVENT_GOING ? FOLLOW_BEHIND : FOLLOW_DONE;
}

bool song_view_show_location(Tui *tui, const Location *location)
{
    if (location->has_cell)
        song_view_go(tui, location->tick, location->layer);
    return location->has_cell;
}

void song_view_enter(Tui *tui, const View *from, SongLayout layout)
{
    SongState *state = song_state(tui);

    state->layout = layout;
    if (from->memory != &song_memory)
        go_to_place(tui, &row_cursor(tui)->place);
    if (layout == LAYOUT_ROLL && song_view_cell(tui))
        state->cursor.key = note_keyboard_key(song_view_cell(tui));
}

void song_view_leave(Tui *tui, const View *next)
{
    SongState *state = song_state(tui);
    const Document *song = song_view_document(tui);
    const Tag *note = song_view_cell(tui);

    if (state->selecting == SELECT_BLOCK)
        state->selecting = SELECT_NONE;
    if (next->memory == &song_memory)
        return;
    state->is_entering = false;
    if (note) {
        const uint32_t layer = (uint32_t)state->cursor.layer;
        const uint32_t indices[] = {SONG_LAYERS, layer, LAYER_NOTES,
                                    (uint32_t)(note - tag_items(song_notes(song, layer)))};
        row_jump(tui, row_follow(tui, row_root(tui), (Trail){indices, COUNT_OF(indices)}));
    }
}

void song_view_drag(Tui *tui, Input input)
{
    SongState *state = song_state(tui);
    tui->tab->view->click(tui, input.pressed_y, input.pressed_x);
    state->anchor = state->cursor;
    tui->tab->view->click(tui, input.y, input.x);
    state->selecting =
        memcmp(&state->anchor, &state->cursor, sizeof(Cell)) != 0 ? SELECT_BLOCK : SELECT_NONE;
    state->is_entering &= state->selecting == SELECT_NONE;
}

void song_view_put_facts(Tui *tui, Buffer *out)
{
    if (!tui->tab->file) /* the song is only a row of a folder */
        return;

    const SongState *state = song_state(tui);
    const char *dot = tui->theme.glyphs->dot;
    const Document *song = song_view_document(tui);
    int32_t tick = state->cursor.tick;
    song_view_measure(tui);
    if (!state->is_measured)
        return;
    if (player_position(tui->session->player, &tick) != song)
        tick = state->cursor.tick;
    buffer_printf(out, " %s %.2f t/s %s %d/4 %s ", dot, timing_at(&state->timing, tick)->tempo, dot,
                  song_ticks_per_bar(song) / TICKS_PER_BEAT, dot);
    timing_put_clock(out, timing_seconds(&state->timing, tick));
    buffer_puts(out, " / ");
    timing_put_clock(out, timing_seconds(&state->timing, state->tick_count));
}

static void describe_note(Buffer *out, const Document *song, const Tag *note)
{
    const int32_t key = field_get(note, NOTE_KEY);
    const InstrumentRole role = instrument_roles(song).of[field_get(note, NOTE_INSTRUMENT)];

    if (!role_is_command(role)) {
        key_put_name(out, key);
        if (key_is_in_game_range(key))
            buffer_printf(out, " (%d click%s)  ", key - FIRST_GAME_KEY,
                          plural((uint64_t)(key - FIRST_GAME_KEY)));
        else
            buffer_puts(out, " (out of range)  ");
    }
    instrument_put_name(out, song, field_get(note, NOTE_INSTRUMENT));
    if (role == ROLE_TEMPO_CHANGER)
        buffer_printf(out, "  %.2f t/s, %.0f BPM", timing_changer_tempo(note),
                      timing_changer_tempo(note) * BPM_PER_TEMPO);
    if (role_is_command(role))
        return;
    buffer_printf(out, "  velocity %d  pan ", field_get(note, NOTE_VELOCITY));
    timeline_put_panning(out, field_get(note, NOTE_PANNING));
    if (field_get(note, NOTE_PITCH) != 0)
        buffer_printf(out, "  %+d cents", field_get(note, NOTE_PITCH));
}

static void draw_chosen_instrument(Tui *tui, Pen *status, Buffer *text)
{
    const ChosenInstrument chosen = song_state(tui)->instrument;
    buffer_clear(text);
    buffer_put(text, ' ');
    if (!chosen.custom && chosen.id < BUILTIN_COUNT)
        buffer_puts(text, builtins[chosen.id].name);
    else
        instrument_put_name(text, song_view_document(tui), chosen.id);
    buffer_repeat(text, ' ', status->right < tui->body.width - 1);

    Pen name = *status;
    name.x = status->right - pen_width(status->theme, buffer_bytes(text));
    if (name.x < status->x)
        return;
    status->right = name.x;
    pen_look(&name, theme_instrument(&tui->theme, chosen.id), buffer_bytes(text));
}

void song_view_describe(Tui *tui, Pen *status)
{
    const SongState *state = song_state(tui);
    const Document *song = song_view_document(tui);
    const Tag *note = song_view_note(tui);
    Buffer text = {0};

    buffer_puts(&text, state->selecting != SELECT_NONE ? " SELECT " : "");
    if (state->is_entering)
        buffer_printf(&text, " ENTRY octave %d step %d ", state->octave, state->step);
    pen_right(status, STYLE_SELECTION, buffer_bytes(&text));
    if (state->is_entering)
        draw_chosen_instrument(tui, status, &text);
    else if (player_position(tui->session->player, &(int32_t){0}) == song &&
             sounds_short_title(tui->session))
        pen_right(status, STYLE_FAINT, bytes_of(sounds_short_title(tui->session)));

    buffer_clear(&text);
    buffer_printf(&text, "tick %d  layer %d  ", state->cursor.tick, state->cursor.layer);
    if (song_is_roll(tui) && (uint32_t)state->cursor.layer < song_layers(song)->count) {
        const Bytes name =
            field_text(tag_item(song_layers(song), (size_t)state->cursor.layer), LAYER_NAME);
        text_put_safe(&text, text_head(name, LONGEST_SHOWN_NAME), TEXT_LATIN1);
        buffer_repeat(&text, ' ', name.size > 0 ? 2 : 0);
    }
    if (note)
        describe_note(&text, song, note);
    pen_text(status, STYLE_PLAIN, buffer_bytes(&text));
    if (!state->is_entering)
        draw_chosen_instrument(tui, status, &text);
    buffer_free(&text);
}

void song_view_move(Tui *tui, Motion motion)
{
    SongState *state = song_state(tui);
    const Document *song = song_view_document(tui);
    const int64_t page = MAX(timeline_lay_out(tui).tick_count, 1);
    const int vertical = (motion == MOVE_DOWN) - (motion == MOVE_UP);
    const int64_t steps[] = {
        0, 0, -1, 1, -page, page, -state->cursor.tick, state->tick_count - 1 - state->cursor.tick};

    if (song_is_roll(tui))
        state->cursor.key = CLAMP(state->cursor.key - vertical, 0, LAST_KEY);
    /* The rows below the last layer can be written in, which makes them layers. */
    const int64_t last_row =
        MAX((int64_t)song_layers(song)->count + tui->body.height, state->cursor.layer);
    song_view_go(tui, state->cursor.tick + steps[motion],
                 MIN(state->cursor.layer + (song_is_roll(tui) ? 0 : vertical), last_row));
}

bool song_view_add_cursor(Tui *tui, Matches *matches, Error *error)
{
    const Tag *note = song_view_note(tui);
    LayerPlaces places;
    if (!note)
        return FAIL(error, "there is no note under the cursor");
    song_find_layer(song_view_document(tui), (uint32_t)song_state(tui)->cursor.layer, &places);
    const Place place = place_of_child(&places.notes, note);
    return matches_add(&place, matches, error);
}

const KeyMode *song_view_modes(Tui *tui)
{
    static const KeyMode grid[] = {KEYS_ENTRY, KEYS_GRID, KEYS_SONG, KEYS_GLOBAL};
    static const KeyMode roll[] = {KEYS_ENTRY, KEYS_ROLL, KEYS_SONG, KEYS_GLOBAL};
    return (!song_is_roll(tui) ? grid : roll) + !song_state(tui)->is_entering;
}

const BarItem *song_view_bar(Tui *tui)
{
    static const BarItem usual[] = {{"toggle", "play"},
                                    {"entry on", "enter notes"},
                                    {"select block", "select"},
                                    {"pick-instrument", "instrument"},
                                    {"view", "view"},
                                    {"undo", "undo"},
                                    {"write", "save"},
                                    {"activate", "note"},
                                    {"here erase", "erase"},
                                    {"form song", "song"},
                                    {"export-form", "export"},
                                    {"prompt", "command"},
                                    {"keys", "help"},
                                    {"leave", "quit"},
                                    {0}};
    static const BarItem entering[] = {{"strike 0", "C"},
                                       {"strike 2", "D"},
                                       {"strike 4", "E ..."},
                                       {"strike rest", "rest"},
                                       {"entry lower", "lower"},
                                       {"entry higher", "higher"},
                                       {"pick-instrument", "instrument"},
                                       {"toggle", "play"},
                                       {"entry longer", "step"},
                                       {"keys", "help"},
                                       {"entry off", "done"},
                                       {0}};
    static const BarItem selecting[] = {{"here copy-notes; select none", "copy"},
                                        {"here cut-notes; select none", "cut"},
                                        {"here erase", "erase"},
                                        {"here transpose 1", "up"},
                                        {"here transpose -1", "down"},
                                        {"pick-instrument", "instrument"},
                                        {"prompt", "command"},
                                        {"keys", "help"},
                                        {"cancel", "done"},
                                        {0}};
    static const BarItem playing[] = {{"toggle", "stop"},     {"jump playhead; stop", "pause"},
                                      {"layer lock", "mute"}, {"layer solo", "solo"},
                                      {"view", "view"},       {"keys", "help"},
                                      {"leave", "quit"},      {0}};
    const SongState *state = song_state(tui);
    int32_t tick = 0;
    if (state->is_entering)
        return entering;
    if (state->selecting != SELECT_NONE)
        return selecting;
    return player_position(tui->session->player, &tick) ? playing : usual;
}
