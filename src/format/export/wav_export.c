/* A song as a WAV file: 16-bit stereo, one pass without the loop. Its length is known beforehand.
 */
#include "format/export/exporter.h"

#include "audio/performance.h"
#include "song/rules.h"

enum { HEADER_SIZE = 44, BLOCK_FRAMES = 2048 };

static void put_header(Buffer *out, uint64_t frames)
{
    enum { FORMAT_SIZE = 16, PCM = 1, CHANNELS = 2, BITS = 16 };
    buffer_puts(out, "RIFF");
    buffer_put_little(out, 4, HEADER_SIZE - 8 + frames * FRAME_SIZE);
    buffer_puts(out, "WAVEfmt ");
    buffer_put_little(out, 4, FORMAT_SIZE);
    buffer_put_little(out, 2, PCM);
    buffer_put_little(out, 2, CHANNELS);
    buffer_put_little(out, 4, SAMPLE_RATE);
    buffer_put_little(out, 4, (uint64_t)SAMPLE_RATE * FRAME_SIZE);
    buffer_put_little(out, 2, FRAME_SIZE);
    buffer_put_little(out, 2, BITS);
    buffer_puts(out, "data");
    buffer_put_little(out, 4, frames * FRAME_SIZE);
}

static bool render(Buffer *out, const Score *score, const atomic_bool *stop, Error *error)
{
    const double seconds = score_ringing_length(score);
    if (seconds * SAMPLE_RATE * FRAME_SIZE > UINT32_MAX - HEADER_SIZE)
        return FAIL(error, "the song is too long for a WAV file");
    Mixer *mixer = mixer_new();
    if (!mixer)
        return FAIL_MEMORY(error);
    Performance performance = {.score = score};
    uint64_t frames = (uint64_t)(seconds * SAMPLE_RATE);
    bool ok = true;
    put_header(out, frames);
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

static bool write_document(const ExportSink *sink, const ExportRequest *request, Error *error)
{
    Score score = {0};
    bool ok = score_build(&score, request->document, error);
    score.repeats = 0;
    ok = ok && render(sink->out, &score, request->stop, error);
    score_free(&score);
    return ok;
}

const Exporter wav_exporter = {"wav",          "a song as sound", "wav",
                               &song_rules,    .is_binary = true, .write_document = write_document,
                               .streams = true};
