/*
 * The files that nbedit keeps for itself are uncompressed big-endian NBT, so that any tool can
 * read them. They are written as a stream, since some must be kept when memory is short.
 */
#ifndef NBEDIT_STORE_BACKUP_RECORD_H
#define NBEDIT_STORE_BACKUP_RECORD_H

#include "model/tag.h"
#include "store/fingerprint.h"

/* Starts a root, or a compound inside one. */
void record_begin(Buffer *out, const char *name);
void record_end(Buffer *out);

void record_put_int(Buffer *out, const char *name, uint32_t value);
void record_put_long(Buffer *out, const char *name, uint64_t value);
void record_put_string(Buffer *out, const char *name, const char *text);
void record_put_bytes(Buffer *out, const char *name, Bytes bytes);

/* Writes nothing for a file that does not exist. */
void record_put_fingerprint(Buffer *out, const char *name, Fingerprint fingerprint);

/* NULL unless the field is there, with that type. */
const Tag *record_field(const Tag *record, const char *name, TagType type);

/* A copy with a NUL after it; NULL if the field is not there, or when out of memory. */
const char *record_string(Arena *arena, const Tag *record, const char *name);
Fingerprint record_fingerprint(const Tag *record, const char *name);

/* Fails unless it is a root of that name whose version this release can read. */
bool record_check_version(const Tag *root, const char *name, uint32_t newest, Error *error);

#endif
