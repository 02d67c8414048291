/* Numbers to text and back, the same in every locale. */
#ifndef NBEDIT_BASE_NUMBER_H
#define NBEDIT_BASE_NUMBER_H

#include "base/buffer.h"

typedef enum { PRECISION_SINGLE, PRECISION_DOUBLE } Precision;

typedef enum {
    REAL_JAVA,   /* 1.0E7, NaN, Infinity */
    REAL_PYTHON, /* 1e+16, nan, inf */
} RealNotation;

void number_put_unsigned(Buffer *out, uint64_t value);
void number_put_signed(Buffer *out, int64_t value);

/* Appends the fewest digits that read back as `value` at that precision. */
void number_put_real(Buffer *out, double value, Precision precision, RealNotation notation);

/* Appends a size such as "512 MiB" or "1.5 KiB". */
void number_put_size(Buffer *out, uint64_t size);

/* The same, for use among a printf's arguments. */
typedef struct {
    char text[24];
} SizeText;
SizeText number_size_text(uint64_t size);

/* A decimal integer with an optional sign, and nothing else. */
bool number_parse_integer(Bytes text, int64_t *value);

/* A finite decimal, rounded once to that precision. Underscores are skipped. */
bool number_parse_real(Bytes text, Precision precision, double *value);

#endif
