#include "format/midi/midi_grid.h"

#include "song/timing.h"

#include <math.h>

enum { FEWEST_BEATS = 2, MOST_BEATS = 8, FASTEST_EXACT_GRID = 100, FASTEST_LOOSE_GRID = 40 };

const uint8_t midi_grids[] = {4, 6, 8, 12, 16, 20, 24, 32, 48, 0};

/* In seconds. */
static const double exact_error = 0.005;
static const double unheard_error = 0.015;

static double pulse_of(const MidiFile *file, unsigned ticks_per_beat, double tick)
{
    return tick * file->pulses_per_beat / ticks_per_beat;
}

static double tick_of(const MidiFile *file, unsigned ticks_per_beat, const MidiNote *note)
{
    return (double)note->pulse * ticks_per_beat / file->pulses_per_beat;
}

double midi_grid_error(const MidiFile *file, unsigned ticks_per_beat)
{
    double farthest = 0;
    for (size_t i = 0; i < midi_note_count(file); i++) {
        const MidiNote *note = midi_note_at(file, i);
        const double pulse =
            pulse_of(file, ticks_per_beat, round(tick_of(file, ticks_per_beat, note)));
        farthest = MAX(farthest, fabs(midi_seconds_at(file, pulse) - note->seconds));
    }
    return farthest;
}

static bool is_whole(double number)
{
    return number >= 1 && fabs(number - round(number)) < 1e-9;
}

/* Best of all is the same bar; then lines that part each bar evenly; then a line every few bars. */
BarFit midi_fit_bars(const MidiFile *file, unsigned ticks_per_beat)
{
    const double bar = ticks_per_beat * (file->beats > 0 ? 4.0 * file->beats / file->beat_unit : 4);

    for (int32_t beats = MOST_BEATS; beats >= FEWEST_BEATS; beats--)
        if (is_whole(bar / (beats * TICKS_PER_BEAT)))
            return (BarFit){beats, beats * TICKS_PER_BEAT / bar, true};
    for (int32_t beats = FEWEST_BEATS; beats <= MOST_BEATS; beats++)
        if (is_whole(beats * TICKS_PER_BEAT / bar))
            return (BarFit){beats, beats * TICKS_PER_BEAT / bar, true};
    return (BarFit){4, 4 * TICKS_PER_BEAT / bar, false};
}

static bool is_usable(const MidiFile *file, unsigned ticks_per_beat, double fastest)
{
    const MidiNote *last = midi_note_at(file, midi_note_count(file) - 1);
    const double ticks = tick_of(file, ticks_per_beat, last);
    return ticks < LAST_TICK && ticks <= fastest * last->seconds + 1e-6;
}

unsigned midi_best_grid(const MidiFile *file)
{
    unsigned finest = TICKS_PER_BEAT;

    if (midi_note_count(file) == 0)
        return finest;
    for (const uint8_t *grid = midi_grids; *grid && is_usable(file, *grid, FASTEST_EXACT_GRID);
         grid++) {
        if (midi_grid_error(file, *grid) > exact_error)
            continue;
        const bool is_better_doubled = midi_fit_bars(file, *grid).bars > 1 &&
                                       midi_fit_bars(file, 2U * *grid).bars == 1 &&
                                       is_usable(file, 2U * *grid, FASTEST_EXACT_GRID);
        return is_better_doubled ? 2U * *grid : *grid;
    }
    for (const uint8_t *grid = midi_grids; *grid && is_usable(file, *grid, FASTEST_LOOSE_GRID);
         grid++) {
        finest = *grid;
        if (midi_grid_error(file, finest) <= unheard_error)
            break;
    }
    return finest;
}

static double playable(double tempo)
{
    return CLAMP(tempo, SLOWEST_CHANGED_TEMPO, FASTEST_TEMPO);
}

/*
 * A whole number of beats per minute for a tick that should take `length`, when the song is `late`.
 */
static double steer(double length, double late, double leeway)
{
    const double wanted = playable(1 / length) * BPM_PER_TEMPO;
    const double near = fabs(wanted - round(wanted)) < 0.01 ? round(wanted)
                        : late > 0                          ? ceil(wanted)
                                                            : floor(wanted);
    const double exact = playable(1 / MAX(length - late, length / 2)) * BPM_PER_TEMPO;
    const double chosen = fabs(late + BPM_PER_TEMPO / near - length) <= leeway ? near
                          : late > 0                                           ? ceil(exact)
                                                                               : floor(exact);

    return CLAMP(chosen, ceil(SLOWEST_CHANGED_TEMPO * BPM_PER_TEMPO),
                 floor(FASTEST_TEMPO * BPM_PER_TEMPO));
}

bool midi_grid_make(MidiGrid *grid, const MidiFile *file, double leeway, Error *error)
{
    const double end =
        midi_note_count(file) > 0 ? midi_note_at(file, midi_note_count(file) - 1)->seconds : 0;
    double due = 0;
    double now = 0;
    double tempo = 0;
    double stated = 0; /* the file's own beats per minute, when the tempo was last set */

    BUFFER_PUSH(&grid->times, now);
    for (int32_t tick = 0; tick == 0 || now < end - MIN(leeway, 0.3 / tempo); tick++) {
        const double length =
            MAX(midi_seconds_at(file, pulse_of(file, grid->ticks_per_beat, tick + 1)) - due, 1e-9);
        const double allowed = MIN(leeway, length / 4);
        if (tick > LAST_TICK)
            return FAIL(
                error, "the music is longer than a song's %d ticks; try a smaller --ticks-per-beat",
                LAST_TICK + 1);
        if (tick == 0) {
            tempo = grid->tempo = round(playable(1 / length) * 100) / 100;
        } else if (fabs(BPM_PER_TEMPO / length - stated) >= 1 ||
                   fabs(now + 1 / tempo - due - length) > allowed) {
            const GridTempo changer = {tick, (int32_t)steer(length, now - due, allowed)};
            if (fabs(changer.beats_per_minute - tempo * BPM_PER_TEMPO) > 1e-6)
                BUFFER_PUSH(&grid->changers, changer);
            tempo = (double)changer.beats_per_minute / BPM_PER_TEMPO;
            stated = BPM_PER_TEMPO / length;
        }
        stated = tick == 0 ? BPM_PER_TEMPO / length : stated;
        now += 1 / tempo;
        due += length;
        BUFFER_PUSH(&grid->times, now);
    }
    return buffer_ok(&grid->times, error) && buffer_ok(&grid->changers, error);
}

void midi_grid_free(MidiGrid *grid)
{
    buffer_free(&grid->changers);
    buffer_free(&grid->times);
}

int32_t midi_grid_tick(const MidiGrid *grid, const MidiFile *file, const MidiNote *note)
{
    const int32_t last = (int32_t)MIN(BUFFER_COUNT(&grid->times, double) - 1, (size_t)LAST_TICK);
    int32_t tick = (int32_t)MIN(round(tick_of(file, grid->ticks_per_beat, note)), last);

    for (int32_t step = midi_grid_seconds(grid, tick) > note->seconds ? -1 : 1;
         tick + step >= 0 && tick + step <= last &&
         fabs(midi_grid_seconds(grid, tick + step) - note->seconds) + 1e-9 <
             fabs(midi_grid_seconds(grid, tick) - note->seconds);)
        tick += step;
    return tick;
}
