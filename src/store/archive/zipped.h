/* A zip file, held in memory. Its entries' names are only ever names, never paths on disk. */
#ifndef NBEDIT_STORE_ARCHIVE_ZIPPED_H
#define NBEDIT_STORE_ARCHIVE_ZIPPED_H

#include "format/bundle.h"

typedef struct Zip Zip;

/*
 * `size_limit` bounds the file, and each entry once inflated. The caller closes `*zip`. In a build
 * without libzip it fails, and says so.
 */
bool zipped_open(const char *path, size_t size_limit, Zip **zip, Error *error);

/* Takes NULL too. */
void zipped_close(Zip *zip);

/* The file as it was read. */
Bytes zipped_bytes(const Zip *zip);

size_t zipped_count(const Zip *zip);

/* It lasts as long as `zip`. */
const char *zipped_name(const Zip *zip, size_t index);

/* Inflated once, and then valid as long as `zip`. Safe to call from several threads. */
bool zipped_read(Zip *zip, const char *name, Bytes *contents, Error *error);

/* Makes the bytes of a zip in which that entry is new or replaced, and the others are copied. */
bool zipped_with_entry(const Zip *zip, const char *name, Bytes contents, Buffer *out, Error *error);

/* Replaces the contents of `out` with a new zip file. */
bool zipped_from_bundle(const Bundle *bundle, Buffer *out, Error *error);

#endif
