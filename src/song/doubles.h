/* Notes that are heard with the instrument, pitch and panning of a louder one on their tick. */
#ifndef NBEDIT_SONG_DOUBLES_H
#define NBEDIT_SONG_DOUBLES_H

#include "song/notes.h"

bool doubles_count(const Document *song, const Scope *scope, uint64_t *count, Error *error);
bool doubles_drop(Edit *edit, const Scope *scope, uint64_t *count, Error *error);

#endif
