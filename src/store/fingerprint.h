/* Tells whether a file still holds what it did, without keeping its bytes. */
#ifndef NBEDIT_STORE_FINGERPRINT_H
#define NBEDIT_STORE_FINGERPRINT_H

#include "base/error.h"

/* Zero is that of a file that does not exist. Run records store these, so the sums never change. */
typedef struct {
    bool exists;
    uint64_t size;
    uint32_t crc;   /* CRC-32 */
    uint32_t adler; /* Adler-32 */
} Fingerprint;

Fingerprint fingerprint_of(Bytes bytes);

/* Goes on with the bytes that follow. */
void fingerprint_add(Fingerprint *fingerprint, Bytes bytes);

bool fingerprint_descriptor(int descriptor, Fingerprint *fingerprint, Error *error);

/* A file that is not there is no error. */
bool fingerprint_file(const char *path, Fingerprint *fingerprint, Error *error);

static inline bool fingerprint_equal(Fingerprint a, Fingerprint b)
{
    return a.exists == b.exists && a.size == b.size && a.crc == b.crc && a.adler == b.adler;
}

#endif
