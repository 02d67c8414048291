#include "tui/song/song_view.h"

#include "audio/player.h"
#include "tui/song/timeline.h"
#include "tui/tree/row.h"

#include <stdio.h>

enum { USUAL_OCTAVE = 4, LONGEST_SHOWN_NAME = 20 };

void song_view_start(Tui *tui, Tab *tab)
{
    const Timing timing = tab->song.timing;
    /* Without colour, the cells need room for the instrument's letter. */
    tab->song = (SongState){.cursor.key = MIDDLE_KEY,
                            .corner.key = -1,
                            .zoom = tui->theme.colours > 0 ? ZOOM_NAMES : ZOOM_LETTERS,
                            .shown_field = NOTE_KEY,
                            .octave = USUAL_OCTAVE,
                            .step = 1,
                            .timing = timing};
}

const Tag *song_view_cell(const Tui *tui)
{
    const Cell cursor = tui->tab->song.cursor;
    return song_note_at(song_view_document(tui), cursor.tick, cursor.layer);
}

const Tag *song_view_note(const Tui *tui)
{
    const Tag *note = song_view_cell(tui);
    const bool is_elsewhere = note && tui->tab->view == &roll_view &&
                              note_keyboard_key(note) != tui->tab->song.cursor.key;
    return is_elsewhere ? NULL : note;
}

static Cell moved(Cell cell, int32_t ticks, int32_t semitones)
{
    return (Cell){MAX(cell.tick + ticks, 0), cell.layer, CLAMP(cell.key + semitones, 0, LAST_KEY)};
}

void song_view_follow(Tui *tui, int32_t ticks, int32_t semitones)
{
    SongState *state = &tui->tab->song;
    if (state->selecting != SELECT_BLOCK &&
        !(state->selecting == SELECT_NONE && tui->means_one_cell))
        return;
    state->cursor = moved(state->cursor, ticks, semitones);
    state->anchor = moved(state->anchor, ticks, semitones);
}

InstrumentWord song_view_instrument(Tui *tui)
{
    const ChosenInstrument *chosen = &tui->tab->song.instrument;
    InstrumentWord word;
    song_view_measure(tui);
    if (chosen->custom || chosen->id < song_first_custom(song_view_document(tui)))
        snprintf(word.text, sizeof word.text, "%d", chosen->id);
    else
        snprintf(word.text, sizeof word.text, "%s", builtins[chosen->id].sound);
    return word;
}

void song_view_go(Tui *tui, int64_t tick, int64_t layer)
{
    SongState *state = &tui->tab->song;
    song_view_measure(tui);
    state->follows_playhead &= tick == state->cursor.tick;
    state->cursor.tick = (int32_t)CLAMP(tick, 0, MAX(LAST_TICK, state->tick_count - 1));
    state->cursor.layer = (int32_t)CLAMP(layer, 0, MAX_LAYERS - 1);
}

static void go_to_place(Tui *tui, const Place *place)
{

    int32_t tick = tui->tab->song.cursor.tick;
    uint32_t layer = 0;
    if (song_locate_note(place, &tick, &layer))
        song_view_go(tui, tick, layer);
    else if (place->depth >= LAYER_DEPTH && place_ancestor(place, 1)->index == SONG_LAYERS)
        song_view_go(tui, tick, place_ancestor(place, LAYER_DEPTH)->index);
}

void song_view_show(Tui *tui, Trail trail)
{

    SongState *state = &tui->tab->song;
    const Place *place = document_follow(song_view_document(tui), trail, &tui->frame);
    const Cell before = state->cursor;
    if (!place)
        return;
    go_to_place(tui, place);
    /* A note that came or went leaves only its neighbour to go by; the cursor is as good. */
    if (trail.depth <= NOTE_DEPTH && state->cursor.layer == before.layer)
        state->cursor.tick = before.tick;
    if (tui->tab->view == &roll_view &&
        state->selecting == SELECT_BLOCK) /* its notes may have left it */
        state->selecting = SELECT_NONE;
    if (song_view_cell(tui))
        state->cursor.key = note_keyboard_key(song_view_cell(tui));
}

void song_view_switch(Tui *tui, const View *next)
{
    SongState *state = &tui->tab->song;
    const Document *song = song_view_document(tui);

    state->selecting = state->selecting == SELECT_BLOCK ? SELECT_NONE : state->selecting;
    state->is_entering &= next != &tree_view;
    if (tui->tab->view == &tree_view)
        go_to_place(tui, &row_cursor(tui)->place);
    const Tag *note = song_view_cell(tui);
    if (next == &roll_view && note)
        state->cursor.key = note_keyboard_key(note);
    if (next == &tree_view && note) {
        const uint32_t layer = (uint32_t)state->cursor.layer;
        const uint32_t indices[] = {SONG_LAYERS, layer, LAYER_NOTES,
                                    (uint32_t)(note - song_notes(song, layer)->items)};
        row_jump(tui, row_follow(tui, row_root(tui), (Trail){indices, COUNT_OF(indices)}));
    }
}

void song_view_drag(Tui *tui, Input input)
{
    SongState *state = &tui->tab->song;
    tui->tab->view->click(tui, input.pressed_y, input.pressed_x);
    state->anchor = state->cursor;
    tui->tab->view->click(tui, input.y, input.x);
    state->selecting =
        memcmp(&state->anchor, &state->cursor, sizeof(Cell)) != 0 ? SELECT_BLOCK : SELECT_NONE;
    state->is_entering &= state->selecting == SELECT_NONE;
}

static Range between(int32_t a, int32_t b)
{
    return (Range){MIN(a, b), MAX(a, b)};
}

bool song_view_selection(const Tui *tui, Scope *scope)
{
    const SongState *state = &tui->tab->song;
    const bool is_block = state->selecting == SELECT_BLOCK;
    const Cell anchor = is_block ? state->anchor : state->cursor;

    if (state->selecting == SELECT_SCOPE) {
        *scope = state->scope;
        return true;
    }
    if (!is_block && !tui->means_one_cell)
        return false;
    *scope = scope_everything();
    scope->ticks = between(anchor.tick, state->cursor.tick);
    scope->layers = between(tui->tab->view == &roll_view ? state->cursor.layer : anchor.layer,
                            state->cursor.layer);
    if (tui->tab->view == &roll_view)
        scope->keys = between(anchor.key, state->cursor.key);
    if (scope->keys.high == LAST_KEY) /* the top row also shows keys beyond the keyboard */
        scope->keys.high = UINT8_MAX;
    return true;
}

static void measure_overview(SongState *state, const Document *song)
{
    uint64_t counts[WIDEST_OVERVIEW] = {0};
    uint64_t most = 1;

    for (uint32_t layer = 0; layer < song_layers(song)->count; layer++) {
        const Tag *notes = song_notes(song, layer);
        uint32_t before = 0;
        for (int x = 0; x < state->overview_width && before < notes->count; x++) {
            const uint32_t end = notes_seek(notes, timeline_overview_tick(state, x + 1));
            counts[x] += end - before;
            most = MAX(most, counts[x]);
            before = end;
        }
    }
    for (int x = 0; x < state->overview_width; x++)
        state->overview[x] = (uint8_t)((counts[x] * 8 + most - 1) / most);
}

static ChosenInstrument followed_instrument(const Document *song, ChosenInstrument chosen)
{
    for (uint32_t i = 0; chosen.custom && i < song_customs(song)->count; i++)
        if (song_customs(song)->items[i].items == chosen.custom)
            return (ChosenInstrument){song_first_custom(song) + (int32_t)i, chosen.custom};
    return chosen.custom ? (ChosenInstrument){0} : chosen;
}

void song_view_measure(Tui *tui)
{
    SongState *state = &tui->tab->song;
    const Document *song = song_view_document(tui);
    const int width = CLAMP(tui->body.width - 2, 1, WIDEST_OVERVIEW);
    Error ignored;

    if (state->is_measured && state->measured_revision == history_revision(&song->history) &&
        state->overview_width == width)
        return;
    state->is_measured = timing_build(&state->timing, song, &ignored);
    state->measured_revision = history_revision(&song->history);
    state->tick_count = song_tick_count(song);
    state->overview_width = width;
    state->instrument = followed_instrument(song, state->instrument);
    if (state->selecting == SELECT_SCOPE && notes_extent(song, &state->scope).ticks.high < 0)
        state->selecting = SELECT_NONE;
    measure_overview(state, song);
}

void song_view_put_facts(Tui *tui, const OpenFile *file, Buffer *out)
{
    const SongState *state = &tui->tab->song;
    const char *dot = tui->theme.glyphs->dot;
    const Document *song = file->document;
    int32_t tick = state->cursor.tick;

    if (file->form.format == FORMAT_MIDI)
        buffer_puts(out, "MIDI");
    else
        buffer_printf(out, "v%d", file->form.song.version);
    if (tui->tab->file != file)
        return;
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
    const ChosenInstrument chosen = tui->tab->song.instrument;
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
    const SongState *state = &tui->tab->song;
    const Document *song = song_view_document(tui);
    const Tag *note = song_view_note(tui);
    Buffer text = {0};

    buffer_puts(&text, state->selecting != SELECT_NONE ? " SELECT " : "");
    if (state->is_entering)
        buffer_printf(&text, " ENTRY octave %d step %d ", state->octave, state->step);
    pen_right(status, STYLE_SELECTION, buffer_bytes(&text));
    if (state->is_entering)
        draw_chosen_instrument(tui, status, &text);

    buffer_clear(&text);
    buffer_printf(&text, "tick %d  layer %d  ", state->cursor.tick, state->cursor.layer);
    if (tui->tab->view == &roll_view && (uint32_t)state->cursor.layer < song_layers(song)->count) {
        const Bytes name = field_text(&song_layers(song)->items[state->cursor.layer], LAYER_NAME);
        text_put_safe(&text, text_head(name, LONGEST_SHOWN_NAME), TEXT_SONG);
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
    SongState *state = &tui->tab->song;
    const Document *song = song_view_document(tui);
    const int64_t page = MAX(timeline_lay_out(tui).tick_count, 1);
    const int vertical = (motion == MOVE_DOWN) - (motion == MOVE_UP);
    const int64_t steps[] = {
        0, 0, -1, 1, -page, page, -state->cursor.tick, state->tick_count - 1 - state->cursor.tick};

    if (tui->tab->view == &roll_view)
        state->cursor.key = CLAMP(state->cursor.key - vertical, 0, LAST_KEY);
    /* The rows below the last layer can be written in, which makes them layers. */
    const int64_t last_row =
        MAX((int64_t)song_layers(song)->count + tui->body.height, state->cursor.layer);
    song_view_go(
        tui, state->cursor.tick + steps[motion],
        MIN(state->cursor.layer + (tui->tab->view == &roll_view ? 0 : vertical), last_row));
}

bool song_view_add_cursor(Tui *tui, Matches *matches, Error *error)
{
    const Tag *note = song_view_note(tui);
    LayerPlaces places;
    if (!note)
        return FAIL(error, "there is no note under the cursor");
    song_find_layer(song_view_document(tui), (uint32_t)tui->tab->song.cursor.layer, &places);
    const Place place = place_of_child(&places.notes, note);
    return matches_add(&place, matches, error);
}

void song_view_audition(Tui *tui, Cell cell)
{
    const Document *song = song_view_document(tui);
    const Tag *note = song_note_at(song, cell.tick, cell.layer);
    Error ignored;
    if (!note || role_is_command(instrument_roles(song).of[field_get(note, NOTE_INSTRUMENT)]) ||
        !player_get(&tui->session->player, &ignored))
        return;
    const Sound sound = sound_of_note(song, (uint32_t)cell.layer, note);
    player_audition(tui->session->player, &sound);
}

const KeyMode *song_view_modes(Tui *tui)
{
    static const KeyMode grid[] = {KEYS_ENTRY, KEYS_GRID, KEYS_SONG, KEYS_GLOBAL};
    static const KeyMode roll[] = {KEYS_ENTRY, KEYS_ROLL, KEYS_SONG, KEYS_GLOBAL};
    return (tui->tab->view == &grid_view ? grid : roll) + !tui->tab->song.is_entering;
}

const BarItem *song_view_bar(Tui *tui)
{
    static const BarItem usual[] = {{"toggle", "play"},         {"entry on", "enter notes"},
                                    {"select block", "select"}, {"pick-instrument", "instrument"},
                                    {"view", "view"},           {"undo", "undo"},
                                    {"write", "save"},          {"activate", "note"},
                                    {"here erase", "erase"},    {"form song", "song"},
                                    {"prompt", "command"},      {"keys", "help"},
                                    {"leave", "quit"},          {0}};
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
    const SongState *state = &tui->tab->song;
    int32_t tick = 0;
    if (state->is_entering)
        return entering;
    if (state->selecting != SELECT_NONE)
        return selecting;
    return player_position(tui->session->player, &tick) ? playing : usual;
}
