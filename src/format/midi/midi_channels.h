/* Plays a MIDI file's events in order, to find what is in force for each note. */
#ifndef NBEDIT_FORMAT_MIDI_MIDI_CHANNELS_H
#define NBEDIT_FORMAT_MIDI_MIDI_CHANNELS_H

#include "base/buffer.h"

typedef struct {
    uint64_t pulse;
    double seconds;
    double gain;    /* 0 to 1, with its channel's volume and expression */
    int32_t cents;  /* its channel's tuning */
    int32_t pan;    /* 0 to 127 */
    uint16_t track; /* from 1; in a file of one track, its channel */
    uint8_t channel;
    uint8_t program;
    uint8_t note;
} MidiNote;

typedef struct {
    uint64_t pulse;
    double seconds;
    double seconds_per_pulse;
} MidiTempo;

typedef struct {
    double pulses_per_beat;
    uint8_t beats;     /* of the first metre; 0 when none is given */
    uint8_t beat_unit; /* 8 for 6/8 */
    bool changes_metre;
    uint64_t held_bends; /* that tune notes */
    uint64_t left_out;   /* other pitch bends, and controllers that a song has no use for */
    Buffer notes;        /* of MidiNote, in order of time */
    Buffer tempos;       /* of MidiTempo, from pulse 0 */
    Buffer track_names;  /* of Bytes, borrowed from the input */
} MidiFile;

static inline size_t midi_note_count(const MidiFile *file)
{
    return BUFFER_COUNT(&file->notes, MidiNote);
}

static inline const MidiNote *midi_note_at(const MidiFile *file, size_t index)
{
    return &BUFFER_ITEMS(&file->notes, MidiNote)[index];
}

double midi_seconds_at(const MidiFile *file, double pulse);

typedef enum { EVENT_TEMPO, EVENT_PROGRAM, EVENT_CONTROL, EVENT_BEND, EVENT_NOTE } MidiEventKind;

typedef struct {
    uint64_t pulse;
    size_t offset; /* in the file */
    MidiEventKind kind;
    uint32_t value; /* microseconds a beat, a program, a controller, a bend or a note */
    uint16_t track;
    uint8_t channel;
    uint8_t amount; /* a controller's, or a velocity */
} MidiEvent;

/* Sorts the events, and fills in the file's notes and tempos. */
bool midi_perform(MidiFile *file, MidiEvent *events, size_t count, Error *error);

#endif
