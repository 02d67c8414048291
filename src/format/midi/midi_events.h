/* Parses a standard MIDI file into its notes, each as it would sound, and its tempos. */
#ifndef NBEDIT_FORMAT_MIDI_MIDI_EVENTS_H
#define NBEDIT_FORMAT_MIDI_MIDI_EVENTS_H

#include "format/midi/midi_channels.h"

/* Free `file` whatever the outcome. */
bool midi_file_parse(Bytes input, MidiFile *file, Error *error);
void midi_file_free(MidiFile *file);

/* Empty in a file of one track, whose name is the song's. */
Bytes midi_track_name(const MidiFile *file, uint16_t track);

#endif
