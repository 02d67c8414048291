/* The sound device, through libao. It takes what audio/mixer.h makes. */
#ifndef NBEDIT_AUDIO_SPEAKER_H
#define NBEDIT_AUDIO_SPEAKER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct ao_device Speaker;

/* NULL, with the reason, when there is none. Only one can be open at a time. */
Speaker *speaker_open(const char **reason);
/* After a failure it must be closed, as libao asks. */
bool speaker_play(Speaker *speaker, uint8_t *bytes, size_t size);
void speaker_close(Speaker *speaker);

#endif
