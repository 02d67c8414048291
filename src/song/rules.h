/*
 * What must hold for a song when a transaction ends: complete compounds, fields in range, notes
 * in tick order and one to a cell, every instrument defined. Notes follow their custom instrument
 * when it moves. Only what the edit wrote is judged, not oddities that the file came with.
 */
#ifndef NBEDIT_SONG_RULES_H
#define NBEDIT_SONG_RULES_H

#include "model/edit.h"
#include "song/song.h"

extern const DocumentRules song_rules;

static inline bool document_is_song(const Document *document)
{
    return document->rules == &song_rules;
}

/* Of custom instruments: none in a document that is no song, or is NULL. */
static inline uint32_t song_count_customs(const Document *document)
{
    return document && document_is_song(document) ? song_customs(document)->count : 0;
}

/* Turns a new document into a song with no layers, and with that many built-in instruments. */
bool song_start(Document *document, uint8_t builtin_count, Error *error);

/* Makes sure that `id` means a built-in instrument, moving the custom ones up if it did not. */
bool song_admit_builtin(Edit *edit, int32_t id, Error *error);

#endif
