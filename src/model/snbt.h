/*
 * SNBT, the game's text for values.
 *
 * One addition covers what SNBT cannot carry: TYPE(VALUE) makes a value of any type, as in
 * ushort(5), ip("::1"), float("NaN:0xffc00000") and, for an empty list, list(compound).
 */
#ifndef NBEDIT_MODEL_SNBT_H
#define NBEDIT_MODEL_SNBT_H

#include "model/tag.h"

typedef enum {
    SNBT_TYPED,  /* by a person: a malformed number is an error */
    SNBT_DRAFT,  /* the same, and numbers without a suffix are loose: see value_settle() */
    SNBT_FILTER, /* the same, those may be as large as a long, and a range is a loose string */
    SNBT_FILE,   /* may be old or FTB's: a malformed number is a string, commas are optional */
} SnbtSource;

typedef struct {
    Arena *arena;
    Dialect dialect;
    SnbtSource source;
    Bytes text;
    size_t at;

    /* What reading came across. */
    bool saw_comment;
    bool saw_ftb;
    size_t first_old_number; /* offset + 1 of a token such as 300b that was taken as a string */
} SnbtReader;

/*
 * Reads one value at `reader->at` and moves past it. Numbers without a suffix take their types
 * from `like`, which may be NULL. Errors hold the line and column.
 */
bool snbt_read(SnbtReader *reader, const Tag *like, Tag *value, Error *error);

/* The same, but nothing else may follow. */
bool snbt_read_all(SnbtReader *reader, const Tag *like, Tag *value, Error *error);

/* The same for a file, which may start with "name:". */
bool snbt_read_root(SnbtReader *reader, Tag *root, Error *error);

typedef enum {
    SNBT_FOR_GAME, /* additions only where a value would otherwise change */
    SNBT_FOR_FILE, /* also true and false where they were written so */
    SNBT_EXACT,    /* also empty lists' types and strings in unusual forms */
    SNBT_BARE,     /* no quotes and no suffixes, so it cannot be read back */
} SnbtFidelity;

typedef enum {
    SNBT_COMPACT,
    SNBT_PRETTY,
    SNBT_FTB,     /* tabs, no commas */
    SNBT_OLD_FTB, /* tabs, commas, and lists that hug their compounds */
} SnbtLayout;

typedef struct {
    Dialect dialect;
    SnbtLayout layout;
    uint8_t indent; /* spaces; 0 for a tab */
    SnbtFidelity fidelity;
    size_t limit; /* for previews: stop once `out` is this long; 0 for never */
} SnbtStyle;

enum { SNBT_USUAL_INDENT = 4 };

/* The text is UTF-8 without control characters, apart from the layout's own. */
void snbt_write(Buffer *out, const Tag *tag, const SnbtStyle *style);
void snbt_write_key(Buffer *out, Bytes key, const SnbtStyle *style);

/* One line, as `get` prints it. */
void snbt_write_compact(Buffer *out, const Tag *tag, Dialect dialect);

static inline bool snbt_is_bare(int c)
{
    return is_letter(c) || is_digit(c) || c == '_' || c == '.' || c == '+' || c == '-';
}

#endif
