/* An SNBT text, read with the places of its values and of what lies between them. */
#ifndef NBEDIT_FORMAT_TEXT_SNBT_SOURCE_H
#define NBEDIT_FORMAT_TEXT_SNBT_SOURCE_H

#include "model/snbt.h"

typedef struct {
    Bytes text;
    Arena arena;
    Buffer spans; /* of SnbtSpan */
    Tag root;
    bool is_ftb;
} SnbtSourceText;

/* `text` is borrowed. Free it also after a failure. */
bool snbt_source_read(SnbtSourceText *source, Bytes text, Error *error);
void snbt_source_free(SnbtSourceText *source);

static inline uint32_t snbt_source_count(const SnbtSourceText *source)
{
    return (uint32_t)BUFFER_COUNT(&source->spans, SnbtSpan);
}

/* NULL for 0. */
static inline const SnbtSpan *snbt_source_span(const SnbtSourceText *source, uint32_t number)
{
    return number > 0 && number <= snbt_source_count(source)
               ? &BUFFER_ITEMS(&source->spans, SnbtSpan)[number - 1]
               : NULL;
}

static inline Bytes span_key(const SnbtSourceText *source, const SnbtSpan *span)
{
    return bytes_slice(source->text, span->start, span->key_end);
}

/* With its colon. */
static inline Bytes span_after_key(const SnbtSourceText *source, const SnbtSpan *span)
{
    return bytes_slice(source->text, span->key_end, span->value_start);
}

static inline Bytes span_value(const SnbtSourceText *source, const SnbtSpan *span)
{
    return bytes_slice(source->text, span->value_start, span->end);
}

/* What lies between two values, or between one and a bracket. */
typedef struct {
    Bytes whole;
    Bytes tail;     /* on the line of what comes before; without a line end, up to the comma */
    Bytes comment;  /* the end of `tail`, with the spaces before it */
    Bytes line_end; /* empty if there is none, and then so are the next two */
    Bytes blank_lines;
    Bytes comment_lines; /* from the first comment on */
    Bytes indent;
    bool tail_has_comma;
    bool has_comma;
} Gap;

Gap gap_of(Bytes whole);

/* These are not for the root. */
Gap gap_before(const SnbtSourceText *source, const SnbtSpan *span);
Gap gap_after(const SnbtSourceText *source, const SnbtSpan *span);

/* The blanks that start the line which `text` ends in, and the line end before them. */
Bytes text_last_margin(Bytes text, Bytes *line_end);

static inline bool has_line_end(Bytes text)
{
    return bytes_find(text, bytes_of("\n")) != SIZE_MAX;
}

#endif
