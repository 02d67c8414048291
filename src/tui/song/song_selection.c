/* Selecting notes: a block, a bar, or all that have something in common. */
#include "tui/song/song_state.h"

#include <inttypes.h>

/* Leaves the cursor at the selection's corner, where a paste would put it back. */
static void drop_selection(Tui *tui)
{
    SongState *state = song_state(tui);
    const bool spans_layers = !song_is_roll(tui);
    if (state->selecting == SELECT_BLOCK)
        song_view_go(tui, MIN(state->anchor.tick, state->cursor.tick),
                     spans_layers ? MIN(state->anchor.layer, state->cursor.layer)
                                  : state->cursor.layer);
    else if (state->selecting == SELECT_SCOPE)
        song_view_go(tui, state->anchor.tick, state->anchor.layer);
    state->selecting = SELECT_NONE;
}

static bool select_scope(Call *call, Scope scope)
{
    SongState *state = song_state(tui_of(call));
    const Extent extent = notes_extent(call->document, &scope);
    state->selecting = extent.ticks.high < 0 ? SELECT_NONE : SELECT_SCOPE;
    state->scope = scope;
    state->notes_in_scope = notes_count(call->document, &scope);
    state->anchor = (Cell){extent.ticks.low, extent.layers.low, state->cursor.key};
    return state->selecting == SELECT_SCOPE || FAIL(call->error, "there are no such notes");
}

static bool select_bar(Call *call)
{
    SongState *state = song_state(tui_of(call));
    const int32_t size = song_ticks_per_bar(call->document);
    Scope scope = scope_everything();

    scope.ticks.low = state->cursor.tick / size * size;
    scope.ticks.high = scope.ticks.low + size - 1;
    if (!select_scope(call, scope))
        return FAIL(call->error, "this bar has no notes");
    state->anchor = (Cell){scope.ticks.low, 0, state->cursor.key};
    return true;
}

static bool select_out_of_range(Call *call)
{
    Tui *tui = tui_of(call);
    const SongState *state = song_state(tui);
    Scope scope = scope_everything();

    scope.only_out_of_range = true;
    if (!select_scope(call, scope))
        return FAIL(call->error, "every note is within the game's range");
    scope.ticks = (Range){state->anchor.tick, state->anchor.tick};
    song_view_go(tui, state->anchor.tick, notes_extent(call->document, &scope).layers.low);
    song_view_face_note(tui);
    session_chat(call->session,
                 "%" PRIu64 " note%s outside the game's range; 'fit' folds by octaves",
                 state->notes_in_scope, state->notes_in_scope == 1 ? " is" : "s are");
    return true;
}

static bool run_select(Call *call)
{
    enum { NONE, BLOCK, BAR, ALL, INSTRUMENT, OUT_OF_RANGE };
    static const char *const kinds[] = {"none",       "block",        "bar", "all",
                                        "instrument", "out-of-range", NULL};
    Tui *tui = tui_of(call);
    SongState *state = song_state(tui);
    int kind = 0;

    if (!song_view_is_needed(call) || !call_choice(call, call->arguments[0], kinds, &kind))
        return false;
    if (kind == NONE) {
        drop_selection(tui);
        return true;
    }
    if (kind == BLOCK) {
        state->selecting = state->selecting == SELECT_BLOCK ? SELECT_NONE : SELECT_BLOCK;
        state->anchor = state->cursor;
        return true;
    }
    if (kind == BAR || kind == OUT_OF_RANGE)
        return kind == BAR ? select_bar(call) : select_out_of_range(call);
    const Tag *note = song_view_note(tui);
    Scope scope = scope_everything();
    if (kind == INSTRUMENT)
        scope.instrument = note ? field_get(note, NOTE_INSTRUMENT) : state->instrument.id;
    return select_scope(call, scope);
}

const Command song_selection_commands[] = {
    {"select", "KIND", "select a block, the bar, all, an instrument, out-of-range, or none",
     USES_SESSION, run_select},
    {0},
};
