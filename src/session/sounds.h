/* The samples that a session's songs are played with. Each is looked for, and missed, only once. */
#ifndef NBEDIT_SESSION_SOUNDS_H
#define NBEDIT_SESSION_SOUNDS_H

#include "audio/sample.h"
#include "session/session.h"

/* A folder, a zip file, or "none". The command line's choice gives way only to a later one. */
bool sounds_choose(Session *session, const char *path, Error *error);

/* For the instruments that the song has notes for. Its notices name the files that are missing. */
bool sounds_make_kit(Session *session, const OpenFile *song, Kit *kit, Error *error);

/* The same with only its instrument, which spares going through the song. */
bool sounds_make_kit_for_note(Session *session, const OpenFile *song, const Tag *note, Kit *kit,
                              Error *error);

/* "the game's sounds in FOLDER", or "the synthesizer" */
bool sounds_put_title(Session *session, Buffer *out, Error *error);

/* Whether, once they have been looked for, none were chosen and none found. */
bool sounds_are_lacking(const Session *session);

/* In a word, once they have been looked for; else NULL. */
const char *sounds_short_title(const Session *session);

#endif
