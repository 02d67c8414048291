/*
 * General MIDI's programs and drums as note block instruments. Each starts from Note Block Studio's
 * choice, and then goes by register, as an instrument has only two octaves.
 */
#ifndef NBEDIT_FORMAT_MIDI_MIDI_MAP_H
#define NBEDIT_FORMAT_MIDI_MIDI_MAP_H

#include "song/instrument.h"

enum { MIDI_NOTES = 128 };

/* The instruments for one part, the first choice first. */
typedef struct {
    uint8_t instruments[7];
} Voicing;

typedef struct {
    int32_t instrument;
    int32_t key; /* at which it has the note's true pitch; it may lie outside 0 to 87 */
} Voiced;

/* `counts` says how often the part has each note. */
Voicing midi_voice_part(uint8_t program, const uint32_t counts[MIDI_NOTES]);

Voiced midi_voice_note(const Voicing *voicing, int32_t note);
Voiced midi_voice_as(int32_t instrument, int32_t note);

/* False for a drum that has no counterpart. */
bool midi_voice_drum(uint8_t note, Voiced *voiced);

#endif
