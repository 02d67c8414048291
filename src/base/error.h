/* Errors as values. A function that can fail returns false and fills in the Error it was given. */
#ifndef NBEDIT_BASE_ERROR_H
#define NBEDIT_BASE_ERROR_H

#include "base/bytes.h"

typedef enum {
    ERROR_INVALID,
    ERROR_MEMORY,
    ERROR_LIMIT,   /* too large or too deep, whatever else it is */
    ERROR_MISSING, /* a path names nothing */
    ERROR_NEEDS_FORCE,
    ERROR_STOPPED, /* by Ctrl-C or a closed pipe */
} ErrorKind;

typedef struct {
    ErrorKind kind;
    size_t offset; /* how far into its input a parser got */
    size_t line;   /* from 1; 0 when the input is not text */
    size_t column;
    char message[1024]; /* may quote a file's text, so escape it before showing it */
} Error;

void error_set(Error *error, ErrorKind kind, const char *format, ...) PRINTF_LIKE(3, 4);
void error_prefix(Error *error, const char *format, ...) PRINTF_LIKE(2, 3);
void error_append(Error *error, const char *format, ...) PRINTF_LIKE(2, 3);

/* Sets "WHAT: " followed by the meaning of errno, which stays as it is. */
void error_set_system(Error *error, const char *what);

/* Names --max-memory, if that is what refused. */
void error_set_memory(Error *error);

/* Records `offset` and its line and column (in characters) within UTF-8 `text`. */
void error_locate(Error *error, Bytes text, size_t offset);

/* Puts the recorded line and column in front of the message. */
void error_prefix_line(Error *error);

/* Each of these is false, so that a failure is one `return`. */
#define FAIL_AS(error, kind, ...) (error_set(error, kind, __VA_ARGS__), false)
#define FAIL(error, ...) FAIL_AS(error, ERROR_INVALID, __VA_ARGS__)
#define FAIL_MEMORY(error) (error_set_memory(error), false)
#define FAIL_SYSTEM(error, what) (error_set_system(error, what), false)
#define FAIL_WITHIN(error, ...) (error_prefix(error, __VA_ARGS__), false)

#endif
