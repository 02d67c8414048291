#include "audio/mixer.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>

enum {
    BLOCK_FRAMES = 512,
    LANES = 8, /* samples mixed at a time, which compilers turn into vector code */
    BUCKET_COUNT = 1024,
    CACHE_SIZE = 96 << 20,
};

static const float master_gain = 0.5F;
static const float ceiling = 0.97F;
static const float recovery = 1.0F / (0.25F * SAMPLE_RATE);

/* A voice or a sample at one pitch, made once. Zeros follow each channel, for the last lanes. */
typedef struct Wave Wave;
struct Wave {
    Wave *next;
    const Sample *sample;
    int32_t cents;
    uint8_t voice;
    unsigned channels;
    size_t frames;
    size_t users;
    float samples[];
};

typedef struct {
    Wave *wave;
    size_t played;
    float left;
    float right;
    int32_t layer;
} Ringing;

struct Mixer {
    Wave *buckets[BUCKET_COUNT];
    size_t cached_size;
    Buffer ringing; /* of Ringing */
    float limiter;
    float left[BLOCK_FRAMES + LANES];
    float right[BLOCK_FRAMES + LANES];
};

static size_t wave_size(const Wave *wave)
{
    return sizeof(Wave) + wave->channels * (wave->frames + LANES) * sizeof(float);
}

static float *wave_channel(Wave *wave, unsigned channel)
{
    return wave->samples + MIN(channel, wave->channels - 1) * (wave->frames + LANES);
}

static void drop_unused_waves(Mixer *mixer)
{
    mixer->cached_size = 0;
    for (size_t i = 0; i < BUCKET_COUNT; i++) {
        for (Wave **link = &mixer->buckets[i]; *link;) {
            Wave *wave = *link;
            if (wave->users > 0) {
                link = &wave->next;
            } else {
                *link = wave->next;
                memory_give_back(wave, wave_size(wave));
            }
        }
    }
}

/* `near` is the same sample at the nearest semitone, if this lies between two; else NULL. */
static Wave *make_wave(const Wave *form, Wave *near)
{
    Wave *wave = memory_take(wave_size(form));

    if (!wave)
        return NULL;
    *wave = *form;
    if (!wave->sample) {
        memset(wave->samples, 0, wave_size(form) - sizeof *wave);
        voice_synthesize(wave->voice, wave->cents, wave->samples);
    }
    for (unsigned i = 0; wave->sample && i < wave->channels; i++) {
        float *out = wave_channel(wave, i);
        memset(out + wave->frames, 0, LANES * sizeof *out);
        if (near) {
            sample_retune(wave_channel(near, i), near->frames, wave->cents - near->cents, out,
                          wave->frames);
        } else if (!sample_resample(wave->sample, i, wave->cents, out)) {
            memory_give_back(wave, wave_size(form));
            return NULL;
        }
    }
    return wave;
}

static Wave *find_wave(Mixer *mixer, const Sound *sound)
{
    const int32_t cents = sound->sample ? sound->shift : sound->cents;
    Wave **bucket = &mixer->buckets[((uint32_t)cents * 31 + sound->voice * 101U) % BUCKET_COUNT];
    Sound plain = *sound;
    Wave *near = NULL;

    for (Wave *wave = *bucket; wave; wave = wave->next)
        if (wave->cents == cents && wave->voice == sound->voice && wave->sample == sound->sample)
            return wave;
    if (mixer->cached_size > MIN((size_t)CACHE_SIZE, memory_limit() / 4))
        drop_unused_waves(mixer);
    plain.shift = (int32_t)lround(cents / 100.0) * 100;
    if (sound->sample && plain.shift != cents && !(near = find_wave(mixer, &plain)))
        return NULL;
    Wave *wave =
        make_wave(&(Wave){*bucket, sound->sample, cents, sound->voice,
                          sound->sample ? sound->sample->channels : 1, sound_frames(sound)},
                  near);
    if (wave) {
        mixer->cached_size += wave_size(wave);
        *bucket = wave;
    }
    return wave;
}

/* Ends the sounds that have run out or are on those layers. */
static void end_sounds(Mixer *mixer, Range layers)
{
    Ringing *all = BUFFER_ITEMS(&mixer->ringing, Ringing);
    size_t kept = 0;
    for (size_t i = 0; i < BUFFER_COUNT(&mixer->ringing, Ringing); i++) {
        if (all[i].played >= all[i].wave->frames ||
            (all[i].layer >= layers.low && all[i].layer <= layers.high))
            all[i].wave->users--;
        else
            all[kept++] = all[i];
    }
    mixer->ringing.size = kept * sizeof *all;
}

Mixer *mixer_new(void)
{
    Mixer *mixer = calloc(1, sizeof *mixer);
    if (mixer)
        mixer->limiter = 1;
    return mixer;
}

void mixer_free(Mixer *mixer)
{
    if (!mixer)
        return;
    end_sounds(mixer, (Range){0, INT32_MAX});
    drop_unused_waves(mixer);
    buffer_free(&mixer->ringing);
    free(mixer);
}

bool mixer_start(Mixer *mixer, const Sound *sound)
{
    if (sound->gain == 0) {
        end_sounds(mixer, sound->stops);
        return true;
    }
    if (sound->is_marker && !sound->sample)
        return true;
    const float angle = (sound->pan + 1) * 0.7853982F; /* equal power across a quarter turn */
    const Ringing ringing = {find_wave(mixer, sound), 0, sound->gain * cosf(angle),
                             sound->gain * sinf(angle), sound->layer};
    if (!ringing.wave || !buffer_reserve(&mixer->ringing, sizeof ringing))
        return false;
    ringing.wave->users++;
    BUFFER_PUSH(&mixer->ringing, ringing);
    return true;
}

bool mixer_is_silent(const Mixer *mixer)
{
    return mixer->ringing.size == 0;
}

WIDE_LOOP static void add_scaled(float *restrict sum, const float *restrict samples, float gain,
                                 size_t count)
{
    for (size_t at = 0; at < count; at += LANES)
        for (size_t lane = 0; lane < LANES; lane++)
            sum[at + lane] += gain * samples[at + lane];
}

static void render_block(Mixer *mixer, uint8_t *out, size_t frames)
{
    memset(mixer->left, 0, sizeof mixer->left);
    memset(mixer->right, 0, sizeof mixer->right);
    for (size_t i = 0; i < BUFFER_COUNT(&mixer->ringing, Ringing); i++) {
        Ringing *ringing = &BUFFER_ITEMS(&mixer->ringing, Ringing)[i];
        const size_t count = MIN(frames, ringing->wave->frames - ringing->played);
        add_scaled(mixer->left, wave_channel(ringing->wave, 0) + ringing->played,
                   ringing->left * master_gain, count);
        add_scaled(mixer->right, wave_channel(ringing->wave, 1) + ringing->played,
                   ringing->right * master_gain, count);
        ringing->played += count;
    }
    end_sounds(mixer, (Range){0, -1});

    /* The limiter ducks at once and recovers slowly. */
    float limiter = mixer->limiter;
    for (size_t i = 0; i < frames; i++) {
        const float peak = MAX(fabsf(mixer->left[i]), fabsf(mixer->right[i]));
        limiter += (1 - limiter) * recovery;
        if (peak * limiter > ceiling)
            limiter = ceiling / peak;
        store_little(out + i * FRAME_SIZE, 2,
                     (uint64_t)(int64_t)(mixer->left[i] * limiter * INT16_MAX));
        store_little(out + i * FRAME_SIZE + 2, 2,
                     (uint64_t)(int64_t)(mixer->right[i] * limiter * INT16_MAX));
    }
    mixer->limiter = limiter;
}

void mixer_render(Mixer *mixer, uint8_t *out, size_t frames)
{
    for (size_t done = 0; done < frames; done += BLOCK_FRAMES)
        render_block(mixer, out + done * FRAME_SIZE, MIN(frames - done, (size_t)BLOCK_FRAMES));
}
