#include "format/midi/midi_plan.h"

#include "format/midi/midi.h"
#include "format/midi/midi_choice.h"
#include "format/midi/midi_map.h"

#include <math.h>
#include <stdlib.h>

/* How far the song's time may stray from the file's, in seconds. */
static const double fine_leeway = 0.009;
static const double usual_leeway = 0.04;

typedef struct {
    MidiPlan *plan;
    TrackChoice choice;
    PlannedTrack *track;
    Voicing voicing;
} Planner;

static const MidiNote *source_of(const MidiPlan *plan, const PlannedNote *planned)
{
    return midi_note_at(&plan->file, planned->order);
}

/* For now `note` holds only a program. */
static int compare_by_program(const void *left, const void *right)
{
    const PlannedNote *a = left;
    const PlannedNote *b = right;
    if (a->part != b->part)
        return a->part < b->part ? -1 : 1;
    const int order = a->note.field[NOTE_INSTRUMENT] - b->note.field[NOTE_INSTRUMENT];
    return order != 0 ? order : (a->order > b->order) - (a->order < b->order);
}

static int compare_by_time(const void *left, const void *right)
{
    const PlannedNote *a = left;
    const PlannedNote *b = right;
    if (a->part != b->part)
        return a->part < b->part ? -1 : 1;
    const int order = a->note.field[NOTE_TICK] - b->note.field[NOTE_TICK];
    return order != 0 ? order : (a->order > b->order) - (a->order < b->order);
}

static int32_t semitones_of(const MidiNote *note)
{
    return (int32_t)lround(note->cents / 100.0);
}

static int32_t pitch_of(const Planner *planner, const MidiNote *note)
{
    return note->note + semitones_of(note) + OCTAVE * planner->choice.octaves;
}

static bool voice(const Planner *planner, const MidiNote *note, Voiced *voiced)
{
    const int32_t chosen = planner->choice.instrument;

    if (note->channel != MIDI_DRUM_CHANNEL) {
        *voiced = chosen == FITTING_INSTRUMENT
                      ? midi_voice_note(&planner->voicing, pitch_of(planner, note))
                      : midi_voice_as(chosen, pitch_of(planner, note));
        return true;
    }
    const bool is_known = midi_voice_drum(note->note, voiced);
    *voiced = (Voiced){chosen == FITTING_INSTRUMENT ? voiced->instrument : chosen,
                       voiced->key + OCTAVE * planner->choice.octaves};
    return is_known;
}

/* False for a note that is left out. */
static bool plan_note(const Planner *planner, PlannedNote *planned)
{
    MidiPlan *plan = planner->plan;
    PlannedTrack *track = planner->track;
    const MidiNote *source = source_of(plan, planned);
    const int32_t offset = source->pan - MIDI_CENTRE;
    Voiced voiced;

    track->notes++;
    track->pitches =
        (Range){MIN(track->pitches.low, source->note), MAX(track->pitches.high, source->note)};
    track->is_drums &= source->channel == MIDI_DRUM_CHANNEL;
    const bool is_known = voice(planner, source, &voiced);
    track->instruments |= (uint32_t)is_known << voiced.instrument;
    track->out_of_range += is_known && !key_is_in_game_range(voiced.key);
    plan->left_out += !is_known && !planner->choice.is_off;
    if (!is_known || planner->choice.is_off)
        return false;
    plan->folded += voiced.key < 0 || voiced.key > LAST_KEY;
    while (voiced.key < 0 || voiced.key > LAST_KEY)
        voiced.key += voiced.key < 0 ? OCTAVE : -OCTAVE;

    Note *note = &planned->note;
    *note =
        note_new(midi_grid_tick(&plan->grid, &plan->file, source), voiced.instrument, voiced.key);
    note->field[NOTE_VELOCITY] = (int32_t)MAX(lround(source->gain * FULL_VOLUME), source->gain > 0);
    note->field[NOTE_PANNING] += offset * CENTRE / (offset > 0 ? MIDI_CENTRE - 1 : MIDI_CENTRE);
    note->field[NOTE_PITCH] = source->cents - 100 * semitones_of(source);
    plan->moved +=
        fabs((double)source->pulse * plan->grid.ticks_per_beat / plan->file.pulses_per_beat -
             note->field[NOTE_TICK]) > 1e-6;
    plan->farthest_move =
        MAX(plan->farthest_move,
            fabs(midi_grid_seconds(&plan->grid, note->field[NOTE_TICK]) - source->seconds));
    return true;
}

static PlannedTrack *track_for(MidiPlan *plan, uint16_t number)
{
    const size_t count = BUFFER_COUNT(&plan->tracks, PlannedTrack);
    const PlannedTrack track = {number, true, .pitches = {MIDI_LAST_VALUE, 0}};

    if (count == 0 || BUFFER_ITEMS(&plan->tracks, PlannedTrack)[count - 1].number != number)
        BUFFER_PUSH(&plan->tracks, track);
    return plan->tracks.failed
               ? NULL
               : &BUFFER_ITEMS(&plan->tracks,
                               PlannedTrack)[BUFFER_COUNT(&plan->tracks, PlannedTrack) - 1];
}

static bool plan_parts(MidiPlan *plan, const MidiChoice *choice, Error *error)
{
    PlannedNote *notes = BUFFER_ITEMS(&plan->notes, PlannedNote);
    const size_t count = BUFFER_COUNT(&plan->notes, PlannedNote);
    size_t kept = 0;

    qsort(notes, count, sizeof *notes, compare_by_program);
    for (size_t first = 0, end = 0; first < count; first = end) {
        const MidiNote *source = source_of(plan, &notes[first]);
        Planner planner = {plan, midi_choice_of(choice, source->track),
                           track_for(plan, source->track)};
        uint32_t counts[MIDI_NOTES] = {0};
        if (!planner.track)
            return FAIL_MEMORY(error);
        for (; end < count && notes[end].part == notes[first].part &&
               source_of(plan, &notes[end])->program == source->program;
             end++)
            counts[CLAMP(pitch_of(&planner, source_of(plan, &notes[end])), 0, MIDI_LAST_VALUE)]++;
        planner.voicing = midi_voice_part(source->program, counts);
        for (size_t i = first; i < end; i++)
            if (plan_note(&planner, &notes[i]))
                notes[kept++] = notes[i];
    }
    plan->notes.size = kept * sizeof *notes;
    qsort(notes, kept, sizeof *notes, compare_by_time);
    return true;
}

static bool check_tracks_exist(const MidiPlan *plan, const MidiChoice *choice, Error *error)
{
    const PlannedTrack *tracks = BUFFER_ITEMS(&plan->tracks, PlannedTrack);
    const size_t count = BUFFER_COUNT(&plan->tracks, PlannedTrack);

    for (size_t i = 0; i < choice->count; i++) {
        size_t at = 0;
        while (at < count && tracks[at].number != choice->tracks[i].track)
            at++;
        if (at < count)
            continue;
        error_set(error, ERROR_MISSING, "--midi-track: track %u has no notes",
                  choice->tracks[i].track);
        for (at = 0; at < count; at++)
            error_append(error, "%s%u", at == 0 ? "; those that have are " : ", ",
                         tracks[at].number);
        return false;
    }
    return true;
}

bool midi_plan_make(MidiPlan *plan, Bytes input, const MidiChoice *choice, Error *error)
{
    const bool is_best = choice->ticks_per_beat == BEST_GRID;

    *plan = (MidiPlan){0};
    if (!midi_file_parse(input, &plan->file, error))
        return false;
    plan->grid.ticks_per_beat = is_best                  ? midi_best_grid(&plan->file)
                                : choice->ticks_per_beat ? choice->ticks_per_beat
                                                         : TICKS_PER_BEAT;
    for (size_t i = 0; i < midi_note_count(&plan->file); i++) {
        const MidiNote *source = midi_note_at(&plan->file, i);
        const PlannedNote note = {note_new(0, source->program, 0),
                                  (uint32_t)source->track << 8 | source->channel, i};
        BUFFER_PUSH(&plan->notes, note);
    }
    return buffer_ok(&plan->notes, error) &&
           midi_grid_make(&plan->grid, &plan->file, is_best ? fine_leeway : usual_leeway, error) &&
           (plan->notes.size == 0 || plan_parts(plan, choice, error)) &&
           check_tracks_exist(plan, choice, error);
}

void midi_plan_free(MidiPlan *plan)
{
    midi_file_free(&plan->file);
    midi_grid_free(&plan->grid);
    buffer_free(&plan->notes);
    buffer_free(&plan->tracks);
}
