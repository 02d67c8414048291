/*
 * General MIDI's programs and drums as note block instruments, as Note Block Studio imports them.
 */
#ifndef NBEDIT_FORMAT_MIDI_MIDI_MAP_H
#define NBEDIT_FORMAT_MIDI_MIDI_MAP_H

#include "song/instrument.h"

/* The key may lie outside 0 to 87. */
void midi_map_program(uint8_t program, uint8_t note, int32_t *instrument, int32_t *key);

/* False for a drum that has no counterpart. */
bool midi_map_drum(uint8_t note, int32_t *instrument, int32_t *key);

#endif
