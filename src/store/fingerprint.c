#include "store/fingerprint.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

#if HAVE_LIBDEFLATE
#include <libdeflate.h>
#else
#include <zlib.h>
#endif

void fingerprint_add(Fingerprint *fingerprint, Bytes bytes)
{
    if (bytes.size == 0)
        return;
    fingerprint->size += bytes.size;
#if HAVE_LIBDEFLATE
    fingerprint->crc = libdeflate_crc32(fingerprint->crc, bytes.data, bytes.size);
    fingerprint->adler = libdeflate_adler32(fingerprint->adler, bytes.data, bytes.size);
#else
    fingerprint->crc = (uint32_t)crc32_z(fingerprint->crc, bytes.data, bytes.size);
    fingerprint->adler = (uint32_t)adler32_z(fingerprint->adler, bytes.data, bytes.size);
#endif
}

Fingerprint fingerprint_of(Bytes bytes)
{
    Fingerprint fingerprint = {.exists = true, .adler = 1};
    fingerprint_add(&fingerprint, bytes);
    return fingerprint;
}

bool fingerprint_descriptor(int descriptor, Fingerprint *fingerprint, Error *error)
{
    uint8_t block[64 << 10];
    *fingerprint = fingerprint_of((Bytes){0});
    for (;;) {
        const ssize_t size = pread(descriptor, block, sizeof block, (off_t)fingerprint->size);
        if (size <= 0)
            return size == 0 || FAIL_SYSTEM(error, "cannot read");
        fingerprint_add(fingerprint, (Bytes){block, (size_t)size});
    }
}

bool fingerprint_file(const char *path, Fingerprint *fingerprint, Error *error)
{
    const int descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    *fingerprint = (Fingerprint){0};
    if (descriptor < 0)
        return errno == ENOENT || FAIL_SYSTEM(error, "cannot read");
    const bool ok = fingerprint_descriptor(descriptor, fingerprint, error);
    close(descriptor);
    return ok;
}
