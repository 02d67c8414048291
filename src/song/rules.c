#include "song/rules.h"

#include "base/nearest.h"
#include "model/value.h"
#include "song/instrument.h"
#include "song/song_text.h"

#include <inttypes.h>
#include <math.h>

enum { GONE = -1 };

typedef struct {
    Edit *edit;
    InstrumentRoles roles;
    Error *error;
} Judge;

static bool blame(const Judge *judge, const Place *place)
{
    return place_blame(place, TEXT_LATIN1, judge->error);
}

#define OBJECT_TO(judge, place, ...)                                                               \
    (error_set((judge)->error, ERROR_INVALID, __VA_ARGS__), blame(judge, place))

static bool is_in_shape(const Tag *tag, const Shape *shape)
{
    if (tag->count != shape->count)
        return false;
    for (uint32_t i = 0; i < shape->count; i++) {
        const Bytes name = tag_name(tag_item(tag, i));
        if ((const char *)name.data != shape->fields[i].name &&
            !bytes_are(name, shape->fields[i].name))
            return false;
    }
    return true;
}

static bool find_field(const Shape *shape, Bytes name, uint32_t *index, Error *error)
{
    Nearest nearest = {.typed = name};
    for (*index = 0; *index < shape->count; (*index)++) {
        if (bytes_are(name, shape->fields[*index].name))
            return true;
        nearest_offer(&nearest, bytes_of(shape->fields[*index].name));
    }
    error_set(error, ERROR_INVALID, "a %s has no field '%.*s'", shape->noun, BYTES_ARGS(name));
    nearest_suggest(&nearest, error);
    return false;
}

/* Puts the fields in order. A new compound may leave out those that have a usual value. */
static bool reshape(const Judge *judge, const Place *place, const Shape *shape, bool is_new)
{
    Tag rebuilt;
    bool is_given[SONG_FIELD_COUNT] = {false};

    if (!shape_make(&judge->edit->document->arena, shape, &rebuilt, judge->error))
        return false;
    for (uint32_t i = 0; i < place->tag->count; i++) {
        uint32_t field = 0;
        if (!find_field(shape, tag_name(tag_item(place->tag, i)), &field, judge->error))
            return false;
        if (is_given[field])
            return FAIL(judge->error, "'%s' is given twice", shape->fields[field].name);
        *tag_item(&rebuilt, field) = *tag_item(place->tag, i);
        is_given[field] = true;
    }
    for (uint32_t i = 0; i < shape->count; i++)
        if (!is_given[i] && (!is_new || (shape == &note_shape && i == NOTE_TICK)))
            return FAIL(judge->error, "a %s needs its '%s'", shape->noun, shape->fields[i].name);
    return edit_refill(judge->edit, place, rebuilt, judge->error);
}

static bool check_type(const Judge *judge, const Place *place, const Field *field)
{
    Document *song = judge->edit->document;
    Tag converted;
    if (place->tag->type == field->type)
        return true;
    if (!type_is_number(place->tag->type) || !type_is_number(field->type))
        return FAIL(judge->error, "must be of type %s, not %s", type_name(field->type),
                    type_name(place->tag->type));
    return value_convert(&song->arena, place->tag, field->type, document_dialect(song), &converted,
                         judge->error) &&
           edit_replace(judge->edit, place, converted, judge->error);
}

static bool check_range(const Judge *judge, const Place *place, Range range)
{
    const int64_t value = place->tag->integer;
    if (value >= range.low && value <= range.high)
        return true;
    return OBJECT_TO(judge, place, "%" PRId64 " is out of range (%d to %d)", value, range.low,
                     range.high);
}

static bool check_tempo(const Judge *judge, const Place *place)
{
    const double hundredths = tag_real(place->tag) * 100;
    if (hundredths >= 1 && hundredths < UINT16_MAX + 0.5 &&
        fabs(hundredths - round(hundredths)) < 1e-3)
        return edit_replace(judge->edit, place, tag_from_real(TAG_DOUBLE, round(hundredths) / 100),
                            judge->error);
    return OBJECT_TO(judge, place, "must be 0.01 to 655.35 ticks per second, in hundredths");
}

static bool check_shape(const Judge *judge, const Place *place, const Shape *shape, bool is_new);

static bool check_items(const Judge *judge, const Place *list, const Shape *shape, bool is_new)
{
    const uint32_t most = shape == &layer_shape    ? MAX_LAYERS
                          : shape == &custom_shape ? MAX_CUSTOMS
                                                   : MAX_COUNT;
    is_new |= edit_touched(judge->edit, list->tag) && list->tag->is_new;
    if (list->tag->count > most)
        return OBJECT_TO(judge, list, "a song holds at most %u", most);
    for (uint32_t i = 0; i < list->tag->count; i++) {
        const Place item = place_item(list, i);
        if ((is_new || edit_touched(judge->edit, item.tag)) &&
            !check_shape(judge, &item, shape, is_new))
            return false;
    }
    return true;
}

/* First pass: makes the tree safe to index. A note's ranges wait until instruments are known. */
static bool check_shape(const Judge *judge, const Place *place, const Shape *shape, bool is_new)
{
    is_new |= edit_touched(judge->edit, place->tag) && place->tag->is_new;
    if (place->tag->type != TAG_COMPOUND)
        return OBJECT_TO(judge, place, "a %s must be a compound", shape->noun);
    if (!is_in_shape(place->tag, shape) && !reshape(judge, place, shape, is_new))
        return blame(judge, place);
    for (uint32_t i = 0; i < shape->count; i++) {
        const Field *field = &shape->fields[i];
        const Place child = place_item(place, i);
        const bool is_written = edit_touched(judge->edit, child.tag);
        if (!is_new && !is_written)
            continue;
        if (!check_type(judge, &child, field))
            return blame(judge, &child);
        if ((field->type == TAG_INT &&
             !check_range(judge, &child,
                          is_written && shape != &note_shape ? field->allowed : field->stored)) ||
            (field->type == TAG_DOUBLE && !check_tempo(judge, &child)) ||
            (field->item && !check_items(judge, &child, field->item, is_new)))
            return false;
    }
    return true;
}

static bool check_note(const Judge *judge, const Place *note)
{
    const Document *song = judge->edit->document;
    const InstrumentRole role = judge->roles.of[field_get(note->tag, NOTE_INSTRUMENT)];
    const bool came_long = song_facts(song)->came_long;
    const bool has_new_instrument = edit_touched(judge->edit, tag_item(note->tag, NOTE_INSTRUMENT));

    for (uint32_t i = 0; i < NOTE_FIELD_COUNT; i++) {
        const Place child = place_item(note, i);
        const bool is_argument = role_is_command(role) && i > NOTE_KEY;
        if (edit_touched(judge->edit, child.tag) && !is_argument &&
            !(i == NOTE_TICK && came_long) &&
            !check_range(judge, &child, note_shape.fields[i].allowed))
            return false;
    }
    if (role != ROLE_UNDEFINED || !has_new_instrument)
        return true;
    error_set(judge->error, ERROR_INVALID, "there is no instrument %d; this song has 0 to %u",
              field_get(note->tag, NOTE_INSTRUMENT),
              (uint32_t)song_first_custom(song) + song_customs(song)->count - 1);
    return blame(judge, note);
}

static bool check_notes(const Judge *judge, const Place *notes)
{
    int32_t previous = -1;
    for (uint32_t i = 0; i < notes->tag->count; i++) {
        const Place note = place_item(notes, i);
        const int32_t tick = field_get(note.tag, NOTE_TICK);
        if (edit_touched(judge->edit, note.tag) && !check_note(judge, &note))
            return false;
        if (tick == previous)
            return OBJECT_TO(judge, &note, "tick %d of this layer already has a note", tick);
        if (tick < previous)
            return OBJECT_TO(judge, &note, "notes must be in tick order, but %d follows %d", tick,
                             previous);
        previous = tick;
    }
    return true;
}

/* Gives notes the ids in `renumbered`, except those whose instrument this edit has set. */
static bool renumber_notes(Edit *edit, const int32_t renumbered[INSTRUMENT_ID_LIMIT], Error *error)
{
    const Document *song = edit->document;
    for (uint32_t layer = 0; layer < song_layers(song)->count; layer++) {
        LayerPlaces places;
        song_find_layer(song, layer, &places);
        for (uint32_t i = 0; i < places.notes.tag->count; i++) {
            const Place note = place_item(&places.notes, i);
            const Place id = place_item(&note, NOTE_INSTRUMENT);
            const int32_t old = (int32_t)id.tag->integer;
            if (edit_touched(edit, id.tag))
                continue;
            if (renumbered[old] == GONE)
                return FAIL(error,
                            "instrument %d is in use, first at tick %d of layer %u; erase its "
                            "notes or give them another instrument",
                            old, field_get(note.tag, NOTE_TICK), layer);
            if (renumbered[old] >= INSTRUMENT_ID_LIMIT)
                return FAIL(error, "instrument %d would get an id above 255", old);
            if (!edit_replace(edit, &id, tag_int(renumbered[old]), error))
                return false;
        }
    }
    return true;
}

static bool set_origin(Edit *edit, Tag *tag, uint32_t origin, Error *error)
{
    Tag changed = *tag;
    tag_set_origin(&changed, origin);
    return tag->origin == origin || edit_overwrite(edit, tag, changed, error);
}

/* Between edits an instrument's origin is its position from 1, and the list's is its length. */
static bool follow_instruments(Edit *edit, Error *error)
{
    Tag *customs = song_customs(edit->document);
    const int32_t first = song_first_custom(edit->document);
    int32_t renumbered[INSTRUMENT_ID_LIMIT];
    bool has_moved = false;

    for (int32_t id = 0; id < INSTRUMENT_ID_LIMIT; id++) {
        const uint32_t index = (uint32_t)(id - first);
        const bool was_custom = id >= first && index < customs->origin;
        const bool is_replaced =
            was_custom && index < customs->count && tag_item(customs, index)->origin == 0;
        renumbered[id] = was_custom && !is_replaced ? GONE : id;
        for (uint32_t i = 0; was_custom && i < customs->count; i++)
            if (tag_item(customs, i)->origin == index + 1)
                renumbered[id] = first + (int32_t)i;
        has_moved |= renumbered[id] != id;
    }
    for (uint32_t i = 0; i < customs->count; i++)
        if (!set_origin(edit, tag_item(customs, i), i + 1, error))
            return false;
    return set_origin(edit, customs, customs->count, error) &&
           (!has_moved || renumber_notes(edit, renumbered, error));
}

bool song_admit_builtin(Edit *edit, int32_t builtin, Error *error)
{
    Document *song = edit->document;
    const int32_t count = builtin < FIRST_TRUMPET ? FIRST_TRUMPET : MAX(BUILTIN_COUNT, builtin + 1);
    const int32_t first = song_first_custom(song);
    int32_t renumbered[INSTRUMENT_ID_LIMIT];
    if (builtin < first)
        return true;
    for (int32_t id = 0; id < INSTRUMENT_ID_LIMIT; id++)
        renumbered[id] = id < first ? id : id + count - first;
    if (song_customs(song)->count > 0)
        document_notice(song, "custom instruments now start at id %d, not %d", count, first);
    return renumber_notes(edit, renumbered, error) &&
           edit_overwrite(edit, &song_facts(song)->first_custom, tag_int(count), error);
}

static bool finish_edit(Edit *edit, Error *error)
{
    Document *song = edit->document;
    Judge judge = {edit, .error = error};

    if (!check_shape(&judge, &song->top, &song_shape, false) || !follow_instruments(edit, error))
        return false;
    judge.roles = instrument_roles(song);
    for (uint32_t layer = 0; layer < song_layers(song)->count; layer++) {
        LayerPlaces places;
        song_find_layer(song, layer, &places);
        if (edit_touched(edit, places.layer.tag) && !check_notes(&judge, &places.notes))
            return false;
    }
    return song_text_check(edit, error);
}

const DocumentRules song_rules = {"song", .has_long_strings = true, .has_fixed_shape = true,
                                  .finish_edit = finish_edit};

bool song_start(Document *document, uint8_t builtin_count, Error *error)
{
    SongFacts *facts = arena_alloc(&document->arena, sizeof *facts);
    if (!facts)
        return FAIL_MEMORY(error);
    *facts = (SongFacts){.first_custom = tag_int(builtin_count)};
    document->source = facts;
    document->text = TEXT_LATIN1;
    document->rules = &song_rules;
    return shape_make(&document->arena, &song_shape, &document->root, error);
}
