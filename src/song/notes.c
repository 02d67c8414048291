#include "song/notes.h"

#include <stdlib.h>

Scope scope_everything(void)
{
    return (Scope){{0, INT32_MAX}, {0, INT32_MAX}, {0, INT32_MAX}, ANY_INSTRUMENT, false};
}

bool scope_takes_whole_ticks(const Scope *scope)
{
    return scope_is_unbounded(scope->layers) && scope_is_unbounded(scope->keys) &&
           scope->instrument == ANY_INSTRUMENT && !scope->only_out_of_range &&
           scope->drums == DRUMS_TOO;
}

static bool is_within(Range range, int64_t value)
{
    return value >= range.low && value <= range.high;
}

bool scope_holds(const Scope *scope, uint32_t layer, const Tag *note)
{
    const int32_t key = field_get(note, NOTE_KEY);
    return is_within(scope->layers, layer) && is_within(scope->ticks, field_get(note, NOTE_TICK)) &&
           is_within(scope->keys, key) &&
           (scope->instrument == ANY_INSTRUMENT ||
            scope->instrument == field_get(note, NOTE_INSTRUMENT)) &&
           (scope->drums == DRUMS_TOO ||
            (scope->drums == DRUMS_ONLY) == instrument_is_drum(field_get(note, NOTE_INSTRUMENT))) &&
           !(scope->only_out_of_range && key_is_in_game_range(key));
}

/* One bulk edit, a layer at a time. */
typedef struct {
    Edit *edit;
    const Scope *scope;
    const NoteChange *change;
    InstrumentRoles roles;
    Buffer chosen; /* of uint32_t: indices among the layer's notes */
    Tally *tally;
    Error *error;
} Sweep;

static void choose_notes(Sweep *sweep, const LayerPlaces *places)
{
    const Scope *scope = sweep->scope;
    const Tag *notes = places->notes.tag;
    const bool skips_commands =
        sweep->change->commands == COMMANDS_SKIPPED && scope->instrument == ANY_INSTRUMENT;
    const uint32_t end = notes_seek(notes, (int64_t)scope->ticks.high + 1);

    sweep->chosen.size = 0;
    for (uint32_t i = notes_seek(notes, scope->ticks.low); i < end; i++) {
        if (!scope_holds(scope, places->layer.index, tag_item(notes, i)))
            continue;
        sweep->tally->in_scope++;
        if (sweep->change->locks == LOCKS_HOLD &&
            field_get(places->layer.tag, LAYER_LOCK) == LOCK_LOCKED)
            sweep->tally->locked++;
        else if (skips_commands &&
                 role_is_command(sweep->roles.of[field_get(tag_item(notes, i), NOTE_INSTRUMENT)]))
            sweep->tally->commands++;
        else
            BUFFER_PUSH(&sweep->chosen, i);
    }
}

static bool write_note(Edit *edit, const Place *place, Note note, Error *error)
{
    for (uint32_t i = 0; i < NOTE_FIELD_COUNT; i++) {
        const Place field = place_item(place, i);
        if (field.tag->integer != note.field[i] &&
            !edit_replace(edit, &field, tag_int(note.field[i]), error))
            return false;
    }
    return true;
}

static int compare_ticks(const void *left, const void *right)
{
    const int32_t a = field_get(left, NOTE_TICK);
    const int32_t b = field_get(right, NOTE_TICK);
    return (a > b) - (a < b);
}

/* The index of the first note that does not come after the one before it, or the count. */
static uint32_t first_out_of_order(const Tag *notes)
{
    uint32_t i = 1;
    while (i < notes->count && compare_ticks(tag_item(notes, i - 1), tag_item(notes, i)) < 0)
        i++;
    return MIN(i, notes->count);
}

static bool restore_order(Edit *edit, const LayerPlaces *places, Error *error)
{
    const Tag *notes = places->notes.tag;
    Tag sorted;

    if (first_out_of_order(notes) == notes->count)
        return true;
    if (!tag_make_container(&edit->document->arena, TAG_LIST, tag_items(notes), notes->count,
                            &sorted, error))
        return false;
    qsort(tag_items(&sorted), sorted.count, sizeof(Tag), compare_ticks);
    const uint32_t clash = first_out_of_order(&sorted);
    if (clash < sorted.count)
        return FAIL(
            error,
            "two notes would share tick %d of layer %u, and a cell holds one; nothing was changed",
            field_get(tag_item(&sorted, clash), NOTE_TICK), places->layer.index);
    return edit_refill(edit, &places->notes, sorted, error);
}

static bool change_chosen(Sweep *sweep, const LayerPlaces *places)
{
    bool has_moved = false;
    for (size_t i = 0; i < BUFFER_COUNT(&sweep->chosen, uint32_t); i++) {
        const Place place = place_item(&places->notes, BUFFER_ITEMS(&sweep->chosen, uint32_t)[i]);
        const Note before = note_read(place.tag);
        Note after = before;
        if (!sweep->change->apply(&after, sweep->change->context, sweep->error))
            return FAIL_WITHIN(sweep->error, "tick %d, layer %u", before.field[NOTE_TICK],
                               places->layer.index);
        if (!write_note(sweep->edit, &place, after, sweep->error))
            return false;
        sweep->tally->changed += memcmp(&before, &after, sizeof after) != 0;
        has_moved |= before.field[NOTE_TICK] != after.field[NOTE_TICK];
    }
    return !has_moved || restore_order(sweep->edit, places, sweep->error);
}

static bool erase_chosen(Sweep *sweep, const LayerPlaces *places)
{
    const size_t count = BUFFER_COUNT(&sweep->chosen, uint32_t);
    sweep->tally->changed += count;
    return edit_remove(sweep->edit, &places->notes, BUFFER_ITEMS(&sweep->chosen, uint32_t), count,
                       sweep->error);
}

bool notes_change(Edit *edit, const Scope *scope, const NoteChange *change, Tally *tally,
                  Error *error)
{
    const Document *song = edit->document;
    Sweep sweep = {edit, scope, change, instrument_roles(song), {0}, tally, error};
    bool ok = true;

    for (uint32_t layer = (uint32_t)scope->layers.low;
         ok && layer < song_layers(song)->count && is_within(scope->layers, layer); layer++) {
        LayerPlaces places;
        song_find_layer(song, layer, &places);
        choose_notes(&sweep, &places);
        ok = buffer_ok(&sweep.chosen, error) &&
             (change->apply ? change_chosen(&sweep, &places) : erase_chosen(&sweep, &places));
    }
    buffer_free(&sweep.chosen);
    return ok;
}

bool notes_erase(Edit *edit, const Scope *scope, CommandNotes commands, Tally *tally, Error *error)
{
    return notes_change(edit, scope, &(NoteChange){.commands = commands}, tally, error);
}

static Range widened(Range range, int32_t value)
{
    return (Range){MIN(range.low, value), MAX(range.high, value)};
}

Extent notes_extent(const Document *song, const Scope *scope)
{
    Extent extent = {{INT32_MAX, -1}, {INT32_MAX, -1}};
    for (uint32_t layer = 0; layer < song_layers(song)->count; layer++) {
        const Tag *notes = song_notes(song, layer);
        for (uint32_t i = 0; i < notes->count; i++)
            if (scope_holds(scope, layer, tag_item(notes, i)))
                extent = (Extent){widened(extent.ticks, field_get(tag_item(notes, i), NOTE_TICK)),
                                  widened(extent.layers, (int32_t)layer)};
    }
    return extent;
}

uint64_t notes_count(const Document *song, const Scope *scope)
{
    uint64_t count = 0;
    for (uint32_t layer = (uint32_t)scope->layers.low;
         layer < song_layers(song)->count && is_within(scope->layers, layer); layer++) {
        const Tag *notes = song_notes(song, layer);
        const uint32_t end = notes_seek(notes, (int64_t)scope->ticks.high + 1);
        for (uint32_t i = notes_seek(notes, scope->ticks.low); i < end; i++)
            count += scope_holds(scope, layer, tag_item(notes, i));
    }
    return count;
}

bool notes_make_layer(Edit *edit, uint32_t layer, Error *error)
{
    const Place layers = place_item(&edit->document->top, SONG_LAYERS);
    if (layer >= MAX_LAYERS)
        return FAIL(error, "a song holds at most %d layers", MAX_LAYERS);
    while (layers.tag->count <= layer) {
        Tag added;
        if (!shape_make(&edit->document->arena, &layer_shape, &added, error) ||
            !edit_insert(edit, &layers, layers.tag->count, added, error))
            return false;
    }
    return true;
}

bool notes_place(Edit *edit, uint32_t layer, Note note, Error *error)
{
    Document *song = edit->document;
    LayerPlaces places;

    if (!notes_make_layer(edit, layer, error))
        return false;
    song_find_layer(song, layer, &places);
    if (field_get(places.layer.tag, LAYER_LOCK) == LOCK_LOCKED)
        return FAIL(error, "layer %u is locked", layer);
    if (note.field[NOTE_TICK] > LAST_TICK && note.field[NOTE_TICK] >= song_tick_count(song))
        return FAIL(error, "tick %d is past the last one, %d", note.field[NOTE_TICK], LAST_TICK);
    const uint32_t index = notes_seek(places.notes.tag, note.field[NOTE_TICK]);
    if (song_note_at(song, note.field[NOTE_TICK], layer)) {
        const Place old = place_item(&places.notes, index);
        return write_note(edit, &old, note, error);
    }
    Tag *fields = arena_alloc_array(&song->arena, NOTE_FIELD_COUNT, sizeof *fields);
    return fields ? edit_insert(edit, &places.notes, index, note_build(fields, note), error)
                  : FAIL_MEMORY(error);
}

bool notes_tempo_changer(Edit *edit, int32_t *id, Error *error)
{
    Document *song = edit->document;
    const InstrumentRoles roles = instrument_roles(song);
    for (*id = 0; *id < INSTRUMENT_ID_LIMIT; (*id)++)
        if (roles.of[*id] == ROLE_TEMPO_CHANGER)
            return true;

    const Place customs = place_item(&song->top, SONG_INSTRUMENTS);
    Tag changer;
    Tag name;
    *id = song_first_custom(song) + (int32_t)customs.tag->count;
    if (!shape_make(&song->arena, &custom_shape, &changer, error) ||
        !tag_make_bytes(&song->arena, TAG_STRING, bytes_of(TEMPO_CHANGER_NAME), &name, error))
        return false;
    tag_set_name(&name, tag_name(tag_item(&changer, CUSTOM_NAME)));
    *tag_item(&changer, CUSTOM_NAME) = name;
    return edit_insert(edit, &customs, customs.tag->count, changer, error);
}

/*
 * The layer whose changer counts on that tick; else a free cell among changers; else a new layer.
 */
static uint32_t layer_for_tempo(const Document *song, int32_t tick)
{
    const InstrumentRoles roles = instrument_roles(song);
    const uint32_t count = song_layers(song)->count;
    uint32_t chosen = count;
    for (uint32_t layer = count; layer-- > 0;) {
        const Tag *notes = song_notes(song, layer);
        const Tag *note = song_note_at(song, tick, layer);
        if (note && roles.of[field_get(note, NOTE_INSTRUMENT)] == ROLE_TEMPO_CHANGER)
            return layer;
        if (!note && notes->count > 0 &&
            roles.of[field_get(tag_items(notes), NOTE_INSTRUMENT)] == ROLE_TEMPO_CHANGER)
            chosen = layer;
    }
    return chosen;
}

bool notes_place_tempo(Edit *edit, int32_t tick, int32_t beats_per_minute, Error *error)
{
    Note note = note_new(tick, 0, MIDDLE_KEY);
    note.field[NOTE_PITCH] = beats_per_minute;
    return notes_tempo_changer(edit, &note.field[NOTE_INSTRUMENT], error) &&
           notes_place(edit, layer_for_tempo(edit->document, tick), note, error);
}
