/* Questions and lists that take the keys until they are answered. */
#ifndef NBEDIT_TUI_WIDGET_DIALOG_H
#define NBEDIT_TUI_WIDGET_DIALOG_H

#include "tui/screen.h"

/* `answers` is also the key bar: "y yes  n no". Gives the letter, or PRESS_ESCAPE. */
Key dialog_ask(Tui *tui, const char *question, const char *answers);

typedef enum {
    LIST_MENU, /* typing narrows it down */
    LIST_PICK, /* has vi's keys and a search */
    LIST_TEXT, /* the same, with nothing to pick, and long lines wrapped */
} ListKind;

typedef struct {
    ListKind kind;
    const char *title;
    Bytes lines;
    size_t chosen; /* the line to start on, and afterwards the last one under the cursor */
    Look (*look)(const Theme *theme, size_t index, const void *context); /* may be NULL */

    /* May be NULL. How much of the line's start may be shortened, so that the rest fits. */
    size_t (*where_size)(size_t index, const void *context);
    Bytes hidden_start; /* a folder that is left off the lines that start with it */

    /* May be NULL. Called with the picked line while the list is still on screen. */
    void (*act)(Tui *tui, size_t index, const void *context);
    const void *context;
} List;

/* True if a line was picked. */
bool dialog_list(Tui *tui, List *list);

#endif
