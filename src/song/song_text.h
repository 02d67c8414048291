/*
 * Songs whose text is in a code page. In memory it is UTF-8, but for a string that the code page
 * cannot read: that one is loose, and keeps its bytes.
 */
#ifndef NBEDIT_SONG_SONG_TEXT_H
#define NBEDIT_SONG_SONG_TEXT_H

#include "model/edit.h"
#include "song/song.h"

/* For a song that has just been read. With no `code_page`, which must last, it may suggest one. */
bool song_text_decode(Document *song, const char *code_page, Error *error);

/* Appends the bytes that the file is to hold. False if its code page cannot hold them. */
bool song_text_put(Buffer *out, const Document *song, const Tag *string);

/* Judges the strings that an edit has written. */
bool song_text_check(const Edit *edit, Error *error);

#endif
