/* Adds up ringing notes into 16-bit little-endian stereo, limited so that it never clips. */
#ifndef NBEDIT_AUDIO_MIXER_H
#define NBEDIT_AUDIO_MIXER_H

#include "audio/score.h"
#include "audio/voice.h"

enum { FRAME_SIZE = 4 };

typedef struct Mixer Mixer;

/* NULL when out of memory. */
Mixer *mixer_new(void);
void mixer_free(Mixer *mixer);

/* Starts a sound, or obeys a stopper, at the next frame. False when out of memory. */
bool mixer_start(Mixer *mixer, const Sound *sound);

bool mixer_is_silent(const Mixer *mixer);
void mixer_render(Mixer *mixer, uint8_t *out, size_t frames);

#endif
