/* Recorded sounds, and playing them faster or slower. */
#ifndef NBEDIT_AUDIO_SAMPLE_H
#define NBEDIT_AUDIO_SAMPLE_H

#include "audio/voice.h"
#include "base/buffer.h"
#include "song/song.h"

enum { MOST_CHANNELS = 2 };

/* Zero is none. */
typedef struct {
    Buffer data; /* of float: all of one channel, then all of the next */
    size_t frames;
    unsigned channels;
    unsigned rate;
} Sample;

/* By a song's instrument ids. NULL leaves one to the synthesizer. */
typedef struct {
    const Sample *of[INSTRUMENT_ID_LIMIT];
} Kit;

/* How long it lasts at SAMPLE_RATE, played that many cents higher. */
size_t sample_frames_at(const Sample *sample, int32_t cents);

/* Fills that many samples from one channel. False when out of memory. */
bool sample_resample(const Sample *sample, unsigned channel, int32_t cents, float *out);

#endif
