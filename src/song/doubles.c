#include "song/doubles.h"

#include <stdlib.h>

/* A note as it is heard. Those that are equal up to `quietness` are doubles. */
typedef struct {
    int32_t tick;
    int32_t instrument;
    int32_t cents;
    int32_t panning; /* twice over */
    int32_t quietness;
    int32_t layer;
} Heard;

static int compare_heard(const void *left, const void *right)
{
    int32_t a[sizeof(Heard) / sizeof(int32_t)];
    int32_t b[COUNT_OF(a)];

    memcpy(a, left, sizeof a);
    memcpy(b, right, sizeof b);
    for (size_t i = 0; i < COUNT_OF(a); i++)
        if (a[i] != b[i])
            return a[i] < b[i] ? -1 : 1;
    return 0;
}

/* Leaves in `doubles`, a vector of Heard, all but the loudest of each. */
static bool find_doubles(const Document *song, const Scope *scope, Buffer *doubles, Error *error)
{
    const InstrumentRoles roles = instrument_roles(song);
    const bool has_solo = song_has_solo(song);
    size_t kept = 0;

    for (uint32_t layer = 0; layer < song_layers(song)->count; layer++) {
        const Tag *settings = tag_item(song_layers(song), layer);
        const int32_t panning = field_get(settings, LAYER_PANNING);
        for (uint32_t i = 0;
             layer_is_heard(settings, has_solo) && i < song_notes(song, layer)->count; i++) {
            const Tag *note = tag_item(song_notes(song, layer), i);
            const int32_t own = field_get(note, NOTE_PANNING);
            const Heard heard = {field_get(note, NOTE_TICK),
                                 field_get(note, NOTE_INSTRUMENT),
                                 100 * note_keyboard_key(note) + field_get(note, NOTE_PITCH),
                                 own + (panning == CENTRE ? own : panning),
                                 -MIN(field_get(settings, LAYER_VOLUME), FULL_VOLUME) *
                                     field_get(note, NOTE_VELOCITY),
                                 (int32_t)layer};
            if (heard.quietness < 0 && !role_is_command(roles.of[heard.instrument]) &&
                scope_holds(scope, layer, note))
                BUFFER_PUSH(doubles, heard);
        }
    }
    Heard *all = BUFFER_ITEMS(doubles, Heard);
    const size_t count = BUFFER_COUNT(doubles, Heard);
    if (count > 0)
        qsort(all, count, sizeof *all, compare_heard);
    Heard previous = {-1};
    for (size_t i = 0; i < count; i++) {
        const bool is_double = memcmp(&previous, &all[i], offsetof(Heard, quietness)) == 0;
        previous = all[i];
        if (is_double)
            all[kept++] = all[i];
    }
    doubles->size = kept * sizeof *all;
    return buffer_ok(doubles, error);
}

bool doubles_count(const Document *song, const Scope *scope, uint64_t *count, Error *error)
{
    Buffer doubles = {0};
    const bool ok = find_doubles(song, scope, &doubles, error);

    *count = BUFFER_COUNT(&doubles, Heard);
    buffer_free(&doubles);
    return ok;
}

static int compare_cells(const void *left, const void *right)
{
    const Heard *a = left;
    const Heard *b = right;
    return a->layer != b->layer ? a->layer - b->layer : (a->tick > b->tick) - (a->tick < b->tick);
}

bool doubles_drop(Edit *edit, const Scope *scope, uint64_t *count, Error *error)
{
    Buffer doubles = {0};
    Buffer indices = {0};
    bool ok = find_doubles(edit->document, scope, &doubles, error);
    Heard *all = BUFFER_ITEMS(&doubles, Heard);

    *count = BUFFER_COUNT(&doubles, Heard);
    if (ok && *count > 0)
        qsort(all, (size_t)*count, sizeof *all, compare_cells);
    for (size_t i = 0; ok && i < *count; indices.size = 0) {
        LayerPlaces places;
        song_find_layer(edit->document, (uint32_t)all[i].layer, &places);
        for (; i < *count && (uint32_t)all[i].layer == places.layer.index; i++) {
            const uint32_t index = notes_seek(places.notes.tag, all[i].tick);
            BUFFER_PUSH(&indices, index);
        }
        ok = buffer_ok(&indices, error) &&
             edit_remove(edit, &places.notes, BUFFER_ITEMS(&indices, uint32_t),
                         BUFFER_COUNT(&indices, uint32_t), error);
    }
    buffer_free(&doubles);
    buffer_free(&indices);
    return ok;
}
