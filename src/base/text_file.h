/* Text files as people save them: with a byte order mark, in UTF-16, with CRLF. */
#ifndef NBEDIT_BASE_TEXT_FILE_H
#define NBEDIT_BASE_TEXT_FILE_H

#include "base/buffer.h"

typedef enum {
    UNITS_UTF8,
    UNITS_UTF16_LITTLE,
    UNITS_UTF16_BIG,
    UNITS_UTF32_LITTLE,
    UNITS_UTF32_BIG
} TextUnits;
typedef enum { NEWLINE_LF, NEWLINE_CRLF, NEWLINE_CR } Newline;

/* Zero is plain UTF-8 with LF. */
typedef struct {
    TextUnits units;
    Newline newline;
    bool has_mark;
} TextForm;

/* Whether `input` starts like text in one of those forms. */
bool text_file_detect(Bytes input);

/* Appends `input` as UTF-8 with LF. A legacy code page is refused, with its line, not guessed. */
bool text_file_decode(Buffer *out, Bytes input, TextForm *form, Error *error);

/* The same into an empty buffer, but a mix of LF and CRLF stays, so that encoding gives it back. */
bool text_file_decode_exactly(Buffer *out, Bytes input, TextForm *form, Error *error);

/* Appends UTF-8 `text` in that form. */
void text_file_encode(Buffer *out, Bytes text, TextForm form);

#endif
