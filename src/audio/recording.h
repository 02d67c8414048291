/* A song as sound, for the exporters: one pass without the loop, until it has rung out. */
#ifndef NBEDIT_AUDIO_RECORDING_H
#define NBEDIT_AUDIO_RECORDING_H

#include "audio/mixer.h"

#include <stdatomic.h>

typedef struct {
    Score score;
    uint64_t frames;
} Recording;

/* Free it whatever happens. */
bool recording_start(Recording *recording, const Document *song, const Kit *kit, Error *error);
void recording_free(Recording *recording);

/* Appends every frame as the mixer makes them. `out` may drain, and is then given whole frames. */
bool recording_render(const Recording *recording, Buffer *out, const atomic_bool *stop,
                      Error *error);

#endif
