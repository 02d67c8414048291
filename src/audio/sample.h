/* Recorded sounds, and playing them faster or slower. */
#ifndef NBEDIT_AUDIO_SAMPLE_H
#define NBEDIT_AUDIO_SAMPLE_H

#include "audio/voice.h"
#include "base/buffer.h"
#include "song/song.h"

enum { MOST_CHANNELS = 2 };

/* Also compiled for wider vectors, which give the same sums. Sanitizers cannot take such twins. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) &&                            \
    !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
#define WIDE_LOOP __attribute__((target_clones("avx2", "default")))
#else
#define WIDE_LOOP
#endif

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

/* Much quicker, for half a semitone at most, which the first leaves room for. Fills `count`. */
void sample_retune(const float *source, size_t frames, int32_t cents, float *out, size_t count);

#endif
