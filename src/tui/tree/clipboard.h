/*
 * Copying and pasting tags, within a file, between files, and to and from the user's own clipboard.
 */
#ifndef NBEDIT_TUI_TREE_CLIPBOARD_H
#define NBEDIT_TUI_TREE_CLIPBOARD_H

#include "tui/screen.h"

/* Fills the clipboard from SNBT that was pasted into the terminal. */
bool clipboard_take_text(Clipboard *clipboard, Bytes text, Error *error);

/* The tree's `paste`. */
bool clipboard_paste(Tui *tui, Call *call);

void clipboard_free(Clipboard *clipboard);

#endif
