/* What a user chooses for the tracks of a MIDI file. */
#ifndef NBEDIT_FORMAT_MIDI_MIDI_CHOICE_H
#define NBEDIT_FORMAT_MIDI_MIDI_CHOICE_H

#include "format/codec.h"

enum { MOST_TRACK_OCTAVES = 4 };

/* "2=bell", "2=bass-1", "2=auto+1" or "2=off". */
bool midi_choice_parse(MidiChoice *choice, Bytes text, Error *error);

/* The usual one, if none has been made. */
TrackChoice midi_choice_of(const MidiChoice *choice, uint16_t track);

/* False when there is no room for another. */
bool midi_choice_set(MidiChoice *choice, TrackChoice track);

#endif
