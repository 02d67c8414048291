/* Edits to one note or many. None drops or clamps a note: it fails, or the tally says so. */
#ifndef NBEDIT_SONG_NOTES_H
#define NBEDIT_SONG_NOTES_H

#include "model/edit.h"
#include "song/instrument.h"

enum { ANY_INSTRUMENT = -1 };

typedef enum { DRUMS_TOO, DRUMS_LEFT_OUT, DRUMS_ONLY } Drums;

/* Which notes a bulk edit takes. */
typedef struct {
    Range ticks;
    Range layers;
    Range keys;
    int32_t instrument;
    bool only_out_of_range; /* of the game's keys */
    Drums drums;
} Scope;

Scope scope_everything(void);
static inline bool scope_is_unbounded(Range range)
{
    return range.low == 0 && range.high == INT32_MAX;
}

/* Whether only its ticks leave any note out. */
bool scope_takes_whole_ticks(const Scope *scope);

bool scope_holds(const Scope *scope, uint32_t layer, const Tag *note);

typedef struct {
    uint64_t in_scope;
    uint64_t changed;
    uint64_t locked;   /* skipped on locked layers */
    uint64_t commands; /* skipped as commands, such as tempo changers */
} Tally;

typedef enum {
    COMMANDS_SKIPPED, /* unless the scope names their instrument */
    COMMANDS_INCLUDED,
} CommandNotes;

typedef enum { LOCKS_HOLD, LOCKS_IGNORED } Locks;

/* What to do to each note: change `note`, or fail. */
typedef struct {
    bool (*apply)(Note *note, const void *context, Error *error);
    const void *context;
    CommandNotes commands;
    Locks locks;
} NoteChange;

/* Notes whose ticks change are put in order again; two in one cell is an error. */
bool notes_change(Edit *edit, const Scope *scope, const NoteChange *change, Tally *tally,
                  Error *error);
bool notes_erase(Edit *edit, const Scope *scope, CommandNotes commands, Tally *tally, Error *error);

/* The smallest block around the notes in scope; each `high` is -1 when there is none. */
typedef struct {
    Range ticks;
    Range layers;
} Extent;
Extent notes_extent(const Document *song, const Scope *scope);

uint64_t notes_count(const Document *song, const Scope *scope);

/* Adds plain layers until that one exists. */
bool notes_make_layer(Edit *edit, uint32_t layer, Error *error);

/* Replaces whatever is in the cell, and adds layers as needed. Refuses a locked layer. */
bool notes_place(Edit *edit, uint32_t layer, Note note, Error *error);

/* The id of the song's tempo changer, which is added to its instruments if it has none. */
bool notes_tempo_changer(Edit *edit, int32_t *id, Error *error);

/* Changes the tempo from `tick` on: in the tempo changer that is there, or in a free cell. */
bool notes_place_tempo(Edit *edit, int32_t tick, int32_t beats_per_minute, Error *error);

#endif
