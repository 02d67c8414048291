/* What the title bar and the status line say of a song. */
#include "audio/player.h"
#include "session/sounds.h"
#include "tui/song/song_view.h"
#include "tui/song/timeline.h"

#include <inttypes.h>
#include <stdio.h>

enum { LONGEST_SHOWN_NAME = 20 };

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

static void put_selection(Buffer *out, Tui *tui)
{
    const SongState *state = song_state(tui);
    Scope scope;

    if (!song_view_selection(tui, (Target){0}, &scope))
        return;
    const bool is_block = state->selecting == SELECT_BLOCK;
    const Range rows = song_is_roll(tui) ? scope.keys : scope.layers;
    const uint64_t count =
        is_block ? notes_count(song_view_document(tui), &scope) : state->notes_in_scope;
    buffer_puts(out, " SELECT ");
    if (is_block)
        buffer_printf(out, "%d%s%d, ", scope.ticks.high - scope.ticks.low + 1,
                      tui->theme.glyphs->times,
                      (song_is_roll(tui) ? MIN(rows.high, LAST_KEY) : rows.high) - rows.low + 1);
    buffer_printf(out, "%" PRIu64 " note%s ", count, plural(count));
}

void song_view_describe(Tui *tui, Pen *status)
{
    const SongState *state = song_state(tui);
    const Document *song = song_view_document(tui);
    const Tag *note = song_view_note(tui);
    Buffer text = {0};

    put_selection(&text, tui);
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
