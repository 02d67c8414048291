#include "audio/voice.h"

#include "song/instrument.h"

#include <math.h>

enum { MOST_PARTIALS = 7, RELEASE_FRAMES = SAMPLE_RATE / 25 };

/* A sine wave that dies away. */
typedef struct {
    double ratio; /* to the note's frequency */
    double level;
    double fading; /* per second */
} Partial;

typedef struct {
    double seconds;
    double attack; /* seconds */
    double peak;   /* so that they are as loud beside each other as the real samples are */
    Partial partials[MOST_PARTIALS];
    double drop;   /* a drum's skin starts this much sharp, and falls to its pitch */
    Partial noise; /* its ratio sets the frequency below which it is filtered out */
} Voice;

/* clang-format off */
static const Voice voices[BUILTIN_COUNT] = {
    /* harp       */ {1.0, .002, .30, .partials = {{1, 1, 4}, {2, .32, 7}, {3, .14, 11}, {4, .06, 16}, {5, .02, 22}}},
    /* bass       */ {0.7, .004, 1.00, .partials = {{1, 1, 5}, {2, .6, 8}, {3, .3, 13}, {4, .14, 20}, {5, .05, 30}}},
    /* bass drum  */ {0.25, .001, 1.58, {{.17, 1, 17}, {.3, .2, 40}}, 1.6, {2, .08, 160}},
    /* snare      */ {0.22, .001, .99, {{.5, .5, 32}, {.9, .25, 45}}, 0.3, {3, 1, 24}},
    /* click      */ {0.08, .0003, 1.27, {{7, .3, 130}}, 0, {16, 1, 85}},
    /* guitar     */ {0.8, .002, .28, .partials = {{1, 1, 4.5}, {2, .7, 6}, {3, .5, 8}, {4, .22, 11}, {5, .2, 15}, {6, .1, 20}, {7, .05, 26}}},
    /* flute      */ {0.55, .025, .21, {{1, 1, 2.2}, {2, .16, 2.5}, {3, .07, 3}}, 0, {2, .02, 9}},
    /* bell       */ {1.2, .001, .18, .partials = {{1, 1, 3.6}, {2.76, .2, 9}, {5.4, .07, 18}}},
    /* chime      */ {1.8, .002, .16, .partials = {{1, 1, 2.2}, {1.003, .35, 2}, {2, .3, 3}, {3.01, .16, 4}, {4.2, .1, 6}}},
    /* xylophone  */ {0.3, .0005, .23, {{1, 1, 17}, {3, .35, 40}, {6.1, .1, 70}}, 0, {1, .1, 260}},
    /* iron       */ {1.1, .001, .27, .partials = {{1, 1, 3.8}, {4, .34, 9}, {10, .08, 26}}},
    /* cow bell   */ {0.35, .0005, 1.69, .partials = {{1, 1, 13}, {1.48, .55, 19}, {2.52, .3, 28}, {3.7, .16, 42}}},
    /* didgeridoo */ {0.6, .02, .30, .partials = {{1, 1, 3}, {2, .3, 3}, {3, .7, 4}, {5, .5, 5}, {6, .2, 2}, {7, .34, 7}, {9, .16, 9}}},
    /* bit        */ {0.35, .001, .16, .partials = {{1, 1, 5}, {3, .333, 5}, {5, .2, 5}, {7, .143, 5}, {9, .111, 5}, {11, .09, 5}, {13, .077, 5}}},
    /* banjo      */ {0.55, .0008, 1.33, {{1, 1, 8}, {2, .85, 10}, {3, .8, 12}, {4, .6, 15}, {5, .5, 19}, {7, .3, 26}, {9, .16, 34}}, 0, {4, .15, 200}},
    /* pling      */ {1.1, .001, .27, .partials = {{1, 1, 3.2}, {2, .55, 4}, {3, .1, 7}, {4, .26, 7}, {6, .1, 13}, {14, .04, 45}}},
    /* trumpet    */ {0.5, .018, .23, .partials = {{1, 1, 2.5}, {2, .9, 2.8}, {3, .8, 3.2}, {4, .6, 4}, {5, .42, 5}, {6, .28, 6}, {7, .16, 7}}},
    /* exposed    */ {0.5, .022, .23, .partials = {{1, 1, 2.5}, {2, .75, 3}, {3, .42, 4}, {4, .24, 5}, {5, .1, 7}}},
    /* weathered  */ {0.55, .026, .25, .partials = {{1, 1, 2.5}, {2, .4, 3}, {3, .7, 3.4}, {4, .3, 4}, {5, .44, 5}, {7, .22, 7}}},
    /* oxidized   */ {0.6, .03, .30, .partials = {{1, 1, 2.5}, {2, .9, 3}, {3, .55, 3.6}, {4, .4, 4.5}, {5, .2, 6}, {6, .12, 8}}},
};
/* clang-format on */

static const double full_turn = 6.283185307179586;
static const double highest_filter = 0.15; /* of the sample rate; above it no noise would be left */

size_t voice_frames(uint8_t voice)
{
    return (size_t)(voices[voice].seconds * SAMPLE_RATE);
}

static void add_partial(float *samples, size_t count, const Partial *partial, double frequency,
                        double drop)
{
    const double step = full_turn * frequency * partial->ratio / SAMPLE_RATE;
    const double fade = exp(-partial->fading / SAMPLE_RATE);

    if (partial->level == 0 || step * (1 + drop) > 0.45 * full_turn) /* it would alias */
        return;
    if (drop > 0) {
        for (size_t i = 0; i < count; i++) {
            const double seconds = (double)i / SAMPLE_RATE;
            const double gained = drop * (1 - exp(-45 * seconds)) / 45;
            samples[i] += (float)(partial->level * exp(-partial->fading * seconds) *
                                  sin(step * SAMPLE_RATE * (seconds + gained)));
        }
        return;
    }
    /* A damped oscillator gives each sample from the two before it. */
    const double pull = 2 * fade * cos(step);
    double previous = 0;
    double current = partial->level * fade * sin(step);
    for (size_t i = 1; i < count; i++) {
        const double next = pull * current - fade * fade * previous;
        samples[i] += (float)current;
        previous = current;
        current = next;
    }
}

static void add_noise(float *samples, size_t count, const Partial *noise, double frequency)
{
    const double fade = exp(-noise->fading / SAMPLE_RATE);
    const double follow =
        1 - exp(-full_turn * MIN(frequency * noise->ratio / SAMPLE_RATE, highest_filter));
    uint32_t state = 1;
    double level = noise->level;
    double low = 0;
    for (size_t i = 0; i < count && level > 1e-5; i++) {
        state = state * 1664525 + 1013904223;
        const double white = (int32_t)state / 2147483648.0;
        low += follow * (white - low);
        samples[i] += (float)(level * (white - low));
        level *= fade;
    }
}

void voice_synthesize(uint8_t voice, int32_t cents, float *samples)
{
    const Voice *recipe = &voices[voice];
    const size_t count = voice_frames(voice);
    const double frequency = 440 * exp2((cents - 6900) / 1200.0);
    const float attack_frames = (float)(recipe->attack * SAMPLE_RATE);
    float peak = 0.5F;

    memset(samples, 0, count * sizeof *samples);
    for (size_t i = 0; i < MOST_PARTIALS; i++)
        add_partial(samples, count, &recipe->partials[i], frequency, recipe->drop);
    add_noise(samples, count, &recipe->noise, frequency);
    for (size_t i = 0; i < count; i++) {
        samples[i] *=
            MIN((float)i / attack_frames, 1) * MIN((float)(count - i) / RELEASE_FRAMES, 1);
        peak = MAX(peak, fabsf(samples[i]));
    }
    for (size_t i = 0; i < count; i++)
        samples[i] *= (float)recipe->peak / peak;
}
