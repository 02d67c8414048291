/* What is to go into a file: bytes in memory, or a stream that never has to be held whole. */
#ifndef NBEDIT_STORE_CONTENTS_H
#define NBEDIT_STORE_CONTENTS_H

#include "base/buffer.h"
#include "store/fingerprint.h"

/* Appends it all to `out`, which drains. It may be run again, and must give the same bytes. */
typedef bool Producer(Buffer *out, const void *context, Error *error);

typedef struct {
    Bytes bytes;       /* when there is no producer */
    Producer *produce; /* may be NULL */
    const void *context;
    uint64_t size; /* of a stream, or 0 if that is not known */
} Contents;

/* Borrows `path`. */
Contents contents_of_file(const char *path, uint64_t size);

static inline uint64_t contents_size(const Contents *contents)
{
    return contents->produce ? contents->size : contents->bytes.size;
}

/* With a descriptor of -1 it only works out the fingerprint. */
bool contents_write(const Contents *contents, int descriptor, Fingerprint *written, Error *error);

/* Syncs what has been written, and reads it back. */
bool contents_confirm(const Contents *contents, int descriptor, Fingerprint written, Error *error);

#endif
