/* A song as FLAC, through libsndfile. That brings five more libraries, so it is loaded on demand.
 */
#include "format/export/exporter.h"

#include "audio/recording.h"
#include "song/rules.h"

#ifdef HAVE_SNDFILE
#include <dlfcn.h>
#include <sndfile.h>
#include <stdio.h>

#ifdef __APPLE__
#define LIBRARY "libsndfile.1.dylib"
#else
#define LIBRARY "libsndfile.so.1"
#endif

enum { CHANNELS = 2, STEP_FRAMES = 1024 };

/* The library goes back to fill in the header, so the file is made in memory. */
typedef struct {
    SNDFILE *(*open)(SF_VIRTUAL_IO *io, int mode, SF_INFO *info, void *context);
    sf_count_t (*write)(SNDFILE *file, const short *samples, sf_count_t frames);
    const char *(*explain)(SNDFILE *file);
    int (*close)(SNDFILE *file);
    SNDFILE *file;
    Buffer bytes;
    size_t at;
} Encoder;

static sf_count_t give_size(void *encoder)
{
    return (sf_count_t)((Encoder *)encoder)->bytes.size;
}

static sf_count_t tell(void *encoder)
{
    return (sf_count_t)((Encoder *)encoder)->at;
}

static sf_count_t seek(sf_count_t offset, int whence, void *encoder)
{
    offset += whence == SEEK_CUR ? tell(encoder) : whence == SEEK_END ? give_size(encoder) : 0;
    ((Encoder *)encoder)->at = (size_t)CLAMP(offset, 0, give_size(encoder));
    return tell(encoder);
}

static sf_count_t put(const void *data, sf_count_t count, void *context)
{
    Encoder *encoder = context;
    const size_t end = encoder->at + (size_t)count;

    buffer_repeat(&encoder->bytes, 0, end - MIN(end, encoder->bytes.size));
    if (encoder->bytes.failed || count == 0)
        return 0;
    memcpy(encoder->bytes.data + encoder->at, data, (size_t)count);
    encoder->at = end;
    return count;
}

static bool encode(void *context, Bytes frames)
{
    const Encoder *encoder = context;
    short samples[STEP_FRAMES * CHANNELS];

    while (frames.size > 0) {
        const size_t count = MIN(frames.size / FRAME_SIZE, (size_t)STEP_FRAMES);
        for (size_t i = 0; i < count * CHANNELS; i++)
            samples[i] = (short)sign_extend(load_little(frames.data + 2 * i, 2), 2);
        if (encoder->write(encoder->file, samples, (sf_count_t)count) != (sf_count_t)count)
            return false;
        frames = bytes_from(frames, count * FRAME_SIZE);
    }
    return true;
}

/* ISO C has no cast from an object's address to a function's. */
static bool find_function(void *library, const char *name, void *function)
{
    const void *address = library ? dlsym(library, name) : NULL;
    memcpy(function, (const void *)&address, sizeof address);
    return address != NULL;
}

static bool start(Encoder *encoder, SF_VIRTUAL_IO *io, Error *error)
{
    void *library = dlopen(LIBRARY, RTLD_NOW); /* and it stays */
    SF_INFO form = {.samplerate = SAMPLE_RATE,
                    .channels = CHANNELS,
                    .format = SF_FORMAT_FLAC | SF_FORMAT_PCM_16};

    if (!find_function(library, "sf_open_virtual", (void *)&encoder->open) ||
        !find_function(library, "sf_writef_short", (void *)&encoder->write) ||
        !find_function(library, "sf_strerror", (void *)&encoder->explain) ||
        !find_function(library, "sf_close", (void *)&encoder->close))
        return FAIL(error, "FLAC needs " LIBRARY "; install libsndfile1, or export wav");
    encoder->file = encoder->open(io, SFM_WRITE, &form, encoder);
    return encoder->file || FAIL(error, "cannot write FLAC: %s", encoder->explain(NULL));
}

static bool write_document(const ExportSink *sink, const ExportRequest *request, Error *error)
{
    SF_VIRTUAL_IO io = {give_size, seek, NULL, put, tell};
    Encoder encoder = {0};
    Buffer frames = {.drain = encode, .drain_context = &encoder};
    Recording recording;
    bool ok = recording_start(&recording, request->document, error) &&
              (recording.frames > 0 || FAIL(error, "the song has no sound")) &&
              start(&encoder, &io, error) &&
              recording_render(&recording, &frames, request->stop, error);

    buffer_flush(&frames);
    const bool has_closed = !encoder.file || encoder.close(encoder.file) == 0;
    ok = ok && buffer_ok(&encoder.bytes, error) &&
         ((has_closed && !frames.drain_has_failed) || FAIL(error, "cannot write FLAC")) &&
         buffer_ok(&frames, error);
    if (ok)
        buffer_put_bytes(sink->out, buffer_bytes(&encoder.bytes));
    buffer_free(&encoder.bytes);
    buffer_free(&frames);
    recording_free(&recording);
    return ok;
}
#else
static bool write_document(const ExportSink *sink, const ExportRequest *request, Error *error)
{
    (void)sink, (void)request;
    return FAIL(error, "this nbedit was built without libsndfile; export wav instead");
}
#endif

const Exporter flac_exporter = {"flac",
                                "a song as sound, packed without loss",
                                "flac",
                                &song_rules,
                                .is_binary = true,
                                .write_document = write_document};
