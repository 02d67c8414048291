/* Time across the screen: the overview, the ruler, and the cells under them. */
#ifndef NBEDIT_TUI_SONG_TIMELINE_H
#define NBEDIT_TUI_SONG_TIMELINE_H

#include "tui/song/song_state.h"

enum { TIMELINE_ROWS = 2, NO_PLAYHEAD = -1 };

/* A layer's header is its number, its name, its lock, and where there is room its settings. */
enum { LAYER_NUMBER_WIDTH = 4, LAYER_LOCK_WIDTH = 1, LAYER_SETTINGS_WIDTH = 8 };

typedef struct {
    int left; /* the column of the first cell; the rows' headers come before it */
    int cell_width;
    int32_t first_tick;
    int32_t tick_count;
    int32_t playhead;
    int32_t ticks_per_bar;
    Area rows; /* under the ruler */
    bool has_selection;
    Scope selection;
    InstrumentRoles roles;
} Timeline;

/* Scrolls to the cursor, or the playhead. */
Timeline timeline_lay_out(Tui *tui);

void timeline_draw_top(Tui *tui, const Timeline *timeline);

/* In that column of the first and the last of `rows`: that there are notes beyond them. */
void timeline_draw_edges(Tui *tui, Area rows, int x, uint64_t above, uint64_t below);

/* Custom instruments have capitals, from A. */
char timeline_letter(const Document *song, int32_t instrument);

typedef enum { CELL_PLAIN, CELL_DIM, CELL_SELECTED, CELL_CURSOR } Emphasis;

/* `note` may be NULL, and `blank` is what an empty cell shows. */
void timeline_draw_cell(Tui *tui, const Timeline *timeline, int y, int32_t tick, const Tag *note,
                        Emphasis emphasis, const char *blank);

/* Moves the cursor's tick for a click, and gives the row; negative above the rows. */
int timeline_click(Tui *tui, int y, int x);

/* "C", "L20", "R100" */
void timeline_put_panning(Buffer *out, int32_t panning);

#endif
