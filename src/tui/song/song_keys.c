#include "tui/song/song_keys.h"

#include "audio/player.h"
#include "base/number.h"
#include "session/script.h"
#include "song/arrange.h"
#include "tui/song/timeline.h"
#include "tui/widget/prompt.h"

#include <stdio.h>

enum { HIGHEST_OCTAVE = 7, LONGEST_STEP = 32 };

static bool clear_cell(Tui *tui, Error *error)
{
    const Cell cursor = song_state(tui)->cursor;
    return !song_view_cell(tui) ||
           screen_run(tui, error, "erase --ticks %d --layers %d", cursor.tick, cursor.layer);
}

typedef enum { PLACE_OVER, PLACE_IN_CHORD } Placing;

/* In a chord the note goes to a free layer, and the cursor stays on its own. */
static bool place_note(Tui *tui, int32_t key, Placing placing, Error *error)
{
    SongState *state = song_state(tui);
    uint8_t room[16];
    Buffer name = {room, .capacity = sizeof room};
    if (key < 0 || key > LAST_KEY)
        return FAIL(error, "that is beyond the keys, A0 to C8");
    key_put_name(&name, key);
    const bool joins = placing == PLACE_IN_CHORD && song_view_cell(tui);
    Cell placed = state->cursor;
    if (joins)
        placed.layer = (int32_t)arrange_find_room(song_view_document(tui), placed.tick,
                                                  (uint32_t)placed.layer);
    if (!screen_run(tui, error, "%s %d %d %s %s", joins ? "add-note" : "note", state->cursor.tick,
                    state->cursor.layer, buffer_string(&name), song_view_instrument(tui).text))
        return false;
    state->cursor.key = key;
    state->shows_drums = instrument_is_drum(state->instrument.id);
    if (joins)
        session_chat(tui->session, "added %s to the chord, on layer %d", buffer_string(&name),
                     placed.layer);
    song_view_audition(tui, placed);
    return true;
}

/* Erases the layer's own note, goes over to another's, or else adds one. */
static bool activate_in_roll(Tui *tui, Error *error)
{
    const Cell cursor = song_state(tui)->cursor;
    const int32_t layer = song_roll_layer_at(tui, cursor.tick, cursor.key);

    if (layer < 0)
        return place_note(tui, cursor.key, PLACE_IN_CHORD, error);
    song_view_go(tui, cursor.tick, layer);
    return layer != cursor.layer || clear_cell(tui, error);
}

/* A new note with no instrument given takes the chosen one. */
static bool accept_note(Tui *tui, Bytes text, void *context, Error *error)
{
    const SongState *state = song_state(tui);
    Bytes instrument = bytes_trim(text);
    const Bytes key = bytes_split(&instrument, ' ');
    InstrumentWord chosen = {""};
    (void)context;

    instrument = bytes_trim(instrument);
    if (key.size == 0)
        return FAIL(error, "type a key such as F#4, and an instrument if you like");
    if (instrument.size == 0 && !song_view_note(tui))
        chosen = song_view_instrument(tui);
    const char *quote =
        bytes_find(instrument, bytes_of(" ")) != SIZE_MAX && !is_one_of(instrument.data[0], "\"'")
            ? "\""
            : "";
    if (!screen_run(tui, error, "note %d %d %.*s %s%.*s%s%s", state->cursor.tick,
                    state->cursor.layer, BYTES_ARGS(key), quote, BYTES_ARGS(instrument), quote,
                    chosen.text))
        return false;
    song_view_audition(tui, state->cursor);
    return true;
}

bool song_view_activate(Tui *tui, Call *call)
{
    const Tag *note = song_view_note(tui);
    Buffer key = {0};

    if (song_is_roll(tui))
        return activate_in_roll(tui, call->error);
    if (note &&
        instrument_roles(call->document).of[field_get(note, NOTE_INSTRUMENT)] == ROLE_TEMPO_CHANGER)
        return screen_run(tui, call->error, "form tempo");
    if (note)
        key_put_name(&key, field_get(note, NOTE_KEY));
    prompt_run(tui, (Prompt){"Note (such as F#4, or F#4 bell): ", buffer_bytes(&key),
                             .completed_as = "note 0 0 ", .accept = accept_note});
    buffer_free(&key);
    return true;
}

bool song_view_cancel(Tui *tui, Call *call)
{
    if (song_state(tui)->selecting == SELECT_NONE)
        player_stop(call->session->player);
    song_state(tui)->selecting = SELECT_NONE;
    return true;
}

bool song_view_toggle(Tui *tui, Call *call)
{
    int32_t tick = 0;
    return screen_run(tui, call->error,
                      player_position(call->session->player, &tick) ? "stop" : "play");
}

static bool jump_to_note(Tui *tui, int direction, Error *error)
{
    SongState *state = song_state(tui);
    const Document *song = song_view_document(tui);
    const Tag *notes = (uint32_t)state->cursor.layer < song_layers(song)->count
                           ? song_notes(song, (uint32_t)state->cursor.layer)
                           : &(Tag){.type = TAG_LIST};
    const int64_t index = direction > 0 ? notes_seek(notes, (int64_t)state->cursor.tick + 1)
                                        : (int64_t)notes_seek(notes, state->cursor.tick) - 1;
    if (index < 0 || index >= notes->count)
        return FAIL(error, "this layer has no %s note", direction > 0 ? "later" : "earlier");
    song_view_go(tui, field_get(tag_item(notes, (size_t)index), NOTE_TICK), state->cursor.layer);
    song_view_face_note(tui);
    return true;
}

/* 64 is a tick, b8 a bar (from 1, as musicians count), and 1:30 a time. */
static bool parse_moment(const SongState *state, int64_t bar_size, Bytes word, int64_t *tick)
{
    Bytes rest = word;
    const Bytes first = bytes_split(&rest, ':');
    int64_t number = 0;
    double seconds = 0;

    if (!number_parse_integer(bytes_from(first, bytes_at(first, 0) == 'b'), &number) ||
        number < 0 || number > INT32_MAX)
        return false;
    *tick = first.data[0] == 'b' ? (number - 1) * bar_size : number;
    if (first.size == word.size)
        return true;
    if (!state->is_measured || !number_parse_real(rest, PRECISION_DOUBLE, &seconds))
        return false;
    *tick = timing_tick(&state->timing, (double)number * 60 + seconds);
    return true;
}

bool song_view_jump(Tui *tui, Call *call)
{
    const SongState *state = song_state(tui);
    const Bytes word = call->arguments[0];
    const int64_t bar_size = song_ticks_per_bar(call->document);
    int64_t tick = state->cursor.tick;

    song_view_measure(tui);
    if (call->count == 0) {
        prompt_finish_command(
            tui, (Prompt){.label = "Go to a tick (64), bar (b8) or time (1:30): "}, "jump");
        return true;
    }
    if (bytes_are(word, "next") || bytes_are(word, "previous"))
        return jump_to_note(tui, bytes_are(word, "next") ? 1 : -1, call->error);
    int32_t playhead = state->cursor.tick;
    if (bytes_are(word, "playhead"))
        tick =
            player_position(call->session->player, &playhead) == call->document ? playhead : tick;
    else if (bytes_are(word, "next-bar"))
        tick = (tick / bar_size + 1) * bar_size;
    else if (bytes_are(word, "previous-bar"))
        tick = (tick - 1) / bar_size * bar_size;
    else if (!parse_moment(state, bar_size, word, &tick))
        return FAIL(call->error, "'%.*s' is not a tick (64), a bar (b8) or a time (1:30)",
                    BYTES_ARGS(word));
    song_view_go(tui, tick, state->cursor.layer);
    return true;
}

bool song_view_paste(Tui *tui, Call *call)
{
    return screen_run(tui, call->error, "paste-notes %d %d", song_state(tui)->cursor.tick,
                      song_state(tui)->cursor.layer);
}

bool song_view_zoom(Tui *tui, Call *call)
{
    static const char *const directions[] = {"out", "in", NULL};
    int is_in = 0;
    if (!call_choice(call, call->arguments[0], directions, &is_in))
        return false;
    song_state(tui)->zoom = CLAMP(song_state(tui)->zoom + (is_in ? 1 : -1), ZOOM_DOTS, ZOOM_DETAIL);
    return true;
}

static bool run_here(Call *call)
{
    Tui *tui = tui_of(call);
    SongState *state = song_state(tui);

    if (!song_view_is_needed(call))
        return false;
    const uint32_t revision = history_revision(&call->document->history);
    const bool ok = script_run_command(call->session, call->arguments[0], (Target){.is_cell = true},
                                       call->error);
    if (ok && song_view_is_shown(tui) && song_view_document(tui) == call->document &&
        revision != history_revision(&call->document->history) && state->selecting == SELECT_NONE)
        song_view_audition(tui, state->cursor);
    return ok;
}

static bool run_entry(Call *call)
{
    enum { OFF, ON, LOWER, HIGHER, SHORTER, LONGER };
    static const char *const changes[] = {"off",     "on",     "lower", "higher",
                                          "shorter", "longer", NULL};
    SongState *state = song_state(tui_of(call));
    int change = 0;

    if (!song_view_is_needed(call) || !call_choice(call, call->arguments[0], changes, &change))
        return false;
    state->is_entering = change != OFF;
    state->selecting = SELECT_NONE;
    state->octave =
        CLAMP(state->octave + (change == HIGHER) - (change == LOWER), 0, HIGHEST_OCTAVE);
    state->step = CLAMP(state->step + (change == LONGER) - (change == SHORTER), 0, LONGEST_STEP);
    return true;
}

static bool run_strike(Call *call)
{
    Tui *tui = tui_of(call);
    SongState *state = song_state(tui);
    int64_t semitones = 0;

    if (!song_view_is_needed(call))
        return false;
    if (bytes_are(call->arguments[0], "back")) {
        song_view_go(tui, state->cursor.tick - state->step, state->cursor.layer);
        return clear_cell(tui, call->error);
    }
    if (bytes_are(call->arguments[0], "rest")) {
        if (!clear_cell(tui, call->error))
            return false;
    } else {
        if (!call_integer(call, call->arguments[0], -LAST_KEY, LAST_KEY, &semitones))
            return false;
        const int32_t key = (state->octave + 1) * OCTAVE + (int32_t)semitones - MIDI_NOTE_OF_KEY_0;
        if (!place_note(tui, key, state->step == 0 ? PLACE_IN_CHORD : PLACE_OVER, call->error))
            return false;
    }
    song_view_go(tui, state->cursor.tick + state->step, state->cursor.layer);
    return true;
}

static bool run_tick(Call *call)
{
    static const char *const actions[] = {"insert", "delete", NULL};
    Tui *tui = tui_of(call);
    Scope scope;
    int action = 0;
    if (!song_view_is_needed(call) || !call_choice(call, call->arguments[0], actions, &action))
        return false;
    if (!song_view_selection(tui, (Target){0}, &scope) || scope_is_unbounded(scope.ticks))
        scope.ticks.low = scope.ticks.high = song_state(tui)->cursor.tick;
    return screen_run(tui, call->error, "%s-ticks %d %d", actions[action], scope.ticks.low,
                      scope.ticks.high - scope.ticks.low + 1);
}

static bool run_cells(Call *call)
{
    if (!song_view_is_needed(call))
        return false;

    SongState *state = song_state(tui_of(call));
    if (song_is_roll(tui_of(call))) {
        song_roll_swap(state);
        return true;
    }
    state->shown_field = state->shown_field == NOTE_PITCH ? NOTE_KEY : state->shown_field + 1;
    session_chat(call->session, "cells show the %s", note_shape.fields[state->shown_field].name);
    return true;
}

const Command song_commands[] = {
    {"here", "COMMAND", "run a bulk edit on the selection, or else the cursor's cell", USES_SESSION,
     run_here},
    {"entry", "CHANGE", "note entry: on, off, lower, higher, shorter, longer", USES_SESSION,
     run_entry},
    {"strike", "SEMITONES", "enter the note that far above the octave's C; or rest, or back",
     USES_SESSION, run_strike},
    {"tick", "ACTION", "insert or delete the cursor's tick, or the selected ones", USES_SESSION,
     run_tick},
    {"cells", "", "show the next of key, velocity, panning and fine pitch", USES_SESSION, run_cells,
     .details = "In the piano roll, the drums and the melody change places."},
    {0},
};
