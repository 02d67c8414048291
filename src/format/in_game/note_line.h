/* A song as redstone can play it: chords of note blocks, a whole number of repeater steps apart. */
#ifndef NBEDIT_FORMAT_IN_GAME_NOTE_LINE_H
#define NBEDIT_FORMAT_IN_GAME_NOTE_LINE_H

#include "audio/score.h"

enum { MOST_AT_ONCE = 56, STEPS_PER_SECOND = 10 };

typedef struct {
    uint8_t voice;
    uint8_t clicks;
} NoteBlock;

typedef struct {
    int64_t step;
    size_t first; /* of the blocks */
    uint32_t count;
} Chord;

typedef struct {
    Buffer chords; /* of Chord, in order */
    Buffer blocks; /* of NoteBlock */
    size_t count;  /* of chords */
    bool has_trumpets;

    /* What had to change, in notes. */
    uint64_t moved;
    double farthest_move; /* in seconds */
    uint64_t folded;
    uint64_t tuned;
    uint64_t evened;  /* in velocity or panning */
    uint64_t custom;  /* dropped */
    uint64_t crowded; /* dropped */
    uint32_t thickest;
} NoteLine;

/* Free it whatever happens. */
bool note_line_make(NoteLine *line, const Document *song, const Score *score, Error *error);
void note_line_free(NoteLine *line);

static inline const Chord *note_line_chord(const NoteLine *line, size_t index)
{
    return &BUFFER_ITEMS(&line->chords, Chord)[index];
}

static inline bool note_line_drops_any(const NoteLine *line)
{
    return line->custom + line->crowded > 0;
}

static inline bool note_line_changes_any(const NoteLine *line)
{
    return line->moved + line->folded + line->tuned + line->evened > 0;
}

#endif
