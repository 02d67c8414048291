/* Edits to one note or many. None drops or clamps a note: it fails, or the tally says so. */
#ifndef NBEDIT_SONG_NOTES_H
#define NBEDIT_SONG_NOTES_H

#include "model/edit.h"
#include "song/instrument.h"

enum { ANY_INSTRUMENT = -1 };

/* Which notes a bulk edit takes. */
typedef struct {
    Range ticks;
    Range layers;
    Range keys;
    int32_t instrument;
    bool only_out_of_range; /* of the game's keys */
} Scope;

Scope scope_everything(void);
bool scope_holds(const Scope *scope, uint32_t layer, const Tag *note);

typedef struct {
    uint64_t changed;
    uint64_t locked;   /* skipped on locked layers */
    uint64_t commands; /* skipped as commands, such as tempo changers */
} Tally;

typedef enum {
    COMMANDS_SKIPPED, /* unless the scope names their instrument */
    COMMANDS_INCLUDED,
} CommandNotes;

/* What to do to each note: change `note`, or fail. */
typedef struct {
    bool (*apply)(Note *note, const void *context, Error *error);
    const void *context;
    CommandNotes commands;
} NoteChange;

/* Notes whose ticks change are put in order again; two in one cell is an error. */
bool notes_change(Edit *edit, const Scope *scope, const NoteChange *change, Tally *tally,
                  Error *error);
bool notes_erase(Edit *edit, const Scope *scope, CommandNotes commands, Tally *tally, Error *error);

/* The ticks from the first to the last note in scope; `low` exceeds `high` when there is none. */
Range notes_extent(const Document *song, const Scope *scope);

/* Replaces whatever is in the cell, and adds layers as needed. Refuses a locked layer. */
bool notes_place(Edit *edit, uint32_t layer, Note note, Error *error);

#endif
