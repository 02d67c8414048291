/* One line of input, edited by readline and drawn by curses. */
#ifndef NBEDIT_TUI_WIDGET_PROMPT_H
#define NBEDIT_TUI_WIDGET_PROMPT_H

#include "game/tables.h"
#include "tui/screen.h"

typedef struct {
    const char *label; /* NULL to edit in place, over the value at the tree's cursor */
    Bytes initial;
    bool is_command;          /* with history and completion */
    const char *completed_as; /* else Tab completes it as if it followed this; may be NULL */

    /*
     * Rows of choices_table. Tab and the arrows go through them, and a name stands for its value.
     */
    TableRow *choices;
    size_t choice_count;

    /* When this fails, the text stays in the prompt with the reason. */
    bool (*accept)(Tui *tui, Bytes text, void *context, Error *error);

    /* May be NULL. Called as the text changes. */
    void (*change)(Tui *tui, Bytes text, void *context);
    void *context;
} Prompt;

/* True once the text has been accepted; false if the user gave up. */
bool prompt_run(Tui *tui, Prompt prompt);

/* The same, for text that is only to be kept: replaces the contents of `answer`. */
bool prompt_ask(Tui *tui, Prompt prompt, Buffer *answer);

/* Asks for the rest of a command that begins with `start`, until it succeeds. */
bool prompt_finish_command(Tui *tui, Prompt prompt, const char *start);

/* The same for a string value, which is quoted unless the user has done that. */
bool prompt_finish_with_string(Tui *tui, Prompt prompt, const char *start);

/* Appends a stored string as it should be offered: plain if that is exact, else in quotes. */
void prompt_put_string(Buffer *out, Bytes string, TextEncoding encoding);

#endif
