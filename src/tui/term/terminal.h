/* Owns the terminal, of which there is one: its modes, its input, and giving it back. */
#ifndef NBEDIT_TUI_TERM_TERMINAL_H
#define NBEDIT_TUI_TERM_TERMINAL_H

#include "tui/term/key.h"

typedef struct {
    Key key;
    int y; /* of the mouse */
    int x;
    int pressed_y; /* where its button went down, which for a drag is elsewhere */
    int pressed_x;
    Bytes pasted; /* valid until the next read */
    bool is_meta; /* the key came right after an Esc, as it does with Alt held */
} Input;

bool terminal_start(Error *error);
void terminal_stop(void);

/* For another program, or the shell. Everything is drawn anew afterwards. */
void terminal_lend(void);
void terminal_take(void);
void terminal_suspend(void);

/* Waits that long at most. A resize or a wait that ends gives PRESS_NOTHING; Ctrl-C gives Esc. */
Input terminal_read(double seconds);

void terminal_use_mouse(bool uses);

/* Has the next read give this. */
void terminal_put_back(Input input);

/* Whether the terminal's type is one with few or no Unicode glyphs. */
bool terminal_is_basic(void);

#endif
