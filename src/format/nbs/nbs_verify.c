/* Compares a song with what was written of it, field by field. */
#include "format/nbs/nbs.h"

#include "song/instrument.h"

typedef struct {
    const Document *song;
    const Document *copy;
    const bool *is_lost;
    uint32_t stand_ins; /* custom instruments that the copy has in the place of trumpets */
    Error *error;
} Comparison;

static bool differs(const Comparison *comparison, const Place *place)
{
    error_set(comparison->error, ERROR_INVALID, "differs");
    return place_blame(place, TEXT_LATIN1, comparison->error);
}

static bool may_be_lost(const Comparison *comparison, const Shape *shape, uint32_t field)
{
    const NbsField *stored = shape == &note_shape    ? nbs_note_fields
                             : shape == &layer_shape ? nbs_layer_fields
                             : shape == &song_shape  ? nbs_loop_fields
                                                     : nbs_custom_fields;
    while (stored->width > 0 && stored->field != field)
        stored++;
    return (comparison->is_lost[LOSS_NEWER_FIELDS] ||
            (shape == &layer_shape && field == LAYER_LOCK)) &&
           stored->since > comparison->copy->storage->song.version;
}

/* Custom ids move when a song changes version. */
static int64_t expected_instrument(const Comparison *comparison, int64_t id)
{
    const int32_t first = song_first_custom(comparison->song);
    const int32_t first_written =
        comparison->is_lost[LOSS_CLASSIC_IDS] ? FIRST_TRUMPET : song_first_custom(comparison->copy);
    return id < first ? id : id - first + first_written + comparison->stand_ins;
}

static bool compare_record(const Comparison *comparison, const Shape *shape, const Place *place,
                           const Tag *copy);

static bool compare_list(const Comparison *comparison, const Shape *shape, const Place *place,
                         const Tag *copy)
{
    const uint32_t added = shape == &custom_shape ? comparison->stand_ins : 0;
    if (copy->count != place->tag->count + added)
        return differs(comparison, place);
    for (uint32_t i = 0; i < place->tag->count; i++) {
        const Place item = place_item(place, i);
        if (!compare_record(comparison, shape, &item, tag_item(copy, added + i)))
            return false;
    }
    return true;
}

static bool compare_record(const Comparison *comparison, const Shape *shape, const Place *place,
                           const Tag *copy)
{
    for (uint32_t i = 0; i < shape->count; i++) {
        const Place field = place_item(place, i);
        const Tag *written = tag_item(copy, i);
        if (shape->fields[i].item) {
            if (!compare_list(comparison, shape->fields[i].item, &field, written))
                return false;
        } else if (shape == &note_shape && i == NOTE_INSTRUMENT) {
            if (written->integer != expected_instrument(comparison, field.tag->integer))
                return differs(comparison, &field);
        } else if (!tag_identical(field.tag, written) && !may_be_lost(comparison, shape, i)) {
            return differs(comparison, &field);
        }
    }
    return true;
}

bool nbs_check_copy(const Verification *verification, Error *error)
{
    const Document *copy = verification->copy;
    Document *song = NULL;
    if (!nbs_as_song(verification->document, copy->storage->song.version, &song, error))
        return false;

    Comparison comparison = {song, copy, verification->encoded->is_lost, .error = error};
    if (comparison.is_lost[LOSS_TRUMPETS])
        comparison.stand_ins = (uint32_t)(song_first_custom(song) -
                                          builtin_count_of_version(copy->storage->song.version));
    const bool ok = compare_record(&comparison, &song_shape, &song->top, &copy->root);
    if (song != verification->document)
        document_free(song);
    return ok;
}
