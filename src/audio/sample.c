/*
 * A windowed sinc, with its taps worked out once for each pitch. A song needs hundreds of pitches,
 * and libsamplerate, which works them out for every sample, would take longer than all the rest.
 */
#include "audio/sample.h"

#include <math.h>
#include <pthread.h>

enum {
    HALF_WIDTH = 16, /* zero crossings on either side */
    KERNEL_STEPS = 256,
    PHASES = 512,
    LANES = 8, /* taps summed side by side, which compilers turn into vector code */
    FARTHEST_CENTS = 6000,
    LONGEST = 20 * 60 * SAMPLE_RATE,
};

static const double passband = 0.9; /* of the highest frequency that can be held */
static const double half_turn = 3.141592653589793;

static float kernel[HALF_WIDTH * KERNEL_STEPS + 2];

static void make_kernel(void)
{
    kernel[0] = 1;
    for (int i = 1; i < HALF_WIDTH * KERNEL_STEPS; i++) {
        const double x = half_turn * i / KERNEL_STEPS;
        const double blackman = 0.42 + 0.5 * cos(x / HALF_WIDTH) + 0.08 * cos(2 * x / HALF_WIDTH);
        kernel[i] = (float)(sin(x) / x * blackman);
    }
}

static float kernel_at(double crossings)
{
    const double place = MIN(fabs(crossings), HALF_WIDTH) * KERNEL_STEPS;
    const size_t below = (size_t)place;
    return kernel[below] + (float)(place - (double)below) * (kernel[below + 1] - kernel[below]);
}

/* Source frames to each one that is made. */
static double step_of(const Sample *sample, int32_t cents)
{
    return exp2(CLAMP(cents, -FARTHEST_CENTS, FARTHEST_CENTS) / 1200.0) * sample->rate /
           SAMPLE_RATE;
}

size_t sample_frames_at(const Sample *sample, int32_t cents)
{
    return (size_t)MIN(ceil((double)sample->frames / step_of(sample, cents)), LONGEST);
}

static inline float weigh(const float *restrict samples, const float *restrict taps, size_t count)
{
    float sums[LANES] = {0};
    for (size_t at = 0; at < count; at += LANES)
        for (size_t lane = 0; lane < LANES; lane++)
            sums[lane] += samples[at + lane] * taps[at + lane];
    return (sums[0] + sums[4]) + (sums[1] + sums[5]) + (sums[2] + sums[6]) + (sums[3] + sums[7]);
}

WIDE_LOOP bool sample_resample(const Sample *sample, unsigned channel, int32_t cents, float *out)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    const float *source = BUFFER_ITEMS(&sample->data, float) + channel * sample->frames;
    const size_t count = sample_frames_at(sample, cents);
    const double step = step_of(sample, cents);
    const double cutoff = passband / MAX(step, 1);
    const size_t half = ((size_t)(HALF_WIDTH / cutoff) / LANES + 1) * LANES;
    Buffer room = {0};

    if (step == 1) {
        memcpy(out, source, count * sizeof *out);
        return true;
    }
    pthread_once(&once, make_kernel);
    buffer_repeat(&room, 0,
                  (2 * half * (PHASES + 1) + sample->frames + 2 * half + 1) * sizeof(float));
    if (room.failed)
        return false;
    float *taps = BUFFER_ITEMS(&room, float);
    float *padded = taps + 2 * half * (PHASES + 1);
    memcpy(padded + half, source, sample->frames * sizeof *source);
    for (size_t phase = 0; phase <= PHASES; phase++)
        for (size_t i = 0; i < 2 * half; i++)
            taps[phase * 2 * half + i] =
                (float)cutoff *
                kernel_at(cutoff * ((double)(i + 1) - (double)half - (double)phase / PHASES));
    for (size_t i = 0; i < count; i++) {
        const double place = (double)i * step;
        const size_t whole = MIN((size_t)place, sample->frames);
        const size_t phase = (size_t)MIN((place - (double)whole) * PHASES + 0.5, PHASES);
        out[i] = weigh(padded + whole + 1, taps + phase * 2 * half, 2 * half);
    }
    buffer_free(&room);
    return true;
}

/* A cubic through four samples. */
static inline float between(float a, float b, float c, float d, float t)
{
    return b + 0.5F * t * (c - a + t * (2 * a - 5 * b + 4 * c - d + t * (3 * (b - c) + d - a)));
}

static float sample_or_silence(const float *source, size_t frames, size_t index)
{
    return index < frames ? source[index] : 0;
}

/* The step is so near 1 that a run of frames can take the source's in order, each a little off. */
WIDE_LOOP void sample_retune(const float *restrict source, size_t frames, int32_t cents,
                             float *restrict out, size_t count)
{
    const double step = exp2(cents / 1200.0);
    const float drift = (float)(step - 1);

    for (size_t i = 0; i < count;) {
        const double place = (double)i * step;
        const size_t whole = (size_t)place;
        const float part = (float)(place - (double)whole);
        if (whole > 0 && whole + LANES + 2 <= frames && i + LANES <= count) {
            const float *from = source + whole - 1;
            for (int lane = 0; lane < LANES; lane++)
                out[i + (size_t)lane] = between(from[lane], from[lane + 1], from[lane + 2],
                                                from[lane + 3], part + drift * (float)lane);
            i += LANES;
        } else {
            out[i++] = between(sample_or_silence(source, frames, whole - 1),
                               sample_or_silence(source, frames, whole),
                               sample_or_silence(source, frames, whole + 1),
                               sample_or_silence(source, frames, whole + 2), part);
        }
    }
}
