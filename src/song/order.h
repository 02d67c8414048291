/* A song's notes in the order they are stored and played: by tick, then by layer. */
#ifndef NBEDIT_SONG_ORDER_H
#define NBEDIT_SONG_ORDER_H

#include "song/song.h"

typedef struct {
    const Tag *note;
    int32_t tick;
    uint32_t layer;
} PlacedNote;

/* Replaces the contents of `notes`, a vector of PlacedNote. Valid until the song is edited. */
bool song_order_notes(const Document *song, Buffer *notes, Error *error);

#endif
