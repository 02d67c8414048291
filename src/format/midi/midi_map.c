#include "format/midi/midi_map.h"

static const uint8_t instrument_of_program[128] = {
    0,  15, 15, 15, 0,  0,  5,  14, /* piano */
    7,  7,  7,  10, 10, 9,  7,  5,  /* chromatic percussion */
    6,  10, 6,  6,  6,  6,  16, 6,  /* organ */
    5,  5,  0,  5,  1,  12, 5,  5,  /* guitar */
    1,  1,  1,  1,  5,  5,  1,  15, /* bass */
    6,  6,  6,  12, 6,  1,  0,  3,  /* strings */
    6,  6,  6,  6,  6,  6,  6,  3,  /* ensemble */
    16, 17, 19, 18, 17, 17, 17, 16, /* brass */
    6,  16, 16, 17, 6,  6,  6,  6,  /* reed */
    6,  6,  6,  6,  6,  6,  6,  6,  /* pipe */
    13, 6,  6,  6,  5,  6,  6,  1,  /* synth lead */
    7,  6,  6,  6,  6,  6,  6,  8,  /* synth pad */
    8,  6,  8,  5,  15, 6,  6,  5,  /* synth effects */
    14, 14, 14, 5,  10, 6,  6,  6,  /* ethnic */
    8,  11, 10, 9,  2,  2,  2,  3,  /* percussive */
    4,  6,  8,  6,  7,  2,  3,  3,  /* sound effects */
};

/* By MIDI note: the instrument, then the key. */
static const uint8_t drums[128][2] = {
    [24] = {3, 45},  [25] = {3, 38},  [26] = {4, 51},  [27] = {3, 35}, [28] = {3, 42},
    [29] = {4, 39},  [30] = {4, 35},  [31] = {4, 46},  [32] = {4, 42}, [33] = {4, 48},
    [34] = {8, 51},  [35] = {2, 37},  [36] = {2, 41},  [37] = {4, 41}, [38] = {3, 48},
    [39] = {3, 52},  [40] = {3, 49},  [41] = {2, 39},  [42] = {4, 54}, [43] = {2, 42},
    [44] = {4, 56},  [45] = {2, 47},  [46] = {3, 55},  [47] = {2, 50}, [48] = {2, 53},
    [49] = {3, 53},  [50] = {2, 56},  [51] = {3, 50},  [52] = {3, 47}, [53] = {7, 50},
    [54] = {3, 56},  [55] = {3, 51},  [56] = {11, 39}, [57] = {3, 54}, [58] = {4, 50},
    [59] = {3, 57},  [60] = {11, 49}, [61] = {11, 42}, [62] = {4, 30}, [63] = {11, 32},
    [64] = {11, 24}, [65] = {11, 38}, [66] = {11, 29}, [67] = {9, 45}, [68] = {9, 38},
    [69] = {4, 68},  [70] = {4, 65},  [71] = {6, 67},  [72] = {6, 66}, [73] = {4, 52},
    [74] = {4, 53},  [75] = {9, 52},  [76] = {9, 40},  [77] = {9, 34}, [78] = {12, 55},
    [79] = {12, 46}, [80] = {7, 52},  [81] = {8, 52},  [82] = {4, 69}, [83] = {7, 54},
    [84] = {8, 50},  [85] = {9, 48},  [86] = {2, 45},  [87] = {2, 40}, [88] = {3, 43},
};

enum { HARP, BASS, GUITAR = 5, FLUTE, BELL, BIT = 13 };

static int32_t key_for(int32_t instrument, int32_t note)
{
    return note - MIDI_NOTE_OF_KEY_0 - OCTAVE * builtins[instrument].octave;
}

static bool can_play(int32_t instrument, int32_t note)
{
    return key_is_in_game_range(key_for(instrument, note));
}

Voicing midi_voice_part(uint8_t program, const uint32_t counts[MIDI_NOTES])
{
    const uint8_t own = instrument_of_program[program];
    const bool is_held = own == FLUTE || own == BIT || own >= FIRST_TRUMPET;
    Voicing voicing = {{own, own, is_held ? FLUTE : own, HARP, GUITAR, BASS, BELL}};
    uint64_t most = 0;

    for (size_t i = 1; !builtins[own].drum && i < COUNT_OF(voicing.instruments); i++) {
        uint64_t playable = 0;
        for (int32_t note = 0; note < MIDI_NOTES; note++)
            playable += can_play(voicing.instruments[i], note) ? counts[note] : 0;
        voicing.instruments[0] = playable > most ? voicing.instruments[i] : voicing.instruments[0];
        most = MAX(most, playable);
    }
    return voicing;
}

Voiced midi_voice_note(const Voicing *voicing, int32_t note)
{
    if (builtins[voicing->instruments[0]].drum)
        return (Voiced){voicing->instruments[0], key_fold(key_for(voicing->instruments[0], note))};
    for (size_t i = 0; i < COUNT_OF(voicing->instruments); i++)
        if (can_play(voicing->instruments[i], note))
            return midi_voice_as(voicing->instruments[i], note);
    return midi_voice_as(key_for(HARP, note) < MIDDLE_KEY ? BASS : BELL, note);
}

Voiced midi_voice_as(int32_t instrument, int32_t note)
{
    return (Voiced){instrument, key_for(instrument, note)};
}

bool midi_voice_drum(uint8_t note, Voiced *voiced)
{
    *voiced = (Voiced){drums[note][0], key_fold(drums[note][1])};
    return drums[note][1] != 0;
}
