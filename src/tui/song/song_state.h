/* What a tab remembers of its song, for the grid and the piano roll alike. */
#ifndef NBEDIT_TUI_SONG_SONG_STATE_H
#define NBEDIT_TUI_SONG_SONG_STATE_H

#include "song/notes.h"
#include "song/timing.h"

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
    Cell cursor;
    Cell corner; /* at the top left of the screen */
    int zoom;
    NoteField shown_field;
    bool follows_playhead;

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
    int overview_width;
    uint8_t overview[WIDEST_OVERVIEW]; /* 0 for no notes, else 1 to 8 */
} SongState;

#endif
