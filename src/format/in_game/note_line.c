#include "format/in_game/note_line.h"

#include <math.h>

static NoteBlock block_of(NoteLine *line, const Sound *sound)
{
    const int32_t semitones = (int32_t)lround(sound->shift / 100.0);
    const int32_t key = MIDDLE_KEY + semitones;

    line->tuned += semitones * 100 != sound->shift;
    line->folded += !key_is_in_game_range(key);
    line->evened += sound->gain < 1 || sound->pan != 0;
    line->has_trumpets |= sound->voice >= FIRST_TRUMPET;
    return (NoteBlock){sound->voice, (uint8_t)(key_fold(key) - FIRST_GAME_KEY)};
}

static Chord *chord_at(NoteLine *line, int64_t step)
{
    if (line->count == 0 || note_line_chord(line, line->count - 1)->step != step) {
        const Chord chord = {step, BUFFER_COUNT(&line->blocks, NoteBlock), 0};
        BUFFER_PUSH(&line->chords, chord);
        line->count = BUFFER_COUNT(&line->chords, Chord);
    }
    return line->chords.failed ? NULL : &BUFFER_ITEMS(&line->chords, Chord)[line->count - 1];
}

bool note_line_make(NoteLine *line, const Document *song, const Score *score, Error *error)
{
    uint32_t wanted = 0;

    *line = (NoteLine){0};
    for (size_t i = 0; i < score_count(score); i++) {
        const Sound *sound = score_at(score, i);
        const Tag *custom = instrument_voice(song, sound->instrument)
                                ? NULL
                                : instrument_custom(song, sound->instrument);
        line->custom += sound->gain > 0 && custom && !sound->is_marker;
        if (sound->gain == 0 || custom)
            continue;
        Chord *chord = chord_at(line, llround(sound->seconds * STEPS_PER_SECOND + 1e-6));
        if (!chord)
            return FAIL_MEMORY(error);
        wanted = chord->count == 0 ? 1 : wanted + 1;
        line->thickest = MAX(line->thickest, wanted);
        line->crowded += wanted > MOST_AT_ONCE;
        if (wanted > MOST_AT_ONCE)
            continue;
        const double move = fabs((double)chord->step / STEPS_PER_SECOND - sound->seconds);
        const NoteBlock block = block_of(line, sound);
        line->moved += move > 1e-3;
        line->farthest_move = MAX(line->farthest_move, move);
        chord->count++;
        BUFFER_PUSH(&line->blocks, block);
    }
    return buffer_ok(&line->blocks, error);
}

void note_line_free(NoteLine *line)
{
    buffer_free(&line->chords);
    buffer_free(&line->blocks);
}
