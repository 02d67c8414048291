/* Keeps the tabs and the session's current file in step. */
#ifndef NBEDIT_TUI_TABS_H
#define NBEDIT_TUI_TABS_H

#include "tui/screen.h"

/* Makes a tab for each of the session's folders and files. */
bool tabs_start(Tui *tui, Error *error);
void tabs_free(Tui *tui);

/* Gives the file a tab of its own, and goes there. */
bool tabs_open(Tui *tui, OpenFile *file, Error *error);

/* Shows the tree with its cursor on that file or folder, if the current tab lists it. */
bool tabs_show_path(Tui *tui, const char *path);

/* After a command has changed the session's file or folder: shows it. */
void tabs_follow_session(Tui *tui);

/* After the tab or the cursor has changed: points commands at what is under it. */
void tabs_lead_session(Tui *tui);

/* The file is about to be closed. */
void tabs_forget_file(Tui *tui, const OpenFile *file, OpenFile *replacement);

#endif
