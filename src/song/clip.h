/* Copied notes, which can be pasted into any song. */
#ifndef NBEDIT_SONG_CLIP_H
#define NBEDIT_SONG_CLIP_H

#include "song/notes.h"

/* Zero is an empty clip. It borrows nothing from the song. */
typedef struct {
    Buffer notes; /* placed relative to the corner of what was copied */
    Tag customs;  /* the song's custom instruments */
    int32_t first_custom;
    Arena arena;
} NoteClip;

/* Copies the notes in scope that a bulk edit would take, and returns how many in `count`. */
bool clip_copy(NoteClip *clip, const Document *song, const Scope *scope, uint64_t *count,
               Error *error);

/* Brings along the instruments that the song lacks. `replaced` counts the notes pasted over. */
bool clip_paste(const NoteClip *clip, Edit *edit, int32_t tick, uint32_t layer, uint64_t *count,
                uint64_t *replaced, Error *error);

void clip_free(NoteClip *clip);

#endif
