/* One reading of a database's files, and what they were like at the time. */
#ifndef NBEDIT_STORE_DATABASE_READING_H
#define NBEDIT_STORE_DATABASE_READING_H

#include "format/bedrock/database.h"
#include "store/fingerprint.h"

typedef struct {
    LevelDbSource source;
    void (*release)(void *context); /* of the source's */
} DatabaseFiles;

/* A log file that is yet to be written. */
typedef struct {
    char name[32];
    Buffer bytes;
} NewLog;

typedef struct Reading {
    DatabaseFiles files;
    size_t size_limit;
    LevelDb *db;
    /* A line for CURRENT, the manifest and each live log. Tables never change, so this is all. */
    Buffer state;
    NewLog imagined; /* read as if it were there, unless it has no name */
} Reading;

/* Takes over `files`, even on failure. */
bool reading_open(DatabaseFiles files, size_t size_limit, Reading **reading, Error *error);

/* Takes NULL too. */
void reading_close(Reading *reading);

/* The log that would give each key its value `after`. Free its bytes whatever happens. */
bool reading_make_log(const Reading *reading, const KeyChanges *changes, NewLog *log, Error *error);

/* Reads the files again as if that log had been added. */
bool reading_imagine(Reading *reading, const KeyChanges *changes, Error *error);

/* Sets each `before` to what the database holds. Damage that hides one fails. */
bool reading_look_up(const Reading *reading, KeyChanges *changes, Error *error);

/* Appends the line that a file adds to a state. */
void reading_put_state(Buffer *state, const char *name, Fingerprint fingerprint);

/* For a document, which then closes the reading. */
DatabaseBase reading_as_base(Reading *reading);

/* Like reading_look_up(), for changes whose `before` is what they expected: see digest_merge(). */
bool reading_rebase(const Reading *reading, KeyChanges *changes, Error *error);

#endif
