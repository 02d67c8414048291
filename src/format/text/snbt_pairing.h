/* Finds what the children of an edited container were in its source text. */
#ifndef NBEDIT_FORMAT_TEXT_SNBT_PAIRING_H
#define NBEDIT_FORMAT_TEXT_SNBT_PAIRING_H

#include "format/text/snbt_source.h"
#include "model/align.h"

typedef enum {
    SPAN_GONE,
    SPAN_ALIVE, /* a tag still has it as its origin */
    SPAN_GIVEN, /* and has been paired with it */
} SpanFate;

typedef struct {
    SnbtSourceText *source;
    uint8_t *fates; /* of SpanFate, by number */
} Pairer;

typedef struct {
    Tag value;           /* without the wrapper of a mixed list */
    const SnbtSpan *own; /* NULL for what is new; it may lie in another container */
    uint32_t slot;       /* its index among the old children, or UNPAIRED */
} Child;

/* All of it lives in the source's arena. */
typedef struct {
    Child *children;
    uint32_t count;
    const SnbtSpan **old;
    uint32_t old_count;
    bool *is_kept; /* here, for each of the old */
    bool is_reordered;
} Pairing;

bool pairer_start(Pairer *pairer, SnbtSourceText *source, const Tag *root, Error *error);

/* `span` is that of a container of the same type, or NULL. */
bool pairer_pair(Pairer *pairer, const Tag *container, const SnbtSpan *span, Pairing *pairing,
                 Error *error);

bool pairer_has_moved_away(const Pairer *pairer, const SnbtSpan *span);

/* Whether anything inside it is from the source. */
bool pairer_knows_inside(const Pairer *pairer, const Tag *container);

#endif
