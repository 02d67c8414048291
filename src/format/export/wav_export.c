/*
 * A song as a WAV file: 16-bit stereo, one pass without the loop. Its length is known beforehand.
 */
#include "format/export/exporter.h"

#include "audio/recording.h"
#include "song/rules.h"

enum { HEADER_SIZE = 44 };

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

static bool write_document(const ExportSink *sink, const ExportRequest *request, Error *error)
{
    Recording recording;
    bool ok = recording_start(&recording, request->document, request->kit, error) &&
              (recording.frames <= (UINT32_MAX - HEADER_SIZE) / FRAME_SIZE ||
               FAIL(error, "the song is too long for a WAV file"));

    if (ok)
        put_header(sink->out, recording.frames);
    ok = ok && recording_render(&recording, sink->out, request->stop, error);
    recording_free(&recording);
    return ok;
}

const Exporter wav_exporter = {
    "wav",           "a song as sound",   "wav",
    &song_rules,     .is_binary = true,   .write_document = write_document,
    .streams = true, .uses_sounds = true, .reserves_extension = true};
