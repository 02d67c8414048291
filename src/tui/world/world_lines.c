#include "tui/world/world_lines.h"

#include "store/folder.h"

enum { MOST_UNFOLDED_PLAYERS = 12 };

void world_choose_folds(WorldState *state)
{
    state->shows_players = roster_count(&state->figures.roster) <= MOST_UNFOLDED_PLAYERS;
    state->shows_files = true;
}

static void start(Tui *tui, void *memory)
{
    WorldState *state = memory;
    if (!tui->tab->listing)
        return;
    world_figures_start(&state->figures, tui->session, folder_name(&tui->tab->listing->root),
                        tui->theme.glyphs->dot);
    world_choose_folds(state);
}

static void forget(void *state)
{
    ((WorldState *)state)->is_stale = true;
}

static void end(void *state)
{
    world_figures_free(&((WorldState *)state)->figures);
}

const ViewMemory world_memory = {sizeof(WorldState), start, forget, end};

WorldState *world_state(const Tui *tui)
{
    return view_state(tui, &world_memory);
}

static size_t count_lines(const Tui *tui, LineKind kind)
{
    const WorldState *state = world_state(tui);
    switch (kind) {
    case LINE_PLAYER:
        return state->shows_players ? roster_count(&state->figures.roster) : 0;
    case LINE_DIMENSION:
        return world_figures_count_dimensions(&state->figures);
    case LINE_ENTRY:
        return state->shows_files ? tui->tab->listing->root.count : 0;
    default:
        return 1;
    }
}

int64_t world_position_of(const Tui *tui, WorldLine line)
{
    size_t position = line.index;
    for (LineKind kind = 0; kind < line.kind; kind++)
        position += count_lines(tui, kind);
    return (int64_t)position;
}

int64_t world_count_lines(const Tui *tui)
{
    return world_position_of(tui, (WorldLine){LINE_ENTRY, count_lines(tui, LINE_ENTRY)});
}

WorldLine world_line_at(const Tui *tui, int64_t position)
{
    WorldLine line = {LINE_SETTINGS, (size_t)position};
    for (; line.kind < LINE_ENTRY && line.index >= count_lines(tui, line.kind); line.kind++)
        line.index -= count_lines(tui, line.kind);
    return line;
}

WorldLine world_cursor_line(const Tui *tui)
{
    return world_line_at(tui, world_state(tui)->cursor);
}
