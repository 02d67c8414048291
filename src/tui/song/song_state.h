/* What the grid and the piano roll share: time runs across both, with one cursor and selection. */
#ifndef NBEDIT_TUI_SONG_SONG_STATE_H
#define NBEDIT_TUI_SONG_SONG_STATE_H

#include "song/notes.h"
#include "song/timing.h"
#include "tui/view.h"

typedef enum { LAYOUT_GRID, LAYOUT_ROLL } SongLayout;
enum { ZOOM_DOTS, ZOOM_NARROW, ZOOM_NAMES, ZOOM_LETTERS, ZOOM_DETAIL };

typedef enum { SELECT_NONE, SELECT_BLOCK, SELECT_SCOPE } Selecting;

typedef struct {
    int32_t tick;
    int32_t layer;
    int32_t key; /* in the piano roll */
} Cell;

/* For new notes. A built-in one may be one that the song has no id for yet. */
typedef struct {
    int32_t id;
    const Tag *custom; /* its fields, which tell it when its id changes; NULL for a built-in one */
} ChosenInstrument;

enum { WIDEST_OVERVIEW = 512 };

typedef struct {
    SongLayout layout;
    Cell cursor;
    Cell corner; /* at the top left of the screen */
    int zoom;
    NoteField shown_field;
    bool follows_playhead;
    bool has_been_shown;
    bool hides_empty_layers;
    bool shows_drums; /* the piano roll has either them or the melody on its keys */

    Selecting selecting;
    Cell anchor;
    Scope scope;

    bool is_entering;
    int32_t octave;
    int32_t step;
    ChosenInstrument instrument;

    /* Worked out once for each revision. */
    bool is_measured;
    uint32_t measured_revision;
    Timing timing;
    int32_t tick_count;
    int widest_name;
    uint64_t notes_in_scope;
    int overview_width;
    uint8_t overview[WIDEST_OVERVIEW]; /* 0 for no notes, else 1 to 8 */
} SongState;

extern const ViewMemory song_memory;

static inline SongState *song_state(const Tui *tui)
{
    return view_state(tui, &song_memory);
}

static inline bool song_view_is_shown(const Tui *tui)
{
    return tui->tab->view->memory == &song_memory;
}

/* Fails the command unless one is shown. */
bool song_view_is_needed(Call *call);

/* The rest is only for while one is. */

static inline bool song_is_roll(const Tui *tui)
{
    return song_state(tui)->layout == LAYOUT_ROLL;
}

static inline Document *song_view_document(const Tui *tui)
{
    return tui->tab->file->document;
}

/* Moves the cursor, keeping it within what a song can hold. */
void song_view_go(Tui *tui, int64_t tick, int64_t layer);

/* The note at the cursor's tick and layer, or NULL. */
const Tag *song_view_cell(const Tui *tui);

/* The same, but in the piano roll only if the cursor is on it. */
const Tag *song_view_note(const Tui *tui);

/* Whether the piano roll has it on its keys, and not in its strip. */
static inline bool song_roll_shows(const SongState *state, const Tag *note)
{
    return instrument_is_drum(field_get(note, NOTE_INSTRUMENT)) == state->shows_drums;
}

/* The drums and the melody change places, and the keys are chosen anew. */
static inline void song_roll_swap(SongState *state)
{
    state->shows_drums = !state->shows_drums;
    state->corner.key = -1;
}

/* Puts the piano roll's cursor on the note in the cursor's cell, if there is one. */
void song_view_face_note(Tui *tui);

/* The layer of a note that the piano roll shows there, the cursor's for choice; or -1. */
int32_t song_roll_layer_at(const Tui *tui, int32_t tick, int32_t key);

/* Appends the start of its name, safe for a terminal. */
void song_put_layer_name(Buffer *out, const Tag *layer);

/* False when nothing is selected, and the target is no cell either. */
bool song_view_selection(const Tui *tui, Target target, Scope *scope);

/* Has the cursor and a selected block go along with their notes. */
void song_view_follow(Tui *tui, Target target, int32_t ticks, int32_t semitones);

/* The chosen instrument, as a command takes it. */
typedef struct {
    char text[24];
} InstrumentWord;
InstrumentWord song_view_instrument(Tui *tui);

/* Brings the timing, length and overview up to date. */
void song_view_measure(Tui *tui);

/* The first tick of that column of the overview. */
int64_t song_overview_tick(const SongState *state, int x);

/* Sounds the note in that cell, if there is one. */
void song_view_audition(Tui *tui, Cell cell);

#endif
