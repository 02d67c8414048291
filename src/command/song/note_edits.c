/* Placing notes, and changing how they sound. */
#include "command/song/bulk.h"
#include "session/call.h"
#include "song/arrange.h"
#include "song/doubles.h"
#include "song/rules.h"
#include "song/timing.h"

#include <inttypes.h>
#include <math.h>

static bool read_field(Call *call, Bytes word, NoteField field, int32_t *value)
{
    const Range range = note_shape.fields[field].allowed;
    int64_t number = 0;
    const bool ok = field == NOTE_PANNING
                        ? bulk_panning(call, word, &number)
                        : call_integer(call, word, range.low, range.high, &number);
    *value = (int32_t)number;
    return ok;
}

/* A tempo changer keeps its tempo in the fine pitch; a new one starts at the tempo in force. */
static bool keep_tempo(Call *call, Note *note)
{
    Timing timing = {0};
    if (instrument_roles(call->document).of[note->field[NOTE_INSTRUMENT]] != ROLE_TEMPO_CHANGER)
        return true;
    const bool ok = timing_build(&timing, call->document, call->error);
    if (ok)
        note->field[NOTE_PITCH] =
            (int32_t)lround(timing_at(&timing, note->field[NOTE_TICK])->tempo * BPM_PER_TEMPO);
    timing_free(&timing);
    return ok;
}

static bool run_note(Call *call)
{
    int64_t tick = 0;
    int64_t layer = 0;
    Note note = note_new(0, 0, 0);

    if (!call_integer(call, call->arguments[0], 0,
                      MAX(LAST_TICK, song_tick_count(call->document) - 1), &tick) ||
        !call_integer(call, call->arguments[1], 0, MAX_LAYERS - 1, &layer))
        return false;
    call->blamed = call->arguments[2].data;
    if (!key_parse(call->arguments[2], &note.field[NOTE_KEY], call->error) ||
        (call->count > 3 &&
         !bulk_instrument(call, call->arguments[3], &note.field[NOTE_INSTRUMENT])))
        return false;
    note.field[NOTE_TICK] = (int32_t)tick;

    /* Changing a note keeps whatever about it was not said. */
    const Tag *old = song_note_at(call->document, tick, layer);
    if (old &&
        !role_is_command(instrument_roles(call->document).of[field_get(old, NOTE_INSTRUMENT)])) {
        for (unsigned field = NOTE_VELOCITY; field < NOTE_FIELD_COUNT; field++)
            note.field[field] = field_get(old, field);
        if (call->count == 3)
            note.field[NOTE_INSTRUMENT] = field_get(old, NOTE_INSTRUMENT);
    }
    return keep_tempo(call, &note) && notes_place(&call->edit, (uint32_t)layer, note, call->error);
}

static bool run_set_layer(Call *call)
{
    static const char *const fields[] = {"name", "volume", "panning", "lock", NULL};
    int64_t layer = 0;
    int field = 0;
    if (!call_integer(call, call->arguments[0], 0, MAX_LAYERS - 1, &layer) ||
        !call_choice(call, call->arguments[1], fields, &field) ||
        !notes_make_layer(&call->edit, (uint32_t)layer, call->error))
        return false;

    LayerPlaces places;
    song_find_layer(call->document, (uint32_t)layer, &places);
    const Place place = place_item(&places.layer, (uint32_t)field);
    const Range range = layer_shape.fields[field].allowed;
    const Bytes text = call->arguments[2];
    Tag value = tag_int(0);
    bool ok = false;
    if (field == LAYER_NAME)
        ok = call_value(call, text, place.tag, &value);
    else if (field == LAYER_PANNING)
        ok = bulk_panning(call, text, &value.integer);
    else
        ok = call_integer(call, text, range.low, range.high, &value.integer);
    return ok && edit_replace(&call->edit, &place, value, call->error);
}

static bool erase_scope(Call *call, const Scope *scope, CommandNotes commands, const char *verb)
{
    Tally tally = {0};
    if (!notes_erase(&call->edit, scope, commands, &tally, call->error))
        return false;
    bulk_report(call, verb, &tally);
    return true;
}

static bool run_erase(Call *call)
{
    Scope scope;
    if (!bulk_scope(call, &scope))
        return false;
    /* Whoever points at one cell means it, whatever is in it. */
    const bool is_one_cell =
        scope.ticks.low == scope.ticks.high && scope.layers.low == scope.layers.high;
    return erase_scope(call, &scope, is_one_cell ? COMMANDS_INCLUDED : COMMANDS_SKIPPED, "erased");
}

typedef struct {
    NoteField field;
    int32_t amount;
} Adjustment;

static bool set_field(Note *note, const void *context, Error *error)
{
    const Adjustment *adjustment = context;
    (void)error;
    note->field[adjustment->field] = adjustment->amount;
    return true;
}

static bool add_to_field(Note *note, const void *context, Error *error)
{
    const Adjustment *adjustment = context;
    const Field *field = &note_shape.fields[adjustment->field];
    const int32_t value = note->field[adjustment->field] + adjustment->amount;
    note->field[adjustment->field] = value;
    return adjustment->amount == 0 ||
           (value >= field->allowed.low && value <= field->allowed.high) ||
           FAIL(error, "the %s would be %d, outside %d to %d; nothing was changed", field->name,
                value, field->allowed.low, field->allowed.high);
}

static bool adjust(Call *call, bool (*apply)(Note *, const void *, Error *), const void *context)
{
    Scope scope;
    return bulk_scope(call, &scope) &&
           bulk_change(call, &scope, &(NoteChange){apply, context, COMMANDS_SKIPPED});
}

static bool run_setter(Call *call, NoteField field)
{
    Adjustment adjustment = {field, 0};
    return read_field(call, call->arguments[0], field, &adjustment.amount) &&
           adjust(call, set_field, &adjustment);
}

static bool run_velocity(Call *call)
{
    return run_setter(call, NOTE_VELOCITY);
}

static bool run_pan(Call *call)
{
    return run_setter(call, NOTE_PANNING);
}

static bool run_detune(Call *call)
{
    return run_setter(call, NOTE_PITCH);
}

static bool run_instrument(Call *call)
{
    Adjustment adjustment = {NOTE_INSTRUMENT, 0};
    const int32_t first_custom = song_first_custom(call->document);
    Scope scope;
    if (!bulk_scope(call, &scope) || !bulk_instrument(call, call->arguments[0], &adjustment.amount))
        return false;
    if (scope.instrument >= first_custom) /* its id may just have moved up */
        scope.instrument += song_first_custom(call->document) - first_custom;
    return bulk_change(call, &scope, &(NoteChange){set_field, &adjustment, COMMANDS_SKIPPED});
}

static bool nudge(Call *call, NoteField field, Bytes word)
{
    const Range range = note_shape.fields[field].allowed;
    int64_t amount = 0;
    if (!call_integer(call, word, range.low - range.high, range.high - range.low, &amount) ||
        !adjust(call, add_to_field, &(Adjustment){field, (int32_t)amount}))
        return false;
    if (field == NOTE_KEY && !edit_is_empty(&call->edit))
        bulk_move_selection(call, 0, (int32_t)amount);
    return true;
}

static bool run_transpose(Call *call)
{
    return nudge(call, NOTE_KEY, call->arguments[0]);
}

static bool run_nudge(Call *call)
{
    static const char *const fields[] = {"key", "velocity", "panning", "pitch", NULL};
    int index = 0;
    return call_choice(call, call->arguments[0], fields, &index) &&
           nudge(call, (NoteField)(NOTE_KEY + index), call->arguments[1]);
}

typedef struct {
    Range ticks;
    int32_t from;
    int32_t to;
} Fade;

static bool fade_note(Note *note, const void *context, Error *error)
{
    const Fade *fade = context;
    const double along = (double)(note->field[NOTE_TICK] - fade->ticks.low) /
                         MAX(fade->ticks.high - fade->ticks.low, 1);
    (void)error;
    note->field[NOTE_VELOCITY] = (int32_t)lround(fade->from + along * (fade->to - fade->from));
    return true;
}

static bool run_fade(Call *call)
{
    Scope scope;
    Fade fade;
    if (!read_field(call, call->arguments[0], NOTE_VELOCITY, &fade.from) ||
        !read_field(call, call->arguments[1], NOTE_VELOCITY, &fade.to) || !bulk_scope(call, &scope))
        return false;
    fade.ticks = notes_extent(call->document, &scope).ticks;
    return bulk_change(call, &scope, &(NoteChange){fade_note, &fade, COMMANDS_SKIPPED});
}

static bool fit_note(Note *note, const void *context, Error *error)
{
    (void)context, (void)error;
    note->field[NOTE_KEY] = key_fold(note->field[NOTE_KEY]);
    return true;
}

static bool run_fit(Call *call)
{
    const Scope all = scope_everything();
    uint64_t before = 0;
    uint64_t after = 0;

    if (!doubles_count(call->document, &all, &before, call->error) ||
        !adjust(call, fit_note, NULL) || !doubles_count(call->document, &all, &after, call->error))
        return false;
    if (after > before)
        buffer_printf(
            &call->report,
            "%s%" PRIu64 " now sound%s the same as another on that tick ('dedupe' drops those)",
            call->report.size > 0 ? "; " : "", after - before, after - before == 1 ? "s" : "");
    return true;
}

static bool run_dedupe(Call *call)
{
    uint64_t count = 0;
    Scope scope;

    if (!bulk_scope(call, &scope) || !doubles_drop(&call->edit, &scope, &count, call->error))
        return false;
    buffer_printf(&call->report, "dropped %" PRIu64 " note%s that doubled another", count,
                  plural(count));
    return true;
}

static bool run_pack_layers(Call *call)
{
    const uint32_t before = song_layers(call->document)->count;
    ArrangeTally tally = {0};

    if (!arrange_pack_layers(&call->edit, &tally, call->error))
        return false;
    buffer_printf(&call->report, "packed %u layer%s into %u; moved %" PRIu64 " note%s", before,
                  plural(before), song_layers(call->document)->count, tally.notes,
                  plural(tally.notes));
    if (tally.lost_names > 0)
        buffer_printf(&call->report, "; dropped %u name%s", tally.lost_names,
                      plural(tally.lost_names));
    return true;
}

/* The first two arguments. */
static bool read_cell(Call *call, int32_t *tick, uint32_t *layer)
{
    int64_t numbers[2];

    if (!call_integer(call, call->arguments[0], 0, LAST_TICK, &numbers[0]) ||
        !call_integer(call, call->arguments[1], 0, MAX_LAYERS - 1, &numbers[1]))
        return false;
    *tick = (int32_t)numbers[0];
    *layer = (uint32_t)numbers[1];
    return true;
}

static bool run_add_note(Call *call)
{
    Note note = note_new(0, 0, 0);
    uint32_t layer = 0;

    return read_cell(call, &note.field[NOTE_TICK], &layer) &&
           key_parse(call->arguments[2], &note.field[NOTE_KEY], call->error) &&
           (call->count < 4 ||
            bulk_instrument(call, call->arguments[3], &note.field[NOTE_INSTRUMENT])) &&
           keep_tempo(call, &note) && arrange_place(&call->edit, layer, note, call->error);
}

static bool run_move_note(Call *call)
{
    Scope scope = scope_everything();
    Tally erased = {0};
    uint32_t layer = 0;
    int64_t tick = 0;

    if (!read_cell(call, &scope.ticks.low, &layer) ||
        !call_integer(call, call->arguments[2], 0, LAST_TICK, &tick))
        return false;
    const Tag *old = song_note_at(call->document, scope.ticks.low, layer);
    if (!old)
        return FAIL(call->error, "there is no note at tick %d of layer %u", scope.ticks.low, layer);
    Note note = note_read(old);
    note.field[NOTE_TICK] = (int32_t)tick;
    scope.ticks.high = scope.ticks.low;
    scope.layers = (Range){(int32_t)layer, (int32_t)layer};
    return (call->count < 4 || key_parse(call->arguments[3], &note.field[NOTE_KEY], call->error)) &&
           notes_erase(&call->edit, &scope, COMMANDS_INCLUDED, &erased, call->error) &&
           (erased.locked == 0 || FAIL(call->error, "layer %u is locked", layer)) &&
           arrange_place(&call->edit, layer, note, call->error);
}

static bool run_copy(Call *call)
{
    Scope scope;
    uint64_t count = 0;
    if (!bulk_scope(call, &scope) ||
        !clip_copy(&call->session->clip, call->document, &scope, &count, call->error))
        return false;
    if (call->command->effect == EDITS_FILE)
        return erase_scope(call, &scope, COMMANDS_INCLUDED, "cut");
    session_chat(call->session, "copied %" PRIu64 " note%s", count, plural(count));
    return true;
}

static bool run_paste(Call *call)
{
    int64_t tick = 0;
    int64_t layer = 0;
    uint64_t count = 0;
    uint64_t replaced = 0;

    if (!call_integer(call, call->arguments[0], 0, LAST_TICK, &tick) ||
        !call_integer(call, call->arguments[1], 0, MAX_LAYERS - 1, &layer) ||
        !clip_paste(&call->session->clip, &call->edit, (int32_t)tick, (uint32_t)layer, &count,
                    &replaced, call->error))
        return false;
    buffer_printf(&call->report, "pasted %" PRIu64 " note%s", count, plural(count));
    if (replaced > 0)
        buffer_printf(&call->report, ", in the place of %" PRIu64 " other%s", replaced,
                      plural(replaced));
    return true;
}

const Command note_commands[] = {
    {"note", "TICK LAYER KEY [INSTRUMENT]", "place or change a note", EDITS_FILE, run_note,
     .details = "KEY is 0 to 87, or a name such as F#4. INSTRUMENT is an id or a name such as "
                "bell.\nTicks and layers count from 0, and layers are added as needed.",
     .takes = &song_rules},
    {"add-note", "TICK LAYER KEY [INSTRUMENT]",
     "place a note, on a free layer if that cell is taken", EDITS_FILE, run_add_note,
     .takes = &song_rules},
    {"move-note", "TICK LAYER TO-TICK [KEY]", "move a note, to a free layer if that cell is taken",
     EDITS_FILE, run_move_note, .takes = &song_rules},
    {"set-layer", "LAYER FIELD VALUE", "set a layer's name, volume, panning or lock", EDITS_FILE,
     run_set_layer, .details = "Layers are added as needed. Panning may be L20, C or R20.",
     .takes = &song_rules},
    {"erase", "", "remove notes", EDITS_FILE, run_erase, bulk_options,
     "Like all bulk edits it takes what the options say; without them the selection, or\nelse the "
     "whole song. Locked layers and command notes are skipped.",
     .takes = &song_rules},
    {"transpose", "SEMITONES", "move notes up or down", EDITS_FILE, run_transpose, bulk_options,
     .takes = &song_rules},
    {"instrument", "INSTRUMENT", "give notes another instrument", EDITS_FILE, run_instrument,
     bulk_options, .takes = &song_rules},
    {"velocity", "N", "set how loud notes are, 0 to 100", EDITS_FILE, run_velocity, bulk_options,
     .takes = &song_rules},
    {"pan", "N", "set notes' panning: 0 (left) to 200, or L20, C, R20", EDITS_FILE, run_pan,
     bulk_options, .takes = &song_rules},
    {"detune", "CENTS", "set notes' fine pitch", EDITS_FILE, run_detune, bulk_options,
     .takes = &song_rules},
    {"nudge", "FIELD AMOUNT", "add to notes' key, velocity, panning or pitch", EDITS_FILE,
     run_nudge, bulk_options, .takes = &song_rules},
    {"fade", "START END", "ramp the velocity from the first note to the last", EDITS_FILE, run_fade,
     bulk_options, .takes = &song_rules},
    {"fit", "", "fold notes by octaves into the game's range", EDITS_FILE, run_fit, bulk_options,
     .takes = &song_rules},
    {"dedupe", "", "drop notes that sound the same as a louder one on their tick", EDITS_FILE,
     run_dedupe, bulk_options, .takes = &song_rules},
    {"pack-layers", "", "use as few layers as sound the same", EDITS_FILE, run_pack_layers,
     .takes = &song_rules},
    {"copy-notes", "", "copy notes, for any open song", READS_FILE, run_copy, bulk_options,
     .takes = &song_rules},
    {"cut-notes", "", "copy and erase notes", EDITS_FILE, run_copy, bulk_options,
     .takes = &song_rules},
    {"paste-notes", "TICK LAYER", "paste notes, with any instruments they need", EDITS_FILE,
     run_paste, .takes = &song_rules},
    {0},
};
