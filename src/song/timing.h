/* When each tick sounds, with tempo changers counted. */
#ifndef NBEDIT_SONG_TIMING_H
#define NBEDIT_SONG_TIMING_H

#include "song/song.h"

/* In ticks per second. */
#define FASTEST_TEMPO 655.35
#define SLOWEST_CHANGED_TEMPO 0.25

typedef struct {
    int32_t tick;
    double tempo;   /* ticks per second, from this tick on */
    double seconds; /* when this tick starts */
    uint32_t rank;  /* 0 for the song's own tempo, else the changer's layer + 1 */
} TempoChange;

/* Ascending, and starting at tick 0. Zero is ready for timing_build(). */
typedef struct {
    Buffer changes; /* of TempoChange */
} Timing;

bool timing_build(Timing *timing, const Document *song, Error *error);
void timing_free(Timing *timing);

/* The change in force at `tick`. */
const TempoChange *timing_at(const Timing *timing, int64_t tick);
double timing_seconds(const Timing *timing, int64_t tick);

/* The tick that is sounding at that time. */
int32_t timing_tick(const Timing *timing, double seconds);

/* The ticks per second that a tempo changer's note asks for. */
double timing_changer_tempo(const Tag *note);

/* Appends "1:12". */
void timing_put_clock(Buffer *out, double seconds);

#endif
