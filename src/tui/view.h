/* One way to show a document, and going from one to another. tui/views.c has the table of them. */
#ifndef NBEDIT_TUI_VIEW_H
#define NBEDIT_TUI_VIEW_H

#include "tui/tree/row.h"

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
    VERB_SIZES,
    VERB_COUNT
} Verb;

/*
 * A view's private state, of which each tab has its own. It starts as zeros. Views may share one.
 */
typedef struct {
    size_t size;
    /* Each may be NULL. */
    void (*start)(Tui *tui, void *state); /* when the tab gets a document */
    void (*forget)(void *state);          /* when any file is closed or read again */
    void (*end)(void *state);
} ViewMemory;

typedef enum {
    OPENS_WITH_TAB,    /* a view of the whole document */
    OPENS_AT_ONCE,     /* the same, which a tab of its own starts on */
    OPENS_WITH_FOLDER, /* a view of a whole folder, which its tab starts on */
    OPENS_WITH_ENTER,  /* a view of the tag under the tree's cursor */
} ViewOpening;

typedef enum { EVENT_EDIT, EVENT_UNDO, EVENT_GOING } ViewEvent;

typedef enum {
    FOLLOW_IN_TREE, /* the tree is shown, with its cursor at the place */
    FOLLOW_BEHIND,  /* the view stays, and the tree's cursor goes there */
    FOLLOW_DONE,    /* the view has seen to it */
} Following;

struct View {
    ViewOpening opening;
    /* Whether it can be shown with the tree's cursor on that row. Once it cannot, the tree is. */
    bool (*accepts)(const Tui *tui, const Row *row);
    const KeyMode *(*modes)(Tui *tui);
    const BarItem *(*bar)(Tui *tui); /* ends with NULL */
    void (*draw)(Tui *tui, Area area);
    void (*move)(Tui *tui, Motion motion);
    void (*describe)(Tui *tui, Pen *status);

    /* All that follows may be NULL. */
    const ViewMemory *memory;
    /* Once it is the tab's view. If this fails, the tree is shown. */
    bool (*enter)(Tui *tui, const View *from, Error *error);
    void (*leave)(Tui *tui, const View *next);
    /* A command to run before the next key is read, or NULL. */
    const char *(*opening_command)(Tui *tui);
    /* Something has happened at that place of the current file. */
    Following (*follow)(Tui *tui, ViewEvent event, Trail trail);
    /* Goes to a result, if it can. */
    bool (*show_location)(Tui *tui, const Location *location);
    /*
     * The same for a result that is a block. Such a result brings up the first view that has this.
     */
    bool (*show_block)(Tui *tui, const Location *location); /* false if it lies elsewhere */
    bool spans_files; /* it stays when an undo is in another file */
    /*
     * While no key waits: does a few milliseconds of what it has yet to do. False if that was
     * nothing.
     */
    bool (*work)(Tui *tui);
    /* Appends to the title bar, for as long as it accepts the cursor, shown or not. */
    void (*put_facts)(Tui *tui, Buffer *out);

    /* True for a click on the cursor itself, which acts like Enter. */
    bool (*click)(Tui *tui, int y, int x);
    void (*drag)(Tui *tui, Input input);
    void (*scroll)(Tui *tui, Input input); /* without it the wheel moves the cursor */
    /* Takes text that was pasted into the terminal, for the `paste` that follows. */
    bool (*take_text)(Tui *tui, Bytes text, Error *error);
    /* Sets it, if the cursor is on a dimension. */
    void (*get_dimension)(Tui *tui, Dimension *dimension);
    MapArea (*get_map_area)(Tui *tui);
    /* What @ means, where that is not the tree's cursor. */
    bool (*add_cursor)(Tui *tui, Matches *matches, Error *error);
    bool (*verbs[VERB_COUNT])(Tui *tui, Call *call);
};

/* The current tab's. */
void *view_state(const Tui *tui, const ViewMemory *memory);

bool view_make_states(const Tui *tui, Tab *tab, Error *error);
void view_forget_states(const Tui *tui, const Tab *tab);
void view_free_states(const Tui *tui, const Tab *tab);

/* Starts the current tab's states, and shows the view that its document opens with. */
void view_start_tab(Tui *tui);

/* The first view that opens in that way and accepts the row, or NULL. */
const View *view_find(const Tui *tui, const Row *row, ViewOpening opening);

/* The one that Tab goes to; NULL if the tree is shown and there is no other. */
const View *view_next(Tui *tui);

bool view_switch(Tui *tui, const View *next, Error *error);

static inline bool view_is_tree(const Tui *tui)
{
    return tui->tab->view == tui->views[0];
}

/* Without the old view's `leave`, so the tree's cursor stays where it is. */
static inline void view_show_tree(Tui *tui)
{
    tui->tab->view = tui->views[0];
}

/* Shows the tree if a command has taken away what the view was showing. */
void view_settle(Tui *tui);

/* A verb that goes back to the tree. */
bool view_cancel(Tui *tui, Call *call);

#endif
