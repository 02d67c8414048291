/*
 * Keeps bytes out of memory, so that an edit can hold a whole world's regions open. They go to a
 * nameless file of our own, which is mapped: the world's file could change under a mapping.
 */
#ifndef NBEDIT_STORE_PARK_H
#define NBEDIT_STORE_PARK_H

#include "base/buffer.h"

/* Do this before anything points into them. If the disk has no room, they stay in memory. */
void park_bytes(Buffer *bytes);

/* The same straight from a file of at most `limit` bytes. If this is false, read it as usual. */
bool park_file(const char *path, size_t limit, Buffer *bytes);

/* Gives back the pages that reading has brought in. Other buffers are left alone. */
void park_rest(const Buffer *bytes);

#endif
