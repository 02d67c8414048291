/* Standard MIDI files: they open as new songs, and songs export as type 1. */
#ifndef NBEDIT_FORMAT_MIDI_MIDI_H
#define NBEDIT_FORMAT_MIDI_MIDI_H

#include "format/codec.h"

enum {
    MIDI_CHANNELS = 16,
    MIDI_DRUM_CHANNEL = 9,
    MIDI_LAST_VALUE = 127,
    MIDI_CENTRE = 64,

    MIDI_NOTE_OFF = 0x80,
    MIDI_NOTE_ON = 0x90,
    MIDI_CONTROL = 0xb0,
    MIDI_PROGRAM = 0xc0,
    MIDI_PRESSURE = 0xd0,
    MIDI_PITCH_BEND = 0xe0,
    MIDI_EXCLUSIVE = 0xf0,
    MIDI_META = 0xff,

    MIDI_PAN_CONTROL = 10,
    MIDI_META_NAME = 0x03,
    MIDI_META_END = 0x2f,
    MIDI_META_TEMPO = 0x51,
    MIDI_META_TIME_SIGNATURE = 0x58,
};

/* Also inside RIFF. */
bool midi_detect(Bytes input);

FormatReader midi_read;
FormatWriter midi_write;

#endif
