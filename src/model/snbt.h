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
    SNBT_TYPED,      /* by a person: a malformed number is an error */
    SNBT_DRAFT,      /* the same, and numbers without a suffix are loose: see value_settle() */
    SNBT_FILE,       /* may be old or FTB's: a malformed number is a string, commas are optional */
    SNBT_FILE_DRAFT, /* a part of one, with loose numbers */
    SNBT_FILTER,     /* loose numbers may be as large as a long, and a range is a loose string */
    /*
     * Not fit for a document: a number is a loose string, null is TAG_END, lists are not wrapped.
     */
    SNBT_JSON,
} SnbtSource;

/* Where a value stands in its text. They are numbered from 1, each before those inside it. */
typedef struct {
    Tag value;
    uint32_t parent;    /* 0 for the root */
    uint32_t last;      /* the last that is inside it, or itself */
    uint32_t gap_start; /* the end of the one before, or its parent's body */
    uint32_t start;     /* of its key or index, or else its value */
    uint32_t key_end;   /* the same as `start` if it has none */
    uint32_t value_start;
    uint32_t body; /* after its bracket and an array's letter; 0 if it has no bracket */
    uint32_t end;
} SnbtSpan;

typedef struct {
    Arena *arena;
    Dialect dialect;
    SnbtSource source;
    Bytes text;
    size_t at;
    bool numbers_tags; /* for snbt_read_root(): a tag's origin is the number of its span */
    Buffer *spans;     /* of SnbtSpan, if those are wanted too; `text` is then under 4 GiB */

    /* What reading came across. */
    uint32_t span_count;
    bool saw_comment;
    bool saw_ftb;
    bool depends_on_ftb;     /* a word was read in a way that FTB would not read it */
    size_t first_old_number; /* offset + 1 of a token such as 300b that was taken as a string */
    size_t first_mark;       /* offset + 1 of a mark that was passed over: see base/marks.h */
} SnbtReader;

/*
 * Reads one value at `reader->at` and moves past it. Numbers without a suffix take their types
 * from `like`, which may be NULL. Errors hold the line and column.
 */
bool snbt_read(SnbtReader *reader, const Tag *like, Tag *value, Error *error);

/* The same, but nothing else may follow, and the game's lead-in may come first. */
bool snbt_read_all(SnbtReader *reader, const Tag *like, Tag *value, Error *error);

/* The same for a file, which may start with "name:". */
bool snbt_read_root(SnbtReader *reader, Tag *root, Error *error);

/* Of "Alex has the following entity data:" and the like at the start of `text`; 0 for none. */
size_t snbt_lead_in_size(Bytes text);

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

    /* To fit in among other text. */
    Bytes line_start; /* a line's end, and the next one's margin; empty for a plain newline */
    bool is_one_line;
    bool pads_braces; /* on one line */
    char quote;       /* 0 for the layout's own */
    char key_quote;   /* 0 for none where none is needed */
} SnbtStyle;

enum { SNBT_USUAL_INDENT = 4 };

/* The text is UTF-8. Apart from the layout's own, only FTB's layouts hold control characters. */
void snbt_write(Buffer *out, const Tag *tag, const SnbtStyle *style);
void snbt_write_key(Buffer *out, Bytes key, const SnbtStyle *style);

/* One line, as `get` prints it. */
void snbt_write_compact(Buffer *out, const Tag *tag, Dialect dialect);

static inline bool snbt_starts_comment(Bytes text)
{
    return bytes_at(text, 0) == '#' || bytes_start_with(text, "//");
}

static inline bool snbt_is_bare(int c)
{
    return is_letter(c) || is_digit(c) || c == '_' || c == '.' || c == '+' || c == '-';
}

#endif
