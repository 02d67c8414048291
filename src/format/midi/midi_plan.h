/* What a MIDI file will become, before it is a song. */
#ifndef NBEDIT_FORMAT_MIDI_MIDI_PLAN_H
#define NBEDIT_FORMAT_MIDI_MIDI_PLAN_H

#include "format/codec.h"
#include "format/midi/midi_grid.h"
#include "song/song.h"

typedef struct {
    Note note;
    uint32_t part; /* the notes of one track and channel */
    size_t order;
} PlannedNote;

typedef struct {
    uint16_t number;
    bool is_drums;
    uint64_t notes;
    uint64_t out_of_range;
    Range pitches;        /* as MIDI notes */
    uint32_t instruments; /* a bit for each that it gets */
} PlannedTrack;

typedef struct {
    MidiFile file;
    MidiGrid grid;
    Buffer notes;         /* of PlannedNote, by part and then in order */
    Buffer tracks;        /* of PlannedTrack: those with notes, also if they are off */
    double farthest_move; /* in seconds */
    uint64_t moved;
    uint64_t folded;
    uint64_t left_out;
} MidiPlan;

/* `input` is borrowed. Free the plan whatever happens. */
bool midi_plan_make(MidiPlan *plan, Bytes input, const MidiChoice *choice, Error *error);
void midi_plan_free(MidiPlan *plan);

static inline uint16_t midi_part_track(uint32_t part)
{
    return (uint16_t)(part >> 8);
}

static inline uint8_t midi_part_channel(uint32_t part)
{
    return (uint8_t)part;
}

#endif
