/* Reads backslash escapes: the reverse of text_put_escape() and text_put_quoted(). */
#ifndef NBEDIT_BASE_ESCAPE_H
#define NBEDIT_BASE_ESCAPE_H

#include "base/text.h"

typedef enum {
    ESCAPES_SNBT,   /* an unknown escape is an error */
    ESCAPES_JSON,   /* also \/ */
    ESCAPES_PYTHON, /* also octal, \a and \v; an unknown escape stays as it is */
} EscapeRules;

/*
 * Appends UTF-8 `text` in `encoding` with its escapes resolved. \N{BYTE hh}, and in SNBT \Bhh, is
 * one raw byte in any encoding. On failure the error's offset is that of the escape in `text`.
 */
bool escape_resolve(Buffer *out, Bytes text, EscapeRules rules, TextEncoding encoding,
                    Error *error);

/* The offset of the quote that closes the one at `start`, or SIZE_MAX. */
size_t escape_find_closing_quote(Bytes text, size_t start);

/* Whether all of `text` is one quoted string. */
static inline bool escape_is_quoted(Bytes text)
{
    return is_one_of(bytes_at(text, 0), "\"'") &&
           escape_find_closing_quote(text, 0) == text.size - 1;
}

#endif
