/* Parses a standard MIDI file into the few kinds of event that a song can use. */
#ifndef NBEDIT_FORMAT_MIDI_MIDI_EVENTS_H
#define NBEDIT_FORMAT_MIDI_MIDI_EVENTS_H

#include "base/buffer.h"

typedef enum { EVENT_TEMPO, EVENT_PROGRAM, EVENT_PAN, EVENT_NOTE } MidiEventKind;

typedef struct {
    uint64_t pulse;
    size_t offset; /* in the file */
    MidiEventKind kind;
    uint32_t value; /* microseconds a beat, a program, a position or a note */
    uint16_t track;
    uint8_t channel;
    uint8_t velocity;
} MidiEvent;

typedef struct {
    uint32_t pulses_per_beat;
    uint8_t beats_per_bar; /* in quarter notes; 0 when not given */
    uint64_t left_out;     /* pitch bends, and controllers other than panning */
    Buffer events;         /* of MidiEvent, in order of time */
    Buffer track_names;    /* of Bytes, borrowed from the input */
} MidiFile;

/* Free `file` whatever the outcome. */
bool midi_file_parse(Bytes input, MidiFile *file, Error *error);
void midi_file_free(MidiFile *file);

#endif
