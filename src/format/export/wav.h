/* Renders a song as a WAV file: 16-bit stereo, one pass without the loop. */
#ifndef NBEDIT_FORMAT_EXPORT_WAV_H
#define NBEDIT_FORMAT_EXPORT_WAV_H

#include "model/document.h"

#include <stdatomic.h>

/* The length is known beforehand, so `out` may drain into a pipe. */
bool wav_render(Buffer *out, const Document *song, const atomic_bool *stop, Error *error);

#endif
