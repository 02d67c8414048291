#include "song/arrange.h"

#include "song/order.h"
#include "song/timing.h"

#include <math.h>
#include <stdlib.h>

typedef struct {
    Note note;
    uint32_t layer;
    size_t order;
} Loose;

/* A song's notes, taken out of its layers. */
typedef struct {
    Edit *edit;
    Buffer notes; /* of Loose */
    ArrangeTally *tally;
    Error *error;
} Arrangement;

static size_t loose_count(const Arrangement *arrangement)
{
    return BUFFER_COUNT(&arrangement->notes, Loose);
}

static Loose *loose_at(const Arrangement *arrangement, size_t index)
{
    return &BUFFER_ITEMS(&arrangement->notes, Loose)[index];
}

static int32_t tick_at(const Arrangement *arrangement, size_t index)
{
    return loose_at(arrangement, index)->note.field[NOTE_TICK];
}

/* By tick, and then by layer. */
static bool take_out(Arrangement *arrangement)
{
    Buffer ordered = {0};
    const bool ok = song_order_notes(arrangement->edit->document, &ordered, arrangement->error);

    for (size_t i = 0; ok && i < BUFFER_COUNT(&ordered, PlacedNote); i++) {
        const PlacedNote *placed = &BUFFER_ITEMS(&ordered, PlacedNote)[i];
        const Loose loose = {note_read(placed->note), placed->layer, i};
        BUFFER_PUSH(&arrangement->notes, loose);
    }
    buffer_free(&ordered);
    return ok && buffer_ok(&arrangement->notes, arrangement->error);
}

static int compare_by_tick(const void *left, const void *right)
{
    const Loose *a = left;
    const Loose *b = right;
    if (a->note.field[NOTE_TICK] != b->note.field[NOTE_TICK])
        return a->note.field[NOTE_TICK] < b->note.field[NOTE_TICK] ? -1 : 1;
    return (a->order > b->order) - (a->order < b->order);
}

static int compare_by_layer(const void *left, const void *right)
{
    const Loose *a = left;
    const Loose *b = right;
    return a->layer != b->layer ? (a->layer < b->layer ? -1 : 1) : compare_by_tick(left, right);
}

static void sort(const Arrangement *arrangement, int (*compare)(const void *, const void *))
{
    if (loose_count(arrangement) > 0)
        qsort(arrangement->notes.data, loose_count(arrangement), sizeof(Loose), compare);
}

static bool refill_layer(const Arrangement *arrangement, uint32_t layer, size_t first,
                         uint32_t count)
{
    Document *song = arrangement->edit->document;
    Tag notes = {.type = TAG_LIST, .count = count};
    LayerPlaces places;

    song_find_layer(song, layer, &places);
    bool is_same = places.notes.tag->count == count;
    for (uint32_t i = 0; is_same && i < count; i++) {
        const Note old = note_read(tag_item(places.notes.tag, i));
        is_same = memcmp(&old, &loose_at(arrangement, first + i)->note, sizeof old) == 0;
    }
    if (is_same)
        return true;
    Tag *tags = arena_alloc_array(&song->arena, count, (1 + NOTE_FIELD_COUNT) * sizeof(Tag));
    if (!tags)
        return FAIL_MEMORY(arrangement->error);
    for (uint32_t i = 0; i < count; i++)
        tags[i] = note_build(tags + count + (size_t)i * NOTE_FIELD_COUNT,
                             loose_at(arrangement, first + i)->note);
    tag_set_items(&notes, tags);
    return edit_refill(arrangement->edit, &places.notes, notes, arrangement->error);
}

static bool put_back(const Arrangement *arrangement)
{
    size_t end = 0;

    sort(arrangement, compare_by_layer);
    for (uint32_t layer = 0; layer < song_layers(arrangement->edit->document)->count; layer++) {
        const size_t first = end;
        while (end < loose_count(arrangement) && loose_at(arrangement, end)->layer == layer)
            end++;
        if (!refill_layer(arrangement, layer, first, (uint32_t)(end - first)))
            return false;
    }
    return true;
}

static bool sound_alike(const Document *song, uint32_t a, uint32_t b)
{
    for (unsigned field = LAYER_VOLUME; field <= LAYER_LOCK; field++)
        if (field_get(tag_item(song_layers(song), a), field) !=
            field_get(tag_item(song_layers(song), b), field))
            return false;
    return true;
}

/* At the end, so that the numbers by which a sound stopper knows layers stay right. */
static bool add_layer_like(Edit *edit, uint32_t model, uint32_t *layer, Error *error)
{
    const Tag *layers = song_layers(edit->document);

    *layer = layers->count;
    if (!notes_make_layer(edit, *layer, error))
        return false;
    for (unsigned field = 0; field < LAYER_NOTES; field++)
        *tag_item(tag_item(layers, *layer), field) = *tag_item(tag_item(layers, model), field);
    return true;
}

static bool is_locked(const Document *song, uint32_t layer)
{
    return layer < song_layers(song)->count &&
           field_get(tag_item(song_layers(song), layer), LAYER_LOCK) == LOCK_LOCKED;
}

/* A note on a layer of another name would become part of what that plays. */
static bool can_take_from(const Document *song, uint32_t layer, uint32_t wanted)
{
    const Bytes name = field_text(tag_item(song_layers(song), layer), LAYER_NAME);
    return sound_alike(song, wanted, layer) &&
           (name.size == 0 ||
            bytes_equal(name, field_text(tag_item(song_layers(song), wanted), LAYER_NAME)));
}

uint32_t arrange_find_room(const Document *song, int32_t tick, uint32_t wanted)
{
    uint32_t layer = wanted;

    while (layer < song_layers(song)->count && !is_locked(song, wanted) &&
           (song_note_at(song, tick, layer) || !can_take_from(song, layer, wanted)))
        layer++;
    return layer;
}

bool arrange_place(Edit *edit, uint32_t wanted, Note note, Error *error)
{
    uint32_t layer = arrange_find_room(edit->document, note.field[NOTE_TICK], wanted);

    return (layer == wanted || layer < song_layers(edit->document)->count ||
            add_layer_like(edit, wanted, &layer, error)) &&
           notes_place(edit, layer, note, error);
}

/* `taken` has, for each layer, one more than the last tick that it has a note on. */
static bool settle_tick(const Arrangement *arrangement, size_t first, size_t end, Buffer *displaced,
                        int32_t *taken)
{
    const Document *song = arrangement->edit->document;
    const int32_t mark = tick_at(arrangement, first) + 1;

    displaced->size = 0;
    for (size_t i = first; i < end; i++) {
        if (taken[loose_at(arrangement, i)->layer] == mark)
            BUFFER_PUSH(displaced, i);
        taken[loose_at(arrangement, i)->layer] = mark;
    }
    for (size_t i = 0; i < BUFFER_COUNT(displaced, size_t); i++) {
        Loose *loose = loose_at(arrangement, BUFFER_ITEMS(displaced, size_t)[i]);
        const uint32_t count = song_layers(song)->count;
        uint32_t step = 1;
        while (step < count && (taken[(loose->layer + step) % count] == mark ||
                                !sound_alike(song, loose->layer, (loose->layer + step) % count)))
            step++;
        if (step < count)
            loose->layer = (loose->layer + step) % count;
        else if (!add_layer_like(arrangement->edit, loose->layer, &loose->layer,
                                 arrangement->error))
            return false;
        taken[loose->layer] = mark;
        arrangement->tally->displaced++;
        arrangement->tally->new_layers += step == count;
    }
    return buffer_ok(displaced, arrangement->error);
}

/* Gives each note a cell of its own, and puts them back. */
static bool settle(const Arrangement *arrangement)
{
    int32_t *taken = calloc(MAX_LAYERS, sizeof *taken);
    Buffer displaced = {0};
    bool ok = taken || FAIL_MEMORY(arrangement->error);

    sort(arrangement, compare_by_tick);
    for (size_t first = 0, end = 0; ok && first < loose_count(arrangement); first = end) {
        while (end < loose_count(arrangement) &&
               tick_at(arrangement, end) == tick_at(arrangement, first))
            end++;
        ok = settle_tick(arrangement, first, end, &displaced, taken);
    }
    buffer_free(&displaced);
    free(taken);
    return ok && put_back(arrangement);
}

static bool check_tick(double tick, Error *error)
{
    return tick <= LAST_TICK ||
           FAIL(error, "the song would reach tick %.0f, past the last one, %d; nothing was changed",
                tick, LAST_TICK);
}

static bool set_field(Edit *edit, SongField field, Tag value, Error *error)
{
    const Place place = place_item(&edit->document->top, field);
    return edit_replace(edit, &place, value, error);
}

static bool retime_header(Edit *edit, const Timing *timing, double tempo, Error *error)
{
    const Document *song = edit->document;
    const double loop_start =
        round(timing_seconds(timing, field_get(&song->root, SONG_LOOP_START)) * tempo);
    const double beats =
        song_ticks_per_bar(song) * tempo / timing_at(timing, 0)->tempo / TICKS_PER_BEAT;
    const Range allowed = song_shape.fields[SONG_TIME_SIGNATURE].allowed;
    const bool keeps_bars = fabs(beats - round(beats)) < 1e-6 && round(beats) >= allowed.low &&
                            round(beats) <= allowed.high;

    return set_field(edit, SONG_TEMPO, tag_from_real(TAG_DOUBLE, tempo), error) &&
           set_field(edit, SONG_LOOP_START, tag_int((int64_t)MIN(loop_start, LAST_TICK)), error) &&
           (!keeps_bars || set_field(edit, SONG_TIME_SIGNATURE, tag_int(lround(beats)), error));
}

bool arrange_retime(Edit *edit, double tempo, ArrangeTally *tally, Error *error)
{
    const InstrumentRoles roles = instrument_roles(edit->document);
    Arrangement arrangement = {edit, .tally = tally, .error = error};
    Timing timing = {0};
    size_t kept = 0;
    bool ok = timing_build(&timing, edit->document, error) && take_out(&arrangement);

    for (size_t i = 0; ok && i < loose_count(&arrangement); i++) {
        Loose loose = *loose_at(&arrangement, i);
        const double seconds = timing_seconds(&timing, loose.note.field[NOTE_TICK]);
        const double tick = round(seconds * tempo + 1e-6);
        if (roles.of[loose.note.field[NOTE_INSTRUMENT]] == ROLE_TEMPO_CHANGER) {
            tally->changers++;
            continue;
        }
        ok = check_tick(tick, error);
        tally->notes++;
        tally->farthest_move = MAX(tally->farthest_move, fabs(tick / tempo - seconds));
        loose.note.field[NOTE_TICK] = (int32_t)MIN(tick, LAST_TICK);
        *loose_at(&arrangement, kept++) = loose;
    }
    arrangement.notes.size = kept * sizeof(Loose);
    ok = ok && settle(&arrangement) && retime_header(edit, &timing, tempo, error);
    timing_free(&timing);
    buffer_free(&arrangement.notes);
    return ok;
}

bool arrange_repeat(Edit *edit, const Scope *scope, int32_t times, ArrangeTally *tally,
                    Error *error)
{
    const Document *song = edit->document;
    const int32_t span = scope->ticks.high - scope->ticks.low + 1;
    Arrangement arrangement = {edit, .tally = tally, .error = error};
    bool ok = take_out(&arrangement);

    for (size_t i = 0, count = loose_count(&arrangement); ok && i < count; i++) {
        Loose copy = *loose_at(&arrangement, i);
        if (!scope_holds(scope, copy.layer,
                         song_note_at(song, copy.note.field[NOTE_TICK], copy.layer)) ||
            (is_locked(song, copy.layer) && !scope_takes_whole_ticks(scope)))
            continue;
        ok = check_tick(copy.note.field[NOTE_TICK] + (double)span * times, error);
        for (int32_t made = 0; ok && made < times; made++) {
            copy.note.field[NOTE_TICK] += span;
            copy.order = loose_count(&arrangement);
            BUFFER_PUSH(&arrangement.notes, copy);
            tally->notes++;
        }
        ok = ok && buffer_ok(&arrangement.notes, error);
    }
    ok = ok && settle(&arrangement);
    buffer_free(&arrangement.notes);
    return ok;
}

/* For a layer, among those that sound alike. */
typedef struct {
    uint32_t first;
    uint32_t next;   /* 0 for the last */
    uint32_t cursor; /* in the first: the last of them that this tick has filled */
    int32_t mark;    /* in the first: one more than that tick */
    bool is_used;
} Kin;

static void find_kin(const Document *song, Kin *kin)
{
    for (uint32_t layer = 0; layer < song_layers(song)->count; layer++) {
        uint32_t before = layer;
        while (before > 0 && !sound_alike(song, before - 1, layer))
            before--;
        kin[layer].first = before > 0 ? kin[before - 1].first : layer;
        if (before > 0)
            kin[before - 1].next = layer;
        /* While it is there, the others are silent. */
        kin[layer].is_used =
            before == 0 && field_get(tag_item(song_layers(song), layer), LAYER_LOCK) == LOCK_SOLO;
    }
}

/*
 * Of several tempo changers on a tick the highest layer counts, and a sound stopper names layers.
 */
static bool check_commands_can_move(const Arrangement *arrangement, const Kin *kin)
{
    const InstrumentRoles roles = instrument_roles(arrangement->edit->document);
    const Loose *changer = NULL;

    for (size_t i = 0; i < loose_count(arrangement); i++) {
        const Loose *loose = loose_at(arrangement, i);
        const InstrumentRole role = roles.of[loose->note.field[NOTE_INSTRUMENT]];
        const bool is_rival = role == ROLE_TEMPO_CHANGER && changer &&
                              changer->note.field[NOTE_TICK] == tick_at(arrangement, i) &&
                              kin[changer->layer].first != kin[loose->layer].first &&
                              changer->note.field[NOTE_PITCH] != loose->note.field[NOTE_PITCH];
        if (is_rival || (role == ROLE_SOUND_STOPPER && loose->note.field[NOTE_PITCH] > 0))
            return FAIL(
                arrangement->error,
                "what the %s at tick %d does hangs on the layers' numbers; nothing was changed",
                is_rival ? "tempo changer" : "sound stopper", tick_at(arrangement, i));
        changer = role == ROLE_TEMPO_CHANGER ? loose : changer;
    }
    return true;
}

static bool remove_unused(const Arrangement *arrangement, const Kin *kin)
{
    const Place layers = place_item(&arrangement->edit->document->top, SONG_LAYERS);
    Buffer unused = {0};

    for (uint32_t layer = 0; layer < layers.tag->count; layer++) {
        if (kin[layer].is_used)
            continue;
        BUFFER_PUSH(&unused, layer);
        arrangement->tally->lost_names +=
            field_text(tag_item(layers.tag, layer), LAYER_NAME).size > 0;
    }
    const bool ok = buffer_ok(&unused, arrangement->error) &&
                    edit_remove(arrangement->edit, &layers, BUFFER_ITEMS(&unused, uint32_t),
                                BUFFER_COUNT(&unused, uint32_t), arrangement->error);
    buffer_free(&unused);
    return ok;
}

bool arrange_pack_layers(Edit *edit, ArrangeTally *tally, Error *error)
{
    Arrangement arrangement = {edit, .tally = tally, .error = error};
    Kin *kin = calloc(MAX_LAYERS, sizeof *kin);

    if (!kin)
        return FAIL_MEMORY(error);
    find_kin(edit->document, kin);
    bool ok = take_out(&arrangement) && check_commands_can_move(&arrangement, kin);
    for (size_t i = 0; ok && i < loose_count(&arrangement); i++) {
        Loose *loose = loose_at(&arrangement, i);
        Kin *first = &kin[kin[loose->layer].first];
        first->cursor =
            first->mark == tick_at(&arrangement, i) + 1 ? kin[first->cursor].next : first->first;
        first->mark = tick_at(&arrangement, i) + 1;
        tally->notes += loose->layer != first->cursor;
        loose->layer = first->cursor;
        kin[loose->layer].is_used = true;
    }
    ok = ok && put_back(&arrangement) && remove_unused(&arrangement, kin);
    buffer_free(&arrangement.notes);
    free(kin);
    return ok;
}
