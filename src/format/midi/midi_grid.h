/* Lays a song's ticks over a MIDI file's time. */
#ifndef NBEDIT_FORMAT_MIDI_MIDI_GRID_H
#define NBEDIT_FORMAT_MIDI_MIDI_GRID_H

#include "format/midi/midi_events.h"

/* The grids that are offered, in ticks per beat. It ends with 0. */
extern const uint8_t midi_grids[];

/* The farthest that a note lies from a tick, in seconds. */
double midi_grid_error(const MidiFile *file, unsigned ticks_per_beat);

/* The coarsest on which the notes lie, if any is; else a fine one that can still be edited. */
unsigned midi_best_grid(const MidiFile *file);

typedef struct {
    int32_t time_signature; /* for the song */
    double bars;            /* of the music, to each of the song's; 1 if they are the same */
    bool has_true_lines;    /* at least where the two kinds of bar meet */
} BarFit;

BarFit midi_fit_bars(const MidiFile *file, unsigned ticks_per_beat);

typedef struct {
    int32_t tick;
    int32_t beats_per_minute;
} GridTempo;

/* A song's tempos are rounded, so its changers also steer it back to the file's time. */
typedef struct {
    unsigned ticks_per_beat;
    double tempo;    /* at the start */
    Buffer changers; /* of GridTempo */
    Buffer times;    /* of double: when each tick sounds, up to one past the last note */
} MidiGrid;

/*
 * `leeway` is how far it may stray, in seconds, besides a quarter of a tick. Free it whatever
 * happens.
 */
bool midi_grid_make(MidiGrid *grid, const MidiFile *file, double leeway, Error *error);
void midi_grid_free(MidiGrid *grid);

/* The one that is nearest in time. */
int32_t midi_grid_tick(const MidiGrid *grid, const MidiFile *file, const MidiNote *note);

static inline double midi_grid_seconds(const MidiGrid *grid, int32_t tick)
{
    return BUFFER_ITEMS(&grid->times, double)[tick];
}

#endif
