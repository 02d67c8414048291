/* What the bulk edits of a song share: which notes they take, and what they report. */
#ifndef NBEDIT_COMMAND_SONG_BULK_H
#define NBEDIT_COMMAND_SONG_BULK_H

#include "session/command.h"

extern const Option bulk_options[];

/* From the options; without any, the full screen's selection, or else the whole song. */
bool bulk_scope(Call *call, Scope *scope);

/* An instrument for a note. A built-in one that the song has no id for yet is given one. */
bool bulk_instrument(Call *call, Bytes word, int32_t *id);

/* 0 to 200, or C, L20 and R20. */
bool bulk_panning(Call *call, Bytes word, int64_t *value);

/* Has the selection go along with its notes, if that is what the edit took. */
void bulk_move_selection(Call *call, int32_t ticks, int32_t semitones);

/* Reports "VERB 3 notes", and what was skipped. */
void bulk_report(Call *call, const char *verb, const Tally *tally);

/* Changes the notes in scope, and reports. */
bool bulk_change(Call *call, const Scope *scope, const NoteChange *change);

#endif
