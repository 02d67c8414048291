#include "tui/song/song_view.h"

#include "audio/player.h"
#include "song/rules.h"
#include "tui/song/timeline.h"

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
    song_view_face_note(tui);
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

static void go_to_first_note(Tui *tui)
{
    const Document *song = song_view_document(tui);
    const InstrumentRoles roles = instrument_roles(song);
    const int height = tui->body.height - TIMELINE_ROWS;
    Cell first = {INT32_MAX};

    for (uint32_t layer = 0; layer < song_layers(song)->count; layer++) {
        const Tag *notes = song_notes(song, layer);
        uint32_t i = 0;
        while (i < notes->count &&
               role_is_command(roles.of[field_get(tag_item(notes, i), NOTE_INSTRUMENT)]))
            i++;
        if (i < notes->count && field_get(tag_item(notes, i), NOTE_TICK) < first.tick)
            first = (Cell){field_get(tag_item(notes, i), NOTE_TICK), (int32_t)layer};
    }
    if (first.tick == INT32_MAX)
        return;
    song_view_go(tui, first.tick, first.layer);
    if (first.layer >= height / 2 && (int64_t)song_layers(song)->count > height)
        song_state(tui)->corner.layer = first.layer;
}

void song_view_enter(Tui *tui, const View *from, SongLayout layout)
{
    SongState *state = song_state(tui);

    state->layout = layout;
    if (!state->has_been_shown)
        go_to_first_note(tui);
    state->has_been_shown = true;
    if (from->memory != &song_memory)
        go_to_place(tui, &row_cursor(tui)->place);
    if (layout == LAYOUT_ROLL)
        song_view_face_note(tui);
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

void song_view_move(Tui *tui, Motion motion)
{
    SongState *state = song_state(tui);
    const int64_t page = MAX(timeline_lay_out(tui).tick_count, 1);
    const int vertical = (motion == MOVE_DOWN) - (motion == MOVE_UP);
    const int64_t steps[] = {
        0, 0, -1, 1, -page, page, -state->cursor.tick, state->tick_count - 1 - state->cursor.tick};

    if (song_is_roll(tui))
        state->cursor.key = CLAMP(state->cursor.key - vertical, 0, LAST_KEY);
    song_view_go(tui, state->cursor.tick + steps[motion],
                 layer_rows_step(tui, state->cursor.layer, song_is_roll(tui) ? 0 : vertical));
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
    static const BarItem usual[] = {{"toggle", "play"},         {"entry on", "enter notes"},
                                    {"select block", "select"}, {"pick-instrument", "instrument"},
                                    {"view", "view"},           {"undo", "undo"},
                                    {"write", "save"},          {"activate", "note"},
                                    {"here erase", "erase"},    {"search", "layers"},
                                    {"form song", "song"},      {"export-form", "export"},
                                    {"prompt", "command"},      {"keys", "help"},
                                    {"leave", "quit"},          {0}};
    static const BarItem entering[] = {
        {"strike 0", "C"},          {"strike 2", "D ..."},
        {"entry lower", "octave-"}, {"entry higher", "octave+"},
        {"entry shorter", "step-"}, {"entry longer", "step+"},
        {"strike rest", "rest"},    {"pick-instrument", "instrument"},
        {"toggle", "play"},         {"keys", "help"},
        {"entry off", "done"},      {0}};
    static const BarItem selecting[] = {{"here fit", "fit into range"},
                                        {"here copy-notes; select none", "copy"},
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
        return selecting + !(state->selecting == SELECT_SCOPE && state->scope.only_out_of_range);
    return player_position(tui->session->player, &tick) ? playing : usual;
}
