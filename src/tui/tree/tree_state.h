/* What a tab remembers of its tree. Folds and marks are in the tags themselves. */
#ifndef NBEDIT_TUI_TREE_TREE_STATE_H
#define NBEDIT_TUI_TREE_TREE_STATE_H

#include "store/file.h"

/* One row: see tui/tree/row.h. It lives in the frame arena, until the next key or edit. */
typedef struct Row Row;
struct Row {
    const Row *parent;
    Place place;      /* in `file`, or else in the folder's listing */
    OpenFile *file;   /* NULL for a folder, and for a file that has not been opened */
    const Tag *entry; /* in the listing, for a folder and for a file's own row */
    uint32_t index;   /* within the parent */
    uint32_t depth;
};

/* A tag's children in the order in which they are shown: by name, or by size. */
typedef struct {
    const Tag *children;
    uint32_t count;
    const uint32_t *order; /* position to index */
    const uint32_t *rank;  /* index to position */
    const uint64_t *sizes; /* by index; NULL in the order of names */
} SortedKeys;

enum { REMEMBERED_ORDERS = 128 };

typedef struct {
    Row root;
    Buffer cursor; /* of uint32_t: indices from the tab's root, through a file into its tags */
    Buffer top;    /* the same for the first row on screen */
    int wanted_y;  /* for the cursor, if it is no longer among the rows on screen */
    int cursor_y;
    uint32_t hidden_depth; /* levels of indent that are scrolled off to the left */
    uint32_t marks;
    bool is_filtered;
    bool is_sorted;
    bool shows_sizes;

    SortedKeys orders[REMEMBERED_ORDERS];
    size_t order_count;
    Arena order_memory;
} TreeState;

/* Copied tags, which can be pasted into any file. */
typedef struct {
    Arena arena;
    Buffer tags; /* of Tag; those from a list have no names */
    TextEncoding text;
    const DocumentRules *parts_of; /* if they are parts of a container, its kind; else NULL */
} Clipboard;

#endif
