/* A synthesized sound for each built-in instrument, as the game's own samples cannot be shipped. */
#ifndef NBEDIT_AUDIO_VOICE_H
#define NBEDIT_AUDIO_VOICE_H

#include <stddef.h>
#include <stdint.h>

enum { SAMPLE_RATE = 44100 };

size_t voice_frames(uint8_t voice);

/* Fills voice_frames() samples. `cents` is 100 times a MIDI note. */
void voice_synthesize(uint8_t voice, int32_t cents, float *samples);

#endif
