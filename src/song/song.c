#include "song/song.h"

/* clang-format off */
#define ANY_BYTE {0, UINT8_MAX}
#define ANY_INT {INT32_MIN, INT32_MAX}
/* clang-format on */

static const Field note_fields[] = {
    {"tick", TAG_INT, 0, {0, LAST_TICK}, .stored = {0, INT32_MAX - 1}},
    {"instrument", TAG_INT, 0, ANY_BYTE, .stored = ANY_BYTE},
    {"key", TAG_INT, MIDDLE_KEY, {0, LAST_KEY}, .stored = ANY_BYTE},
    {"velocity", TAG_INT, FULL_VOLUME, {0, FULL_VOLUME}, .stored = ANY_BYTE},
    {"panning", TAG_INT, CENTRE, {0, 2 * CENTRE}, .stored = ANY_BYTE},
    {"pitch", TAG_INT, 0, {-1200, 1200}, .stored = {INT16_MIN, INT16_MAX}},
};

static const Field layer_fields[] = {
    {"name", .type = TAG_STRING},
    {"volume", TAG_INT, FULL_VOLUME, {0, FULL_VOLUME}, .stored = ANY_BYTE},
    {"panning", TAG_INT, CENTRE, {0, 2 * CENTRE}, .stored = ANY_BYTE},
    {"lock", TAG_INT, LOCK_NONE, {LOCK_NONE, LOCK_SOLO}, .stored = ANY_BYTE},
    {"notes", TAG_LIST, .item = &note_shape},
};

static const Field custom_fields[] = {
    {"name", .type = TAG_STRING},
    {"file", .type = TAG_STRING},
    {"key", TAG_INT, MIDDLE_KEY, {0, LAST_KEY}, .stored = ANY_BYTE},
    {"press", TAG_INT, 0, {0, 1}, .stored = ANY_BYTE},
};

static const Field song_fields[] = {
    {"name", .type = TAG_STRING},
    {"author", .type = TAG_STRING},
    {"original_author", .type = TAG_STRING},
    {"description", .type = TAG_STRING},
    {"tempo", TAG_DOUBLE, .initial = 10},
    {"time_signature", TAG_INT, 4, {2, 8}, .stored = ANY_BYTE},
    {"loop", TAG_INT, 0, {0, 1}, .stored = ANY_BYTE},
    {"loop_count", TAG_INT, 0, ANY_BYTE, .stored = ANY_BYTE},
    {"loop_start", TAG_INT, 0, {0, LAST_TICK}, .stored = {0, UINT16_MAX}},
    {"auto_save", TAG_INT, 0, {0, 1}, .stored = ANY_BYTE},
    {"auto_save_minutes", TAG_INT, 10, {0, 60}, .stored = ANY_BYTE},
    {"minutes_spent", TAG_INT, 0, {0, INT32_MAX}, .stored = ANY_INT},
    {"left_clicks", TAG_INT, 0, {0, INT32_MAX}, .stored = ANY_INT},
    {"right_clicks", TAG_INT, 0, {0, INT32_MAX}, .stored = ANY_INT},
    {"notes_added", TAG_INT, 0, {0, INT32_MAX}, .stored = ANY_INT},
    {"notes_removed", TAG_INT, 0, {0, INT32_MAX}, .stored = ANY_INT},
    {"imported_from", .type = TAG_STRING},
    {"layers", TAG_LIST, .item = &layer_shape},
    {"instruments", TAG_LIST, .item = &custom_shape},
};

const Shape song_shape = {"song", song_fields, SONG_FIELD_COUNT};
const Shape layer_shape = {"layer", layer_fields, LAYER_FIELD_COUNT};
const Shape note_shape = {"note", note_fields, NOTE_FIELD_COUNT};
const Shape custom_shape = {"custom instrument", custom_fields, CUSTOM_FIELD_COUNT};

Tag field_make(const Field *field)
{
    Tag tag = {.type = (uint8_t)field->type, .integer = field->initial};
    if (field->type == TAG_DOUBLE)
        tag = tag_from_real(TAG_DOUBLE, field->initial);
    if (field->type == TAG_LIST)
        tag.item_type = TAG_COMPOUND;
    tag_set_name(&tag, bytes_of(field->name));
    return tag;
}

bool shape_make(Arena *arena, const Shape *shape, Tag *compound, Error *error)
{
    Tag fields[SONG_FIELD_COUNT];
    for (uint32_t i = 0; i < shape->count; i++)
        fields[i] = field_make(&shape->fields[i]);
    return tag_make_container(arena, TAG_COMPOUND, fields, shape->count, compound, error);
}

Note note_new(int32_t tick, int32_t instrument, int32_t key)
{
    return (Note){{tick, instrument, key, FULL_VOLUME, CENTRE, 0}};
}

Note note_read(const Tag *tag)
{
    Note note;
    for (unsigned i = 0; i < NOTE_FIELD_COUNT; i++)
        note.field[i] = field_get(tag, i);
    return note;
}

Tag note_build(Tag *fields, Note note)
{
#pragma GCC unroll 6
    for (size_t i = 0; i < NOTE_FIELD_COUNT; i++) {
        fields[i] = tag_int(note.field[i]);
        tag_set_name(&fields[i], bytes_of(note_fields[i].name));
    }
    Tag tag = {.type = TAG_COMPOUND, .count = NOTE_FIELD_COUNT};
    tag_set_items(&tag, fields);
    return tag;
}

uint32_t notes_seek(const Tag *notes, int64_t tick)
{
    uint32_t low = 0;
    for (uint32_t high = notes->count; low < high;) {
        const uint32_t middle = low + (high - low) / 2;
        if (field_get(tag_item(notes, middle), NOTE_TICK) < tick)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

const Tag *song_note_at(const Document *song, int64_t tick, int64_t layer)
{
    if (layer < 0 || layer >= song_layers(song)->count)
        return NULL;
    const Tag *notes = song_notes(song, (uint32_t)layer);
    const uint32_t index = notes_seek(notes, tick);
    return index < notes->count && field_get(tag_item(notes, index), NOTE_TICK) == tick
               ? tag_item(notes, index)
               : NULL;
}

int32_t song_tick_count(const Document *song)
{
    int32_t count = 0;
    for (uint32_t layer = 0; layer < song_layers(song)->count; layer++) {
        const Tag *notes = song_notes(song, layer);
        if (notes->count > 0)
            count = MAX(count, field_get(tag_item(notes, notes->count - 1), NOTE_TICK) + 1);
    }
    return count;
}

uint64_t song_note_count(const Document *song)
{
    uint64_t count = 0;
    for (uint32_t layer = 0; layer < song_layers(song)->count; layer++)
        count += song_notes(song, layer)->count;
    return count;
}

void song_count_by_instrument(const Document *song, uint64_t counts[INSTRUMENT_ID_LIMIT])
{
    memset(counts, 0, INSTRUMENT_ID_LIMIT * sizeof *counts);
    for (uint32_t layer = 0; layer < song_layers(song)->count; layer++)
        for (uint32_t i = 0; i < song_notes(song, layer)->count; i++)
            counts[field_get(tag_item(song_notes(song, layer), i), NOTE_INSTRUMENT)]++;
}

int32_t song_ticks_per_bar(const Document *song)
{
    const Range beats = song_fields[SONG_TIME_SIGNATURE].allowed;
    return TICKS_PER_BEAT *
           CLAMP(field_get(&song->root, SONG_TIME_SIGNATURE), beats.low, beats.high);
}

bool song_has_solo(const Document *song)
{
    for (uint32_t layer = 0; layer < song_layers(song)->count; layer++)
        if (field_get(tag_item(song_layers(song), layer), LAYER_LOCK) == LOCK_SOLO)
            return true;
    return false;
}

void song_find_layer(const Document *song, uint32_t layer, LayerPlaces *places)
{
    places->layers = place_item(&song->top, SONG_LAYERS);
    places->layer = place_item(&places->layers, layer);
    places->notes = place_item(&places->layer, LAYER_NOTES);
}

bool song_locate_note(const Place *place, int32_t *tick, uint32_t *layer)
{

    const Place *note = place_ancestor(place, NOTE_DEPTH);
    if (note->depth != NOTE_DEPTH)
        return false;
    *tick = field_get(note->tag, NOTE_TICK);
    *layer = note->parent->parent->index;
    return true;
}
