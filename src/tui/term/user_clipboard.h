/* The clipboard of the machine that the user sits at. */
#ifndef NBEDIT_TUI_TERM_USER_CLIPBOARD_H
#define NBEDIT_TUI_TERM_USER_CLIPBOARD_H

#include "base/bytes.h"

/* Gives NULL if it is as good as sure to arrive; else a remark on why it may not. */
const char *user_clipboard_copy(Bytes text);

#endif
