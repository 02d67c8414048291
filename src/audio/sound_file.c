#include "audio/sound_file.h"

#ifdef HAVE_SNDFILE

#include "base/library.h"

#include <math.h>
#include <sndfile.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    STEP_SAMPLES = 2048,
    LOWEST_RATE = 1000,
    HIGHEST_RATE = 384000,
    LONGEST_SECONDS = 600,
    /* From libsndfile 1.1, whose header may not be the one here. */
    FORMAT_MPEG_LAYER_3 = 0x230000 | 0x0082,
    SET_BITRATE_MODE = 0x1305,
    FLAC_LENGTH_START = 21, /* its 36 bits end with the four bytes after this one */
};

/* clang-format off */
#define SNDFILE_FUNCTIONS(EACH) \
    EACH(sf_, open_virtual) EACH(sf_, close) EACH(sf_, command) EACH(sf_, strerror) \
    EACH(sf_, readf_float) EACH(sf_, writef_float) EACH(sf_, writef_short)
/* clang-format on */

static LIBRARY_TABLE(SNDFILE_FUNCTIONS) sndfile;
DEFINE_LIBRARY_LOADER(load_sndfile, sndfile, SNDFILE_FUNCTIONS, "libsndfile.so.1",
                      "libsndfile.1.dylib")

/* What the library takes for a file. */
typedef struct {
    Bytes input;
    Buffer *out;
    sf_count_t size;
    sf_count_t at;
    uint64_t flac_frames;
} Stream;

struct SoundWriter {
    Stream stream;
    SNDFILE *file;
    unsigned channels;
    bool has_failed;
};

static sf_count_t give_size(void *stream)
{
    return ((Stream *)stream)->size;
}

static sf_count_t tell(void *stream)
{
    return ((Stream *)stream)->at;
}

static sf_count_t seek(sf_count_t offset, int whence, void *stream)
{
    const sf_count_t size = give_size(stream);
    offset = CLAMP(offset, -size, size) + (whence == SEEK_CUR   ? tell(stream)
                                           : whence == SEEK_END ? size
                                                                : 0);
    ((Stream *)stream)->at = CLAMP(offset, 0, size);
    return tell(stream);
}

static sf_count_t take(void *data, sf_count_t count, void *context)
{
    Stream *stream = context;

    count = stream->out ? 0 : CLAMP(count, 0, stream->size - stream->at);
    if (count > 0)
        memcpy(data, stream->input.data + stream->at, (size_t)count);
    stream->at += count;
    return count;
}

/*
 * What has been passed on cannot be filled in afterwards, so FLAC gets its length as that goes by.
 */
static sf_count_t put(const void *data, sf_count_t count, void *context)
{
    Stream *stream = context;
    Bytes rest =
        bytes_from((Bytes){data, (size_t)count}, (size_t)MIN(count, stream->size - stream->at));

    for (; stream->flac_frames > 0 && rest.size > 0 && stream->size <= FLAC_LENGTH_START + 4;
         stream->size++) {
        const sf_count_t later = FLAC_LENGTH_START + 4 - stream->size;
        buffer_put(stream->out,
                   rest.data[0] |
                       (later <= 4 ? (int)(stream->flac_frames >> (8 * later) & 0xff) : 0));
        rest = bytes_from(rest, 1);
    }
    buffer_put_bytes(stream->out, rest);
    stream->size += (sf_count_t)rest.size;
    stream->at += count;
    return stream->out->failed ? 0 : count;
}

/* The library keeps the reason for a failure in one place for all threads. */
static SNDFILE *open_stream(Stream *stream, SF_INFO *form, Error *error)
{
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    static SF_VIRTUAL_IO io = {give_size, seek, take, put, tell};

    if (!load_sndfile()) {
        error_set(error, ERROR_INVALID,
                  "sound files other than exported WAV need libsndfile; install libsndfile1");
        return NULL;
    }
    pthread_mutex_lock(&lock);
    SNDFILE *file = sndfile.open_virtual(&io, stream->out ? SFM_WRITE : SFM_READ, form, stream);
    if (!file)
        error_set(error, ERROR_INVALID, "libsndfile cannot %s it: %s",
                  stream->out ? "write" : "read", sndfile.strerror(NULL));
    pthread_mutex_unlock(&lock);
    return file;
}

/* The stated length is not trusted. */
static bool read_channels(SNDFILE *file, const SF_INFO *form, Buffer channels[MOST_CHANNELS],
                          Error *error)
{
    float samples[STEP_SAMPLES];
    sf_count_t total = 0;

    if (form->samplerate < LOWEST_RATE || form->samplerate > HIGHEST_RATE ||
        form->channels > STEP_SAMPLES)
        return FAIL(error, "its sample rate or its channels are not those of a sound");
    for (sf_count_t count = 0;
         (count = sndfile.readf_float(file, samples, STEP_SAMPLES / form->channels)) > 0;) {
        for (sf_count_t i = 0; i < count * form->channels; i++) {
            const float sample = isfinite(samples[i]) ? samples[i] : 0;
            if (i % form->channels < MOST_CHANNELS)
                BUFFER_PUSH(&channels[i % form->channels], sample);
        }
        total += count;
        if (total > (sf_count_t)LONGEST_SECONDS * form->samplerate)
            return FAIL(error, "it is longer than %d minutes", LONGEST_SECONDS / 60);
    }
    return (total > 0 || FAIL(error, "it holds no sound")) && buffer_ok(&channels[1], error);
}

bool sound_file_read(Bytes file, Sample *sample, Error *error)
{
    Stream stream = {file, .size = (sf_count_t)file.size};
    SF_INFO form = {0};
    SNDFILE *opened = open_stream(&stream, &form, error);
    Buffer channels[MOST_CHANNELS] = {{0}};
    bool ok = opened && read_channels(opened, &form, channels, error);

    if (opened)
        sndfile.close(opened);
    const size_t frames = BUFFER_COUNT(&channels[0], float);
    buffer_put_bytes(&channels[0], buffer_bytes(&channels[1]));
    buffer_free(&channels[1]);
    ok = ok && buffer_ok(&channels[0], error);
    if (ok)
        *sample = (Sample){channels[0], frames, (unsigned)MIN(form.channels, MOST_CHANNELS),
                           (unsigned)form.samplerate};
    else
        buffer_free(&channels[0]);
    return ok;
}

static bool start_at_rate(SoundWriter *writer, Codec codec, unsigned rate, Error *error)
{
    static const int formats[] = {[CODEC_FLAC] = SF_FORMAT_FLAC | SF_FORMAT_PCM_16,
                                  [CODEC_VORBIS] = SF_FORMAT_OGG | SF_FORMAT_VORBIS,
                                  [CODEC_MP3] = FORMAT_MPEG_LAYER_3};
    SF_INFO form = {
        .samplerate = (int)rate, .channels = (int)writer->channels, .format = formats[codec]};
    int constant_rate = 0; /* by which players tell an MP3's length, with no header to say it */
    double compression = 0.45;

    writer->file = open_stream(&writer->stream, &form, error);
    if (writer->file && codec == CODEC_MP3) {
        sndfile.command(writer->file, SET_BITRATE_MODE, &constant_rate, sizeof constant_rate);
        sndfile.command(writer->file, SFC_SET_COMPRESSION_LEVEL, &compression, sizeof compression);
    }
    return writer->file != NULL;
}

bool sound_writer_start(SoundWriter **writer, Codec codec, unsigned channels, uint64_t frames,
                        Buffer *out, Error *error)
{
    *writer = malloc(sizeof **writer);
    if (!*writer)
        return FAIL_MEMORY(error);
    **writer = (SoundWriter){
        {.out = out, .flac_frames = codec == CODEC_FLAC && frames >> 36 == 0 ? frames : 0},
        .channels = channels};
    return start_at_rate(*writer, codec, SAMPLE_RATE, error);
}

bool sound_writer_take(void *context, Bytes frames)
{
    SoundWriter *writer = context;
    short samples[STEP_SAMPLES];

    while (frames.size > 0 && !writer->has_failed) {
        const size_t count = MIN(frames.size / sizeof *samples, (size_t)STEP_SAMPLES);
        const sf_count_t whole = (sf_count_t)(count / writer->channels);
        for (size_t i = 0; i < count; i++)
            samples[i] = (short)sign_extend(load_little(frames.data + 2 * i, 2), 2);
        writer->has_failed = sndfile.writef_short(writer->file, samples, whole) != whole ||
                             writer->stream.out->failed;
        frames = bytes_from(frames, count * sizeof *samples);
    }
    return !writer->has_failed;
}

bool sound_writer_end(SoundWriter *writer)
{
    const bool ok =
        !writer || ((!writer->file || sndfile.close(writer->file) == 0) && !writer->has_failed);
    free(writer);
    return ok;
}

bool sound_file_put_for_game(Buffer *out, const Sample *sample, Error *error)
{
    const float *first = BUFFER_ITEMS(&sample->data, float);
    const float *last = first + (sample->channels - 1) * sample->frames;
    SoundWriter writer = {{.out = out}, .channels = 1};
    float mixed[STEP_SAMPLES];

    if (!start_at_rate(&writer, CODEC_VORBIS, sample->rate, error))
        return false;
    for (size_t at = 0; at < sample->frames; at += STEP_SAMPLES) {
        const size_t count = MIN(sample->frames - at, (size_t)STEP_SAMPLES);
        for (size_t i = 0; i < count; i++)
            mixed[i] = (first[at + i] + last[at + i]) / 2;
        writer.has_failed |=
            sndfile.writef_float(writer.file, mixed, (sf_count_t)count) != (sf_count_t)count;
    }
    writer.has_failed |= sndfile.close(writer.file) != 0;
    return buffer_ok(out, error) &&
           (!writer.has_failed || FAIL(error, "libsndfile cannot write it"));
}

#else

static bool refuse(Error *error)
{
    return FAIL(
        error,
        "sound files other than exported WAV need libsndfile, which this nbedit was built without");
}

bool sound_file_read(Bytes file, Sample *sample, Error *error)
{
    (void)file, (void)sample;
    return refuse(error);
}

bool sound_writer_start(SoundWriter **writer, Codec codec, unsigned channels, uint64_t frames,
                        Buffer *out, Error *error)
{
    (void)codec, (void)channels, (void)frames, (void)out;
    *writer = NULL;
    return refuse(error);
}

/* As no writer can be had, these are never reached with one. */
bool sound_writer_take(void *writer, Bytes frames)
{
    (void)writer, (void)frames;
    return false;
}

bool sound_writer_end(SoundWriter *writer)
{
    return !writer;
}

bool sound_file_put_for_game(Buffer *out, const Sample *sample, Error *error)
{
    (void)out, (void)sample;
    return refuse(error);
}

#endif
