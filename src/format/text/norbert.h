/* norbert: one line for each leaf, PATH = (TYPE) VALUE. nbedit-formats(5) lists our additions. */
#ifndef NBEDIT_FORMAT_TEXT_NORBERT_H
#define NBEDIT_FORMAT_TEXT_NORBERT_H

#include "format/codec.h"

typedef enum {
    NORBERT_SPECIFIED, /* commas, signed bytes, plain UTF-8 */
    NORBERT_PROGRAM,   /* what the real program prints, though some of it cannot be read back */
    NORBERT_SLASHED,   /* the same, with escapes where the program would lose something */
} NorbertStyle;

/* The root's name, as a path's first part, is the tag's own. */
bool norbert_print(Buffer *out, const Tag *tag, Dialect dialect, NorbertStyle style, Error *error);

/* The same, and `origins` gets the origin of each line's tag, as a uint32_t. */
bool norbert_print_noting(Buffer *out, const Tag *tag, Dialect dialect, NorbertStyle style,
                          Buffer *origins, Error *error);

typedef struct {
    Bytes path;
    Bytes type;
    Bytes value;   /* with its padding */
    bool is_exact; /* spaced as the program spaces it */
} NorbertLine;

bool norbert_split_line(Bytes text, NorbertLine *line);

/* Whether text that is not decoded yet starts like norbert. */
bool norbert_detect(Bytes input);

/* A leaf's origin is the number of its line. A save changes only the lines of what was edited. */
FormatReader norbert_read;
FormatWriter norbert_write;

#endif
