/* What the parts of the full screen share: tabs, views, and running commands. */
#ifndef NBEDIT_TUI_SCREEN_H
#define NBEDIT_TUI_SCREEN_H

#include "session/call.h"
#include "tui/song/song_state.h"
#include "tui/term/draw.h"
#include "tui/term/keymap.h"
#include "tui/term/terminal.h"
#include "tui/tree/tree_state.h"
#include "tui/tui.h"

typedef enum {
    MOVE_UP,
    MOVE_DOWN,
    MOVE_LEFT,
    MOVE_RIGHT,
    MOVE_PAGE_UP,
    MOVE_PAGE_DOWN,
    MOVE_FIRST,
    MOVE_LAST
} Motion;

/* An entry of the key bar. Its key is whichever runs the command now. */
typedef struct {
    const char *command;
    const char *label;
} BarItem;

/* Commands that mean something in more than one view. */
typedef enum {
    VERB_ACTIVATE,
    VERB_CANCEL,
    VERB_TOGGLE,
    VERB_JUMP,
    VERB_SEARCH,
    VERB_INSERT,
    VERB_PASTE,
    VERB_ZOOM,
    VERB_COUNT
} Verb;

/* One way to show a document. Anything after `describe` may be NULL. */
typedef struct {
    const KeyMode *(*modes)(Tui *tui);
    const BarItem *(*bar)(Tui *tui); /* ends with NULL */
    void (*draw)(Tui *tui, Area area);
    void (*move)(Tui *tui, Motion motion);
    void (*describe)(Tui *tui, Pen *status);

    /* True for a click on the cursor itself, which acts like Enter. */
    bool (*click)(Tui *tui, int y, int x);

    /* What @ means, where that is not the tree's cursor. */
    bool (*add_cursor)(Tui *tui, Matches *matches, Error *error);
    bool (*verbs[VERB_COUNT])(Tui *tui, Call *call);
} View;

extern const View tree_view, array_view, picture_view, chunk_view, grid_view, roll_view;

/* Shows one file, or a folder with its files inside. */
typedef struct {
    OpenFile *file;
    Document *listing;
    const View *view;
    TreeState tree;
    TableState table;
    SongState song;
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
    size_t chosen;
    uint64_t revisions; /* of all open files, when it was made */
    Listing source;
} Results;

typedef struct Prompt Prompt;

/* Something that covers the view, and has the keys, until it is closed. */
typedef struct {
    void (*draw)(Tui *tui, void *context);
    void *context;
    const char *bar; /* "key label" pairs parted by two spaces */
} Overlay;

struct Tui {
    Session *session;
    Frontend frontend;
    Theme theme;
    KeyTable keymap;

    Buffer tabs; /* of Tab * */
    Tab *tab;
    const OpenFile *led_file; /* what the cursor last pointed the session at */
    const Tag *led_folder;
    Area body;
    Arena frame;       /* emptied before each key */
    Arena drawing;     /* stands in for it while drawing */
    int text_cursor_y; /* -1 when no text is being typed */
    int text_cursor_x;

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
    Prompt *prompt;
    bool means_one_cell;  /* for this command, with no selection, take the cell under the cursor */
    const Row *means_row; /* for this command, @ is this row */
    Clipboard clipboard;
    bool shows_hits;
    Buffer query; /* the last search */

    double recovery_due; /* 0 when nothing waits */
    double last_key;
    double next_look_around;
    bool has_company; /* another nbedit has the current file open */
};

static inline Tui *tui_of(const Call *call)
{
    return call->session->frontend->context;
}

/* Works out `body` from the terminal's size. */
void screen_lay_out(Tui *tui);

/* Touches only the status line, as other threads are at work on the documents. */
void screen_draw_progress(Tui *tui, size_t done, size_t count);

/* Draws everything. Curses sends only what differs. */
void screen_draw(Tui *tui);

/* Draws, and waits for input. Timers run meanwhile, and it draws again when they need it to. */
Input screen_read(Tui *tui);

/* Runs one command, as if it had been typed. The error is the caller's. */
bool screen_run(Tui *tui, Error *error, const char *format, ...) PRINTF_LIKE(3, 4);

/* Shows a line until the next key. */
void screen_tell(Tui *tui, Style style, const char *text);

/* The `cancel` of the views that are opened from the tree. */
bool screen_back_to_tree(Tui *tui, Call *call);

/* Weighs the region, and puts the map's cursor on the tree's chunk. */
bool chunk_view_enter(Tui *tui, Call *call);

/* The binding for a click on the key bar at that column, or NULL. */
const Binding *screen_bar_binding(Tui *tui, int x);

/* The tab whose name is at that column of the title, or NULL. */
Tab *screen_tab_at(Tui *tui, int x);

extern const Command screen_commands[], saving_commands[], setting_commands[], tree_commands[],
    tree_edit_commands[], clipboard_commands[], table_commands[], chunk_commands[], song_commands[],
    song_form_commands[];

#endif
