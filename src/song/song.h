/*
 * Typed access to a song's tree. The rules in song/rules.h keep every compound's fields complete
 * and in the order of these enums, so a field is found by index.
 */
#ifndef NBEDIT_SONG_SONG_H
#define NBEDIT_SONG_SONG_H

#include "model/document.h"

typedef enum {
    SONG_NAME,
    SONG_AUTHOR,
    SONG_ORIGINAL_AUTHOR,
    SONG_DESCRIPTION,
    SONG_TEMPO,
    SONG_TIME_SIGNATURE,
    SONG_LOOP,
    SONG_LOOP_COUNT,
    SONG_LOOP_START,
    SONG_AUTO_SAVE,
    SONG_AUTO_SAVE_MINUTES,
    SONG_MINUTES_SPENT,
    SONG_LEFT_CLICKS,
    SONG_RIGHT_CLICKS,
    SONG_NOTES_ADDED,
    SONG_NOTES_REMOVED,
    SONG_IMPORTED_FROM,
    SONG_LAYERS,
    SONG_INSTRUMENTS,
    SONG_FIELD_COUNT,
} SongField;

typedef enum {
    LAYER_NAME,
    LAYER_VOLUME,
    LAYER_PANNING,
    LAYER_LOCK,
    LAYER_NOTES,
    LAYER_FIELD_COUNT
} LayerField;
typedef enum {
    NOTE_TICK,
    NOTE_INSTRUMENT,
    NOTE_KEY,
    NOTE_VELOCITY,
    NOTE_PANNING,
    NOTE_PITCH,
    NOTE_FIELD_COUNT
} NoteField;
typedef enum { CUSTOM_NAME, CUSTOM_FILE, CUSTOM_KEY, CUSTOM_PRESS, CUSTOM_FIELD_COUNT } CustomField;
typedef enum { LOCK_NONE, LOCK_LOCKED, LOCK_SOLO } LayerLock;

enum {
    TICKS_PER_BEAT = 4,
    BPM_PER_TEMPO = 15,
    LAST_TICK = UINT16_MAX - 1,
    MAX_LAYERS = UINT16_MAX,
    LAST_KEY = 87,
    MIDDLE_KEY = 45, /* F#4, at which a sample plays unchanged */
    FIRST_GAME_KEY = 33,
    LAST_GAME_KEY = 57,
    GAME_KEYS = LAST_GAME_KEY - FIRST_GAME_KEY + 1,
    FULL_VOLUME = 100,
    CENTRE = 100,
    INSTRUMENT_ID_LIMIT = 256,
    USUAL_SONG_VERSION = 5,
    LAST_SONG_VERSION = 6,
};

typedef struct {
    int32_t low;
    int32_t high;
} Range;

typedef struct Shape Shape;

typedef struct {
    const char *name;
    TagType type;
    int32_t initial;
    Range allowed; /* for what an edit writes */
    Range stored;  /* what a file can hold, and so may have come with */
    const Shape *item;
} Field;

struct Shape {
    const char *noun;
    const Field *fields;
    uint32_t count;
};

extern const Shape song_shape, layer_shape, note_shape, custom_shape;

/* A field with its name and initial value. */
Tag field_make(const Field *field);

/* A compound of that shape, with initial values. */
bool shape_make(Arena *arena, const Shape *shape, Tag *compound, Error *error);

static inline int32_t field_get(const Tag *compound, unsigned field)
{
    return (int32_t)tag_item(compound, field)->integer;
}

static inline Bytes field_text(const Tag *compound, unsigned field)
{
    return tag_bytes(tag_item(compound, field));
}

static inline Tag *song_layers(const Document *song)
{
    return tag_item(&song->root, SONG_LAYERS);
}

static inline Tag *song_customs(const Document *song)
{
    return tag_item(&song->root, SONG_INSTRUMENTS);
}

static inline Tag *song_notes(const Document *song, uint32_t layer)
{
    return tag_item(tag_item(song_layers(song), layer), LAYER_NOTES);
}

/* What a song has besides its tree. */
typedef struct {
    Tag first_custom; /* the id of its first custom instrument; a tag, so that undo restores it */
    bool came_long;   /* with ticks past LAST_TICK, which edits may then use too */
    const char *code_page; /* of its text; NULL for Latin-1 */
} SongFacts;

static inline SongFacts *song_facts(const Document *song)
{
    return song->source;
}

static inline int32_t song_first_custom(const Document *song)
{
    return (int32_t)song_facts(song)->first_custom.integer;
}

/* A note outside the tree, indexed by NoteField. */
typedef struct {
    int32_t field[NOTE_FIELD_COUNT];
} Note;

Note note_new(int32_t tick, int32_t instrument, int32_t key);
Note note_read(const Tag *tag);

/* Where a note is shown and sounded: a file may hold keys above the keyboard. */
static inline int32_t note_keyboard_key(const Tag *note)
{
    return MIN(field_get(note, NOTE_KEY), LAST_KEY);
}

/* Fills in `fields`, which has room for NOTE_FIELD_COUNT, and returns the compound over it. */
Tag note_build(Tag *fields, Note note);

/* The index of the first note at or after `tick`. */
uint32_t notes_seek(const Tag *notes, int64_t tick);

/* NULL for an empty cell, also beyond the last layer. */
const Tag *song_note_at(const Document *song, int64_t tick, int64_t layer);

/* One more than the last tick that holds a note. */
int32_t song_tick_count(const Document *song);
uint64_t song_note_count(const Document *song);
void song_count_by_instrument(const Document *song, uint64_t counts[INSTRUMENT_ID_LIMIT]);
int32_t song_ticks_per_bar(const Document *song);
bool song_has_solo(const Document *song);

static inline bool layer_is_heard(const Tag *layer, bool is_any_solo)
{
    return is_any_solo ? field_get(layer, LAYER_LOCK) == LOCK_SOLO
                       : field_get(layer, LAYER_LOCK) != LOCK_LOCKED;
}

/* Leaves the notice "3 notes WHAT", unless there are none. */
static inline void song_report(Document *song, uint64_t count, const char *what)
{
    if (count > 0)
        document_notice(song, "%llu note%s %s", (unsigned long long)count, plural(count), what);
}

/*
 * The places from the root down to one layer's notes. Points into itself, so it cannot be copied.
 */
typedef struct {
    Place layers;
    Place layer;
    Place notes;
} LayerPlaces;

void song_find_layer(const Document *song, uint32_t layer, LayerPlaces *places);

/* Below the root come the layers, a layer, its notes, and a note. */
enum { LAYER_DEPTH = 2, NOTE_DEPTH = 4 };

/* The tick and layer of the note that `place` is or lies in. */
bool song_locate_note(const Place *place, int32_t *tick, uint32_t *layer);

#endif
