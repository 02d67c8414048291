/* Draws the screen: the view, and around it the title, the status line and the key bar. */
#ifndef NBEDIT_TUI_FRAME_H
#define NBEDIT_TUI_FRAME_H

#include "tui/screen.h"

/* Works out `body` from the terminal's size. */
void screen_lay_out(Tui *tui);

/* Draws everything. Curses sends only what differs. */
void screen_draw(Tui *tui);

/* Touches only the status line, as other threads are at work on the documents. */
void screen_draw_progress(Tui *tui, size_t done, size_t count);

/* The binding for a click on the key bar at that column, or NULL. */
const Binding *screen_bar_binding(Tui *tui, int x);

/* The tab whose name is at that column of the title, or NULL. */
Tab *screen_tab_at(Tui *tui, int x);

#endif
