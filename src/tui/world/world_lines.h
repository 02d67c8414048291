/* The overview's state, and which line is which. */
#ifndef NBEDIT_TUI_WORLD_WORLD_LINES_H
#define NBEDIT_TUI_WORLD_WORLD_LINES_H

#include "tui/view.h"
#include "tui/world/world_figures.h"

typedef enum {
    LINE_SETTINGS,
    LINE_PLAYERS,
    LINE_PLAYER,
    LINE_DIMENSION,
    LINE_FILES,
    LINE_ENTRY
} LineKind;

typedef struct {
    LineKind kind;
    size_t index; /* among those of its kind */
} WorldLine;

typedef struct {
    WorldFigures figures;
    uint64_t revisions; /* and saves, when the figures were last renewed */
    bool is_stale;
    bool shows_players;
    bool shows_files;
    int64_t cursor;
    int64_t top;
} WorldState;

extern const ViewMemory world_memory;

WorldState *world_state(const Tui *tui);

/* Once the players are listed. Many would push all else off the screen. */
void world_choose_folds(WorldState *state);

/* Positions count the lines that are shown, from 0. */
int64_t world_count_lines(const Tui *tui);
int64_t world_position_of(const Tui *tui, WorldLine line);
WorldLine world_line_at(const Tui *tui, int64_t position);
WorldLine world_cursor_line(const Tui *tui);

#endif
