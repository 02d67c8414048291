/* What web pages, chat programs and word processors put into text that is pasted from them. */
#ifndef NBEDIT_BASE_MARKS_H
#define NBEDIT_BASE_MARKS_H

#include "base/text.h"

typedef enum {
    MARK_NONE,
    MARK_SPACE,
    MARK_UNSEEN,
    MARK_COLOUR_CODE,
    MARK_QUOTE,
    MARK_DASH,
    MARK_LOOKALIKE, /* of any other ASCII */
} MarkKind;

typedef struct {
    MarkKind kind;
    size_t size; /* in bytes */
    Character character;
    char meant; /* 0 for nothing */
    const char *name;
} Mark;

/* At the start of UTF-8 `text`. */
Mark mark_at(Bytes text);

static inline bool mark_is_blank(Mark mark)
{
    return mark.kind >= MARK_SPACE && mark.kind <= MARK_COLOUR_CODE;
}

/* Always false. It names the mark, and what to type instead. */
bool mark_refuse(Mark mark, Error *error);

/* Appends `text` with what each mark stands for. */
void marks_put_as_meant(Buffer *out, Bytes text);

/* The first space or unseen mark, or else the first of any kind. Colour codes do not count. */
Mark marks_find(Bytes text);

/* For a word without quotes: refuses a mark where a gap, a quote or a sign would be meant. */
bool marks_check_word(Bytes word, Error *error);

#endif
