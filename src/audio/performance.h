/* Plays a score through a mixer, starting each sound on its exact frame. */
#ifndef NBEDIT_AUDIO_PERFORMANCE_H
#define NBEDIT_AUDIO_PERFORMANCE_H

#include "audio/mixer.h"

/* With only `score` set, it starts at the beginning. */
typedef struct {
    const Score *score;
    uint64_t frame; /* since the song's start, with loops played out */
    size_t next;    /* sound */
    int jumps;      /* back to the loop's start, so far */
} Performance;

/* Starts `elapsed` seconds in, with loops played out. */
Performance performance_from(const Score *score, double elapsed);

/* False when out of memory. Past the end it renders whatever still rings. */
bool performance_render(Performance *performance, Mixer *mixer, uint8_t *out, size_t frames);

#endif
