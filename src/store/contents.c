#include "store/contents.h"

#include "store/io.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

enum { STEP_SIZE = 64 << 10 };

static bool produce_file(Buffer *out, const void *path, Error *error)
{
    const int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    ssize_t size = descriptor < 0 ? -1 : 1;
    while (size > 0 && !out->failed && buffer_reserve(out, STEP_SIZE)) {
        size = read(descriptor, out->data + out->size, STEP_SIZE);
        out->size += size > 0 ? (size_t)size : 0;
    }
    const bool ok = size >= 0 || FAIL_SYSTEM(error, path);
    if (descriptor >= 0)
        close(descriptor);
    return ok;
}

Contents contents_of_file(const char *path, uint64_t size)
{
    return (Contents){.produce = produce_file, .context = path, .size = size};
}

typedef struct {
    int descriptor;
    Fingerprint *written;
    int failure; /* an errno */
} Sink;

static bool drain(void *context, Bytes bytes)
{
    Sink *sink = context;
    fingerprint_add(sink->written, bytes);
    if (sink->descriptor >= 0 && !io_write_all(sink->descriptor, bytes))
        sink->failure = errno;
    return sink->failure == 0;
}

bool contents_write(const Contents *contents, int descriptor, Fingerprint *written, Error *error)
{
    Sink sink = {descriptor, written, 0};
    bool ok = true;

    *written = fingerprint_of((Bytes){0});
    if (contents->produce) {
        Buffer out = {.drain = drain, .drain_context = &sink};
        ok = contents->produce(&out, contents->context, error);
        buffer_flush(&out);
        ok = ok && buffer_ok(&out, error);
        buffer_free(&out);
    } else {
        drain(&sink, contents->bytes);
    }
    errno = sink.failure;
    return sink.failure == 0 ? ok : FAIL_SYSTEM(error, "cannot write");
}

bool contents_confirm(const Contents *contents, int descriptor, Fingerprint written, Error *error)
{
    Fingerprint found;
    if (fsync(descriptor) != 0)
        return FAIL_SYSTEM(error, "cannot write");
    const bool is_same = contents->produce ? fingerprint_descriptor(descriptor, &found, error) &&
                                                 fingerprint_equal(found, written)
                                           : io_descriptor_holds(descriptor, contents->bytes);
    return is_same || FAIL(error, "what was written does not read back the same");
}
