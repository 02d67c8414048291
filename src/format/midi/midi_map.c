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

void midi_map_program(uint8_t program, uint8_t note, int32_t *instrument, int32_t *key)
{
    enum { GUITAR_HARMONICS = 31, FRET_NOISE = 120, BIRD_TWEET = 123, TELEPHONE = 124 };
    *instrument = instrument_of_program[program];
    int32_t octaves = -builtins[*instrument].octave;
    if (program == GUITAR_HARMONICS)
        octaves = 3;
    else if (program == FRET_NOISE || program == BIRD_TWEET)
        octaves = 1;
    else if (program == TELEPHONE)
        octaves = 2;
    *key = note - MIDI_NOTE_OF_KEY_0 + OCTAVE * octaves;
}

bool midi_map_drum(uint8_t note, int32_t *instrument, int32_t *key)
{
    *instrument = drums[note][0];
    *key = drums[note][1];
    return *key != 0;
}
