/* Edits that move notes between layers. Each leaves every note as loud, and where it was heard. */
#ifndef NBEDIT_SONG_ARRANGE_H
#define NBEDIT_SONG_ARRANGE_H

#include "song/notes.h"

typedef struct {
    uint64_t notes;     /* that it moved or copied */
    uint64_t displaced; /* to another layer, as their cell was taken */
    uint32_t new_layers;
    uint32_t lost_names;  /* of layers that were removed */
    uint64_t changers;    /* removed */
    double farthest_move; /* in seconds */
} ArrangeTally;

/* The same music at one steady tempo. Locked layers move too, so that they stay in time. */
bool arrange_retime(Edit *edit, double tempo, ArrangeTally *tally, Error *error);

/*
 * Copies the notes in scope that many times, each one span of its ticks later. Only whole ticks
 * take locked layers along.
 */
bool arrange_repeat(Edit *edit, const Scope *scope, int32_t times, ArrangeTally *tally,
                    Error *error);

/* Layers of one volume, panning and lock become as few as their thickest chord needs. */
bool arrange_pack_layers(Edit *edit, ArrangeTally *tally, Error *error);

/*
 * That layer if its cell is free or it is locked; else a later one that sounds the same and has no
 * other name, or a new one.
 */
uint32_t arrange_find_room(const Document *song, int32_t tick, uint32_t wanted);

/* Puts the note there. A new layer is a copy of the wanted one. */
bool arrange_place(Edit *edit, uint32_t wanted, Note note, Error *error);

#endif
