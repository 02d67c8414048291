#include "song/clip.h"

#include "song/rules.h"

typedef struct {
    Note note;
    uint32_t layer;
} ClipNote;

enum { UNKNOWN_ID = -1 };

void clip_free(NoteClip *clip)
{
    buffer_free(&clip->notes);
    arena_free(&clip->arena);
    *clip = (NoteClip){0};
}

bool clip_copy(NoteClip *clip, const Document *song, const Scope *scope, uint64_t *count,
               Error *error)
{
    NoteClip copy = {.first_custom = song_first_custom(song)};
    const Extent extent = notes_extent(song, scope);
    /* A side that was not chosen starts at the first note. */
    const int32_t left = scope_is_unbounded(scope->ticks) ? extent.ticks.low : scope->ticks.low;
    const int32_t top = scope_is_unbounded(scope->layers) ? extent.layers.low : scope->layers.low;

    for (uint32_t layer = 0; layer < song_layers(song)->count; layer++) {
        const Tag *notes = song_notes(song, layer);
        const bool is_locked =
            field_get(tag_item(song_layers(song), layer), LAYER_LOCK) == LOCK_LOCKED;
        for (uint32_t i = 0; !is_locked && i < notes->count; i++) {
            if (!scope_holds(scope, layer, tag_item(notes, i)))
                continue;
            ClipNote copied = {note_read(tag_item(notes, i)), layer - (uint32_t)top};
            copied.note.field[NOTE_TICK] -= left;
            BUFFER_PUSH(&copy.notes, copied);
        }
    }
    *count = BUFFER_COUNT(&copy.notes, ClipNote);
    const bool ok =
        buffer_ok(&copy.notes, error) &&
        (*count > 0 || FAIL(error, "there are no notes to copy")) &&
        tag_copy(&copy.arena, song_customs(song), song->text, TEXT_LATIN1, &copy.customs, error);
    clip_free(ok ? clip : &copy);
    if (ok)
        *clip = copy;
    return ok;
}

static bool find_custom(const NoteClip *clip, Edit *edit, int32_t old_id, int32_t *id, Error *error)
{
    Document *song = edit->document;
    const Place customs = place_item(&song->top, SONG_INSTRUMENTS);
    const uint32_t old_index = (uint32_t)(old_id - clip->first_custom);

    if (old_index >= clip->customs.count)
        return FAIL(error, "a copied note has instrument %d, which its song did not define",
                    old_id);
    Tag wanted;
    if (!tag_copy(&song->arena, tag_item(&clip->customs, old_index), TEXT_LATIN1, song->text,
                  &wanted, error))
        return false;
    uint32_t index =
        old_index < customs.tag->count && tag_identical(tag_item(customs.tag, old_index), &wanted)
            ? old_index
            : 0;
    while (index < customs.tag->count && !tag_identical(tag_item(customs.tag, index), &wanted))
        index++;
    *id = song_first_custom(song) + (int32_t)index;
    return index < customs.tag->count || edit_insert(edit, &customs, index, wanted, error);
}

bool clip_paste(const NoteClip *clip, Edit *edit, int32_t tick, uint32_t layer, uint64_t *count,
                uint64_t *replaced, Error *error)
{
    const ClipNote *notes = BUFFER_ITEMS(&clip->notes, ClipNote);
    int32_t ids[INSTRUMENT_ID_LIMIT];

    *count = BUFFER_COUNT(&clip->notes, ClipNote);
    *replaced = 0;
    if (*count == 0)
        return FAIL(error, "no notes have been copied");
    for (int32_t id = 0; id < INSTRUMENT_ID_LIMIT; id++)
        ids[id] = id < clip->first_custom ? id : UNKNOWN_ID;
    for (size_t i = 0; i < *count; i++) {
        const int32_t id = notes[i].note.field[NOTE_INSTRUMENT];
        if (id < clip->first_custom && !song_admit_builtin(edit, id, error))
            return false;
    }
    for (size_t i = 0; i < *count; i++) {
        Note note = notes[i].note;
        const int32_t old_id = note.field[NOTE_INSTRUMENT];
        if (ids[old_id] == UNKNOWN_ID && !find_custom(clip, edit, old_id, &ids[old_id], error))
            return false;
        note.field[NOTE_INSTRUMENT] = ids[old_id];
        note.field[NOTE_TICK] = (int32_t)MIN((int64_t)note.field[NOTE_TICK] + tick, INT32_MAX - 1);
        *replaced +=
            song_note_at(edit->document, note.field[NOTE_TICK], layer + notes[i].layer) != NULL;
        if (!notes_place(edit, layer + notes[i].layer, note, error))
            return false;
    }
    return true;
}
