/* Keys and their names. */
#ifndef NBEDIT_TUI_TERM_KEY_H
#define NBEDIT_TUI_TERM_KEY_H

#include "base/buffer.h"

/* A Unicode code point, or one of these. */
typedef int32_t Key;

enum {
    PRESS_TAB = '\t',
    PRESS_ENTER = '\r',
    PRESS_ESCAPE = 0x1b,
    PRESS_BACKSPACE = 0x7f,

    PRESS_UP = 0x110000,
    PRESS_DOWN,
    PRESS_LEFT,
    PRESS_RIGHT,
    PRESS_HOME,
    PRESS_END,
    PRESS_PAGE_UP,
    PRESS_PAGE_DOWN,
    PRESS_INSERT,
    PRESS_DELETE,
    PRESS_BACK_TAB,
    PRESS_F1,
    PRESS_F12 = PRESS_F1 + 11,

    /* Not keys, and so without names. */
    PRESS_NOTHING,
    PRESS_CLICK,
    PRESS_WHEEL_UP,
    PRESS_WHEEL_DOWN,
    PRESS_PASTE,
    PRESS_GONE, /* the program has to end */
};

#define CONTROL(letter) ((letter)&0x1f)

/* "x", "^S", "Enter", "F5". */
void key_put_label(Buffer *out, Key key);
bool key_from_label(Bytes label, Key *key, Error *error);

static inline bool key_is_text(Key key)
{
    return key >= ' ' && key != PRESS_BACKSPACE && key < PRESS_UP;
}

#endif
