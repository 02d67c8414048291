#include "base/error.h"

#include "base/memory.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>

void error_set(Error *error, ErrorKind kind, const char *format, ...)
{
    Error fresh = {.kind = kind}; /* an argument may be the old message */
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(fresh.message, sizeof fresh.message, format, arguments);
    va_end(arguments);
    *error = fresh;
}

void error_prefix(Error *error, const char *format, ...)
{
    const Error cause = *error;
    va_list arguments;
    va_start(arguments, format);
    /* Half the room at most, so that a long path cannot push the cause out. */
    vsnprintf(error->message, sizeof error->message / 2, format, arguments);
    va_end(arguments);
    error_append(error, ": %s", cause.message);
}

void error_append(Error *error, const char *format, ...)
{
    const size_t used = strlen(error->message);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->message + used, sizeof error->message - used, format, arguments);
    va_end(arguments);
}

void error_set_system(Error *error, const char *what)
{
    const int code = errno;
    error_set(error, code == ENOMEM ? ERROR_MEMORY : ERROR_INVALID, "%s: %s", what, strerror(code));
    errno = code;
}

void error_set_memory(Error *error)
{
    const size_t limit = memory_limit_reached();
    const bool is_small = limit < 1 << 20;
    if (limit == 0)
        error_set(error, ERROR_MEMORY, "out of memory");
    else
        error_set(error, ERROR_MEMORY,
                  "needs more than %zu %s of memory; --max-memory raises the limit",
                  limit >> (is_small ? 10 : 20), is_small ? "KiB" : "MiB");
}

void error_locate(Error *error, Bytes text, size_t offset)
{
    error->offset = offset;
    error->line = 1;
    error->column = 1;
    for (size_t i = 0; i < offset && i < text.size; i++) {
        if (text.data[i] == '\n') {
            error->line++;
            error->column = 1;
        } else if ((text.data[i] & 0xc0) != 0x80) {
            error->column++;
        }
    }
}

void error_prefix_line(Error *error)
{
    if (error->line > 0)
        error_prefix(error, "line %zu, column %zu", error->line, error->column);
}
