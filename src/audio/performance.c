#include "audio/performance.h"

#include <math.h>

static size_t first_sound_from(const Score *score, double seconds)
{
    size_t low = 0;
    for (size_t high = score_count(score); low < high;) {
        const size_t middle = low + (high - low) / 2;
        if (score_at(score, middle)->seconds < seconds - 1e-6)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

Performance performance_from(const Score *score, double elapsed)
{
    double seconds = 0;
    Performance performance = {score, .frame = (uint64_t)(elapsed * SAMPLE_RATE)};
    const bool is_playing = score_unloop(score, elapsed, &seconds);
    performance.next = is_playing ? first_sound_from(score, seconds) : score_count(score);
    if (score->repeats != 0)
        performance.jumps = (int)lround((elapsed - seconds) / (score->length - score->loop_start));
    return performance;
}

/* The frame of the next sound, or UINT64_MAX when there is none. */
static uint64_t next_onset(Performance *performance)
{
    const Score *score = performance->score;
    if (performance->next == score_count(score) &&
        (score->repeats == REPEAT_FOREVER || performance->jumps < score->repeats)) {
        performance->next = first_sound_from(score, score->loop_start);
        performance->jumps++;
    }
    if (performance->next == score_count(score))
        return UINT64_MAX;
    const double looped = performance->jumps * (score->length - score->loop_start);
    return (uint64_t)llround((score_at(score, performance->next)->seconds + looped) * SAMPLE_RATE);
}

bool performance_render(Performance *performance, Mixer *mixer, uint8_t *out, size_t frames)
{
    while (frames > 0) {
        const uint64_t onset = next_onset(performance);
        if (onset <= performance->frame) {
            if (!mixer_start(mixer, score_at(performance->score, performance->next++)))
                return false;
            continue;
        }
        const size_t count = (size_t)MIN((uint64_t)frames, onset - performance->frame);
        mixer_render(mixer, out, count);
        out += count * FRAME_SIZE;
        frames -= count;
        performance->frame += count;
    }
    return true;
}
