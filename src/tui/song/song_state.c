#include "tui/song/song_state.h"

#include "audio/player.h"
#include "session/sounds.h"

#include <stdio.h>

enum { USUAL_OCTAVE = 4, LONGEST_NAME = 100 };

static void start(Tui *tui, void *memory)
{
    SongState *state = memory;
    const Timing timing = state->timing;
    (void)tui;
    *state = (SongState){.cursor.key = MIDDLE_KEY,
                         .corner.key = -1,
                         .zoom = ZOOM_NAMES,
                         .shown_field = NOTE_KEY,
                         .octave = USUAL_OCTAVE,
                         .step = 1,
                         .timing = timing};
}

static void forget(void *state)
{
    ((SongState *)state)->is_measured = false;
}

static void end(void *state)
{
    timing_free(&((SongState *)state)->timing);
}

const ViewMemory song_memory = {sizeof(SongState), start, forget, end};

bool song_view_is_needed(Call *call)
{
    return song_view_is_shown(tui_of(call)) ||
           FAIL(call->error, "%s is for a song's grid or piano roll", call->command->name);
}

const Tag *song_view_cell(const Tui *tui)
{
    const Cell cursor = song_state(tui)->cursor;
    return song_note_at(song_view_document(tui), cursor.tick, cursor.layer);
}

static bool is_on_key(const SongState *state, const Tag *note, int32_t key)
{
    return note && note_keyboard_key(note) == key && song_roll_shows(state, note);
}

const Tag *song_view_note(const Tui *tui)
{
    const SongState *state = song_state(tui);
    const Tag *note = song_view_cell(tui);
    return !song_is_roll(tui) || is_on_key(state, note, state->cursor.key) ? note : NULL;
}

void song_view_face_note(Tui *tui)
{
    const Tag *note = song_view_cell(tui);

    if (!note)
        return;
    SongState *state = song_state(tui);
    state->cursor.key = note_keyboard_key(note);
    if (!song_roll_shows(state, note))
        song_roll_swap(state);
}

int32_t song_roll_layer_at(const Tui *tui, int32_t tick, int32_t key)
{
    const SongState *state = song_state(tui);
    const Document *song = song_view_document(tui);

    if (is_on_key(state, song_note_at(song, tick, state->cursor.layer), key))
        return state->cursor.layer;
    for (int32_t layer = 0; layer < (int32_t)song_layers(song)->count; layer++)
        if (is_on_key(state, song_note_at(song, tick, layer), key))
            return layer;
    return -1;
}

void song_put_layer_name(Buffer *out, const Tag *layer)
{
    text_put_safe(out, text_head(field_text(layer, LAYER_NAME), LONGEST_NAME), TEXT_LATIN1);
}

static Cell moved(Cell cell, int32_t ticks, int32_t semitones)
{
    return (Cell){MAX(cell.tick + ticks, 0), cell.layer, CLAMP(cell.key + semitones, 0, LAST_KEY)};
}

void song_view_follow(Tui *tui, Target target, int32_t ticks, int32_t semitones)
{
    SongState *state = song_state(tui);
    if (state->selecting != SELECT_BLOCK && !(state->selecting == SELECT_NONE && target.is_cell))
        return;
    state->cursor = moved(state->cursor, ticks, semitones);
    state->anchor = moved(state->anchor, ticks, semitones);
}

InstrumentWord song_view_instrument(Tui *tui)
{
    const ChosenInstrument *chosen = &song_state(tui)->instrument;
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
    SongState *state = song_state(tui);
    song_view_measure(tui);
    state->follows_playhead &= tick == state->cursor.tick;
    state->cursor.tick = (int32_t)CLAMP(tick, 0, MAX(LAST_TICK, state->tick_count - 1));
    state->cursor.layer = (int32_t)CLAMP(layer, 0, MAX_LAYERS - 1);
}

int64_t song_overview_tick(const SongState *state, int x)
{
    const int64_t span = MAX(state->tick_count, state->overview_width);
    return (span * x + state->overview_width - 1) / state->overview_width;
}

static Range between(int32_t a, int32_t b)
{
    return (Range){MIN(a, b), MAX(a, b)};
}

bool song_view_selection(const Tui *tui, Target target, Scope *scope)
{
    const SongState *state = song_state(tui);
    const bool is_block = state->selecting == SELECT_BLOCK;
    const Cell anchor = is_block ? state->anchor : state->cursor;

    if (state->selecting == SELECT_SCOPE) {
        *scope = state->scope;
        return true;
    }
    if (!is_block && !target.is_cell)
        return false;
    *scope = scope_everything();
    scope->ticks = between(anchor.tick, state->cursor.tick);
    scope->layers =
        between(song_is_roll(tui) ? state->cursor.layer : anchor.layer, state->cursor.layer);
    if (song_is_roll(tui)) {
        scope->keys = between(anchor.key, state->cursor.key);
        scope->drums = state->shows_drums ? DRUMS_ONLY : DRUMS_LEFT_OUT;
    }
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
            const uint32_t end = notes_seek(notes, song_overview_tick(state, x + 1));
            counts[x] += end - before;
            most = MAX(most, counts[x]);
            before = end;
        }
    }
    for (int x = 0; x < state->overview_width; x++)
        state->overview[x] = (uint8_t)((counts[x] * 8 + most - 1) / most);
}

static int widest_name(const Theme *theme, const Tag *layers)
{
    Buffer name = {0};
    int widest = 0;

    for (uint32_t i = 0; i < layers->count; i++) {
        buffer_clear(&name);
        song_put_layer_name(&name, tag_item(layers, i));
        widest = MAX(widest, pen_width(theme, buffer_bytes(&name)));
    }
    buffer_free(&name);
    return widest;
}

static ChosenInstrument followed_instrument(const Document *song, ChosenInstrument chosen)
{
    for (uint32_t i = 0; chosen.custom && i < song_customs(song)->count; i++)
        if (tag_items(tag_item(song_customs(song), i)) == chosen.custom)
            return (ChosenInstrument){song_first_custom(song) + (int32_t)i, chosen.custom};
    return chosen.custom ? (ChosenInstrument){0} : chosen;
}

void song_view_measure(Tui *tui)
{
    SongState *state = song_state(tui);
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
    state->widest_name = widest_name(&tui->theme, song_layers(song));
    state->notes_in_scope = state->selecting == SELECT_SCOPE ? notes_count(song, &state->scope) : 0;
    if (state->selecting == SELECT_SCOPE && state->notes_in_scope == 0)
        state->selecting = SELECT_NONE;
    measure_overview(state, song);
}

void song_view_audition(Tui *tui, Cell cell)
{
    const Document *song = song_view_document(tui);
    const Tag *note = song_note_at(song, cell.tick, cell.layer);
    Error ignored;
    Kit kit;

    if (!note || role_is_command(instrument_roles(song).of[field_get(note, NOTE_INSTRUMENT)]) ||
        !player_get(&tui->session->player, &ignored) || player_silence(tui->session->player) ||
        !sounds_make_kit_for_note(tui->session, tui->tab->file, note, &kit, &ignored))
        return;
    const Sound sound = sound_of_note(song, &kit, (uint32_t)cell.layer, note);
    player_audition(tui->session->player, &sound);
}
