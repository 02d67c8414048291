#include "audio/recording.h"

#include "audio/performance.h"

enum { BLOCK_FRAMES = 2048 };

bool recording_start(Recording *recording, const Document *song, const Kit *kit, Error *error)
{
    *recording = (Recording){0};
    if (!score_build(&recording->score, song, kit, error))
        return false;
    recording->score.repeats = 0;
    recording->frames = (uint64_t)(score_ringing_length(&recording->score) * SAMPLE_RATE);
    return true;
}

void recording_free(Recording *recording)
{
    score_free(&recording->score);
}

bool recording_render(const Recording *recording, Buffer *out, const atomic_bool *stop,
                      Error *error)
{
    Mixer *mixer = mixer_new();
    Performance performance = {.score = &recording->score};
    uint64_t frames = recording->frames;
    bool ok = mixer || FAIL_MEMORY(error);

    while (ok && frames > 0 && !out->failed &&
           buffer_reserve(out, (size_t)BLOCK_FRAMES * FRAME_SIZE)) {
        const size_t count = (size_t)MIN(frames, (uint64_t)BLOCK_FRAMES);
        ok = performance_render(&performance, mixer, out->data + out->size, count) ||
             FAIL_MEMORY(error);
        out->size += count * FRAME_SIZE;
        frames -= count;
        ok = ok && (!*stop || FAIL_AS(error, ERROR_STOPPED, "stopped"));
    }
    mixer_free(mixer);
    return ok;
}
