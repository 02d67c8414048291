/* Sound files, through libsndfile. That brings five more libraries, so it is loaded on demand. */
#ifndef NBEDIT_AUDIO_SOUND_FILE_H
#define NBEDIT_AUDIO_SOUND_FILE_H

#include "audio/sample.h"

/* Of any format that the library knows. Channels past the second are left out. */
bool sound_file_read(Bytes file, Sample *sample, Error *error);

typedef enum { CODEC_FLAC, CODEC_VORBIS, CODEC_MP3 } Codec;

typedef struct SoundWriter SoundWriter;

/*
 * Its bytes are appended to `out` as they come, so that may drain. `frames` is how many will
 * follow.
 */
bool sound_writer_start(SoundWriter **writer, Codec codec, unsigned channels, uint64_t frames,
                        Buffer *out, Error *error);

/* A buffer's drain, for whole frames of 16-bit little-endian samples at SAMPLE_RATE. */
bool sound_writer_take(void *writer, Bytes frames);

/* Frees it. Takes NULL too. False if anything could not be written. */
bool sound_writer_end(SoundWriter *writer);

/* Appends it as the game wants it in a resource pack: Ogg Vorbis, with one channel. */
bool sound_file_put_for_game(Buffer *out, const Sample *sample, Error *error);

#endif
