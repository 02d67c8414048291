/* The overview of a world: its settings, players and dimensions, with its files below. */
#include "base/clock.h"
#include "session/syntax.h"
#include "song/rules.h"
#include "store/folder.h"
#include "tui/tabs.h"
#include "tui/tree/tree_move.h"
#include "tui/widget/prompt.h"
#include "tui/world/world_draw.h"
#include "world/blocks/volume.h"

/* In seconds. */
static const double time_slice = 0.015;

extern const View world_view;

/* Tab takes a region, a schematic or a song to its own views instead. */
static bool accepts(const Tui *tui, const Row *row)
{
    return world_state(tui)->figures.is_world &&
           (!row->file ||
            !(document_is_region(row->file->document) || document_is_song(row->file->document) ||
              volume_format_of(&row->file->document->root)));
}

/* With the tree's cursor on the root, commands go to the whole world. */
static bool enter(Tui *tui, const View *from, Error *error)
{
    (void)from, (void)error;
    tui->tab->tree.cursor.size = 0;
    tabs_lead_session(tui);
    return true;
}

static bool work(Tui *tui)
{
    WorldState *state = world_state(tui);
    const uint64_t revisions =
        session_revisions(tui->session) + session_count_modified(tui->session);
    const double deadline = clock_seconds() + time_slice;
    bool has_worked = state->is_stale || state->revisions != revisions;

    if (has_worked)
        world_figures_renew(&state->figures, tui->theme.glyphs->dot);
    state->is_stale = false;
    state->revisions = revisions;
    const bool had_players = state->figures.has_players;
    while (clock_seconds() < deadline && world_figures_advance(&state->figures))
        has_worked = true;
    if (!had_players) {
        world_choose_folds(state);
        state->cursor = MIN(state->cursor, 1);
    }
    if (tui->messages.size > 0)
        screen_take_messages(tui, STYLE_ERROR);
    return has_worked;
}

static void move(Tui *tui, Motion motion)
{
    WorldState *state = world_state(tui);
    const WorldLine line = world_cursor_line(tui);
    const int64_t page = MAX(tui->body.height - 1, 1);
    const int64_t steps[] = {
        [MOVE_UP] = -1,          [MOVE_DOWN] = 1,           [MOVE_PAGE_UP] = -page,
        [MOVE_PAGE_DOWN] = page, [MOVE_FIRST] = -INT32_MAX, [MOVE_LAST] = INT32_MAX};
    const bool is_sideways = motion == MOVE_LEFT || motion == MOVE_RIGHT;

    if (is_sideways && line.kind == LINE_PLAYERS)
        state->shows_players = motion == MOVE_RIGHT;
    else if (is_sideways && line.kind == LINE_FILES)
        state->shows_files = motion == MOVE_RIGHT;
    else if (motion == MOVE_LEFT && (line.kind == LINE_PLAYER || line.kind == LINE_ENTRY))
        state->cursor -= (int64_t)line.index + 1;
    state->cursor = CLAMP(state->cursor + steps[motion], 0, world_count_lines(tui) - 1);
}

static bool click(Tui *tui, int y, int x)
{
    WorldState *state = world_state(tui);
    const int64_t before = state->cursor;
    (void)x;
    state->cursor = MIN(state->top + y - tui->body.top, world_count_lines(tui) - 1);
    return state->cursor == before;
}

static bool run_with_word(Tui *tui, const char *command, const char *word, Error *error)
{
    Buffer quoted = {0};
    syntax_put_word(&quoted, bytes_of(word));
    const bool ok = screen_run(tui, error, "%s %s", command, buffer_string(&quoted));
    buffer_free(&quoted);
    return ok;
}

static bool go_to_player(Tui *tui, const RosterEntry *entry, Error *error)
{
    return run_with_word(tui, "player",
                         entry->is_local   ? "local"
                         : entry->has_uuid ? uuid_text(&entry->uuid).text
                                           : entry->name.text,
                         error);
}

/* Shows the tree with that row unfolded. What the listing lacks gets a tab. */
static bool open_path(Tui *tui, const char *path, Error *error)
{
    if (!tabs_show_path(tui, path))
        return run_with_word(tui, "open", path, error);
    const Row *row = row_cursor(tui);
    if (!row_load(tui, &row, error))
        return false;
    row_set_unfolded(row, true);
    tabs_lead_session(tui);
    return true;
}

static bool open_dimension(Tui *tui, const World *world, const Dimension *dimension, Error *error)
{
    FilePath paths[CHUNK_KIND_COUNT];

    if (world->kind == WORLD_BEDROCK)
        return world_path(world, "db", paths, error) && open_path(tui, paths->text, error) &&
               screen_run(tui, error, "cd /%s", dimension_name(dimension));
    return world_chunk_folders(world, dimension, paths, error) &&
           open_path(tui, paths[CHUNK_OF_LAND].text, error);
}

static bool activate(Tui *tui, Call *call)
{
    WorldState *state = world_state(tui);
    const WorldFigures *figures = &state->figures;
    const WorldLine line = world_cursor_line(tui);
    FilePath path;

    switch (line.kind) {
    case LINE_PLAYERS:
        state->shows_players = !state->shows_players;
        return true;
    case LINE_FILES:
        state->shows_files = !state->shows_files;
        return true;
    case LINE_PLAYER:
        return go_to_player(tui, roster_at(&figures->roster, line.index), call->error);
    case LINE_DIMENSION:
        return open_dimension(tui, &figures->world,
                              &world_figures_dimension(figures, line.index)->dimension,
                              call->error);
    default:
        return world_path(&figures->world,
                          line.kind == LINE_SETTINGS
                              ? "level.dat"
                              : folder_name(tag_item(&tui->tab->listing->root, line.index)),
                          &path, call->error) &&
               open_path(tui, path.text, call->error);
    }
}

/* Moves the cursor to the one that is chosen. */
static bool choose_player(Tui *tui, Call *call)
{
    WorldState *state = world_state(tui);
    const Roster *roster = &state->figures.roster;
    size_t chosen = 0;

    if (!world_choose_player(tui, roster, &chosen, call->error))
        return false;
    state->shows_players = true;
    state->cursor = world_position_of(tui, (WorldLine){LINE_PLAYER, chosen});
    return true;
}

/* From any tab, as a player's file may have had to get one of its own. */
static bool show_overview(Tui *tui, Tab *tab, Error *error)
{
    tui->tab = tab;
    return view_switch(tui, &world_view, error);
}

static bool accept_destination(Tui *tui, Bytes text, void *entry, Error *error)
{
    Tab *tab = tui->tab;
    const bool ok = go_to_player(tui, entry, error) &&
                    screen_run(tui, error, "teleport %.*s", BYTES_ARGS(text));
    show_overview(tui, tab, &(Error){0});
    return ok;
}

static bool run_move_player(Call *call)
{
    Tui *tui = tui_of(call);
    Buffer label = {0};

    if (tui->tab->view != &world_view)
        return FAIL(call->error, "move-player is for a world's overview; here, use teleport");
    if (world_cursor_line(tui).kind != LINE_PLAYER && !choose_player(tui, call))
        return false;
    RosterEntry *entry = roster_at(&world_state(tui)->figures.roster, world_cursor_line(tui).index);
    buffer_puts(&label, "Teleport ");
    world_put_player_name(&label, entry);
    buffer_puts(&label, " to (spawn, or X Y Z): ");
    prompt_run(tui, (Prompt){buffer_string(&label), bytes_of("spawn"), .completed_as = "teleport ",
                             .accept = accept_destination, .context = entry});
    buffer_free(&label);
    return true;
}

static bool run_overview(Call *call)
{
    Tui *tui = tui_of(call);
    Tab *current = tui->tab;

    for (size_t i = 0; !world_state(tui)->figures.is_world && i < tabs_count(tui); i++)
        tui->tab = tabs_at(tui, i);
    if (world_state(tui)->figures.is_world)
        return show_overview(tui, tui->tab, call->error);
    tui->tab = current;
    return FAIL(call->error, "no world is open; ':open FOLDER' opens one");
}

static bool open_with_sizes(Tui *tui, Call *call)
{
    const LineKind kind = world_cursor_line(tui).kind;

    if (kind == LINE_PLAYERS || kind == LINE_FILES)
        view_show_tree(tui);
    else if (!activate(tui, call))
        return false;
    tui->tab->tree.shows_sizes = false;
    tree_toggle_sizes(tui, call);
    tui->tab->tree.wanted_y = 0;
    return true;
}

const Command world_view_commands[] = {
    {"overview", "", "show the world's settings, players and dimensions", USES_SESSION,
     run_overview},
    {"move-player", "", "ask where to teleport the player under the overview's cursor",
     USES_SESSION, run_move_player},
    {0},
};

static void get_dimension(Tui *tui, Dimension *dimension)
{
    const WorldLine line = world_cursor_line(tui);
    if (line.kind == LINE_DIMENSION)
        *dimension = world_figures_dimension(&world_state(tui)->figures, line.index)->dimension;
}

static const KeyMode *modes(Tui *tui)
{
    static const KeyMode chain[] = {KEYS_WORLD, KEYS_GLOBAL};
    (void)tui;
    return chain;
}

static const BarItem *bar(Tui *tui)
{
    static const BarItem items[] = {
        {"activate", "open"}, {"view", "map"},    {"move-player", "teleport"},
        {"find-all", "find"}, {"sizes", "sizes"}, {"undo; overview", "undo"},
        {"write", "save"},    {"check", "check"}, {"prompt", "command"},
        {"keys", "help"},     {"leave", "quit"},  {0}};
    (void)tui;
    return items;
}

const View world_view = {
    OPENS_WITH_FOLDER,
    accepts,
    modes,
    bar,
    world_draw,
    move,
    world_describe,
    .memory = &world_memory,
    .enter = enter,
    .work = work,
    .put_facts = world_put_facts,
    .click = click,
    .get_dimension = get_dimension,
    .verbs = {[VERB_ACTIVATE] = activate,
              [VERB_TOGGLE] = activate,
              [VERB_SEARCH] = choose_player,
              [VERB_SIZES] = open_with_sizes,
              [VERB_CANCEL] = view_cancel},
};
