/* What a song sounds like: a snapshot that another thread can play while the song is edited. */
#ifndef NBEDIT_AUDIO_SCORE_H
#define NBEDIT_AUDIO_SCORE_H

#include "audio/sample.h"
#include "song/instrument.h"
#include "song/timing.h"

enum { REPEAT_FOREVER = -1 };

typedef struct {
    double seconds;
    int32_t tick;
    int32_t layer;
    int32_t cents; /* the sounding pitch: 100 times a MIDI note */
    float gain;    /* 0 for a sound stopper */
    float pan;     /* -1 is left, 1 is right */
    Range stops;   /* the layers that a sound stopper cuts off */
    uint8_t voice; /* a built-in instrument; the harp stands in for custom ones */
    uint8_t instrument;
    bool is_marker;       /* its instrument has no file, and so no sound outside the game */
    int32_t shift;        /* in cents, from the pitch of its sample */
    const Sample *sample; /* NULL for the synthesizer */
} Sound;

/* Zero is ready for score_build(). */
typedef struct {
    Buffer sounds; /* of Sound, in order of time; locked and non-solo layers are left out */
    Timing timing;
    double length;     /* in seconds, to the end of the last tick */
    double loop_start; /* in seconds */
    int repeats;       /* jumps back to it, or REPEAT_FOREVER */
    uint64_t muted;    /* notes left out */
} Score;

/* `kit` may be NULL. Its samples must outlast the score. */
bool score_build(Score *score, const Document *song, const Kit *kit, Error *error);
void score_free(Score *score);

static inline size_t score_count(const Score *score)
{
    return BUFFER_COUNT(&score->sounds, Sound);
}

static inline const Sound *score_at(const Score *score, size_t index)
{
    return &BUFFER_ITEMS(&score->sounds, Sound)[index];
}

/* The sound of one note, whatever its layer's lock, at time 0. */
Sound sound_of_note(const Document *song, const Kit *kit, uint32_t layer, const Tag *note);

/* 0 for one that is not heard. */
size_t sound_frames(const Sound *sound);

/* Turns a time since the song's start, with loops played out, into a time in the song. */
bool score_unloop(const Score *score, double elapsed, double *seconds);

/* The length with the last notes' ringing. */
double score_ringing_length(const Score *score);

#endif
