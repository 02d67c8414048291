/* What the parts of the full screen share: its state, its tabs, and running commands. */
#ifndef NBEDIT_TUI_SCREEN_H
#define NBEDIT_TUI_SCREEN_H

#include "session/call.h"
#include "tui/term/draw.h"
#include "tui/term/keymap.h"
#include "tui/term/terminal.h"
#include "tui/tree/tree_state.h"

typedef struct Tui Tui;
typedef struct View View;

enum { MOST_VIEWS = 16 };

/* Shows one file, or a folder with its files inside. */
typedef struct {
    OpenFile *file;
    Document *listing;
    const View *view;
    TreeState tree;           /* its cursor is where every view starts from */
    void *states[MOST_VIEWS]; /* see view_state() */
} Tab;

/* What it takes to print a list again. */
typedef struct {
    Buffer command; /* empty if it cannot be run again */
    OpenFile *file;
    const Tag *folder;
} Listing;

/* The last list that a command printed. */
typedef struct {
    Buffer lines;
    Buffer results; /* of Result, one for each line */
    Arena arena;
    size_t chosen;
    uint64_t revisions; /* of all open files, when it was made */
    uint64_t serial;    /* counts the lists */
    Listing source;
    bool are_messages;
} Results;

/* Something that is drawn over the view, and has the keys, until it is closed. */
typedef struct {
    void (*draw)(Tui *tui, void *context);
    void *context;
    const char *bar; /* "key label" pairs with two spaces between them */
    bool takes_status_line;
} Overlay;

struct Tui {
    Session *session;
    Frontend frontend;
    Theme theme;
    KeyTable keymap;
    const View *const *views; /* the tree first; ends with NULL */

    Buffer tabs; /* of Tab * */
    Tab *tab;
    const OpenFile *led_file; /* what the cursor last pointed the session at */
    const Tag *led_folder;

    Area body;
    Arena frame;       /* emptied before each key */
    Arena drawing;     /* stands in for it while drawing */
    int text_cursor_y; /* -1 when no text is being typed */
    int text_cursor_x;
    int value_y; /* where the value under the cursor was drawn, to be edited in place */
    int value_x;

    Buffer out;      /* what commands print */
    Buffer messages; /* what they say */
    Buffer *real_out;
    Buffer *real_messages;
    OutputKind real_output;

    Buffer message; /* shown until the next key */
    Style message_style;
    Results results;
    Listing listed_by; /* of what is in `out` */
    const Overlay *overlay;
    const Overlay *prompt; /* on top of that */

    Clipboard clipboard;
    bool shows_hits;
    Buffer query; /* the last search */

    double recovery_due; /* 0 when nothing waits */
    double last_key;
    double next_lock_check;
    bool is_open_elsewhere; /* another nbedit has the current file open */
};

static inline Tui *tui_of(const Call *call)
{
    return call->session->frontend->context;
}

static inline size_t tabs_count(const Tui *tui)
{
    return BUFFER_COUNT(&tui->tabs, Tab *);
}

static inline Tab *tabs_at(const Tui *tui, size_t index)
{
    return BUFFER_ITEMS(&tui->tabs, Tab *)[index];
}

/* Runs one command, as if it had been typed. The error is the caller's. */
bool screen_run(Tui *tui, Error *error, const char *format, ...) PRINTF_LIKE(3, 4);

/* The same, with `place` as the meaning of @. */
bool screen_run_on(Tui *tui, const Place *place, Error *error, const char *format, ...)
    PRINTF_LIKE(4, 5);

/* Shows a line until the next key. */
void screen_tell(Tui *tui, Style style, const char *text);

/* The same for what commands have said. */
void screen_take_messages(Tui *tui, Style style);

#endif
