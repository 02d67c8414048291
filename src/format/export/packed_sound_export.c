/* A song as Ogg Vorbis, FLAC or MP3: the samples of its WAV file, packed as they are made. */
#include "format/export/exporter.h"

#include "audio/recording.h"
#include "audio/sound_file.h"
#include "song/rules.h"

static bool write_packed(Codec codec, const ExportSink *sink, const ExportRequest *request,
                         Error *error)
{
    SoundWriter *writer = NULL;
    Recording recording;
    bool ok = recording_start(&recording, request->document, request->kit, error) &&
              (recording.frames > 0 || FAIL(error, "the song has no sound")) &&
              sound_writer_start(&writer, codec, MOST_CHANNELS, recording.frames, sink->out, error);
    Buffer frames = {.drain = sound_writer_take, .drain_context = writer};

    ok = ok && recording_render(&recording, &frames, request->stop, error);
    buffer_flush(&frames);
    const bool is_written = sound_writer_end(writer);
    /* Whoever owns a failed output says why. */
    ok = ok && (sink->out->failed || ((is_written || FAIL(error, "libsndfile cannot write it")) &&
                                      buffer_ok(&frames, error)));
    buffer_free(&frames);
    recording_free(&recording);
    return ok;
}

static bool write_ogg(const ExportSink *sink, const ExportRequest *request, Error *error)
{
    return write_packed(CODEC_VORBIS, sink, request, error);
}

static bool write_flac(const ExportSink *sink, const ExportRequest *request, Error *error)
{
    return write_packed(CODEC_FLAC, sink, request, error);
}

static bool write_mp3(const ExportSink *sink, const ExportRequest *request, Error *error)
{
    return write_packed(CODEC_MP3, sink, request, error);
}

#define AS_SOUND &song_rules, .is_binary = true, .streams = true, .uses_sounds = true

const Exporter ogg_exporter = {"ogg", "a song as sound, in Ogg Vorbis", "ogg", AS_SOUND,
                               .write_document = write_ogg};
const Exporter flac_exporter = {"flac", "a song as sound, packed without loss", "flac", AS_SOUND,
                                .write_document = write_flac};
const Exporter mp3_exporter = {"mp3", "a song as sound, in MP3", "mp3", AS_SOUND,
                               .write_document = write_mp3};
