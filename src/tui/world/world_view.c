/* The overview of a world: its settings, players and dimensions, with its files below. */
#include "base/clock.h"
#include "base/number.h"
#include "game/inventory.h"
#include "session/syntax.h"
#include "store/folder.h"
#include "tui/tabs.h"
#include "tui/tree/tree_move.h"
#include "tui/view.h"
#include "tui/widget/dialog.h"
#include "tui/widget/prompt.h"
#include "tui/world/world_figures.h"

#include <inttypes.h>

enum { MOST_UNFOLDED_PLAYERS = 12, FACTS_COLUMN = 22, PLACE_WIDTH = 31, AGE_WIDTH = 15 };

/* In seconds. */
static const double time_slice = 0.015;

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
} Line;

typedef struct {
    WorldFigures figures;
    uint64_t revisions; /* and saves, when the figures were last renewed */
    bool is_stale;
    bool shows_players;
    bool shows_files;
    int64_t cursor;
    int64_t top;
} WorldState;

extern const View world_view;

static void start(Tui *tui, void *memory)
{
    WorldState *state = memory;
    if (!tui->tab->listing)
        return;
    world_figures_start(&state->figures, tui->session, folder_name(&tui->tab->listing->root),
                        tui->theme.glyphs->dot);
    state->shows_players = roster_count(&state->figures.roster) <= MOST_UNFOLDED_PLAYERS;
    state->shows_files = true;
}

static void forget(void *state)
{
    ((WorldState *)state)->is_stale = true;
}

static void end(void *state)
{
    world_figures_free(&((WorldState *)state)->figures);
}

static const ViewMemory memory = {sizeof(WorldState), start, forget, end};

static WorldState *world_state(const Tui *tui)
{
    return view_state(tui, &memory);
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

static int64_t position_of(const Tui *tui, Line line)
{
    size_t position = line.index;
    for (LineKind kind = 0; kind < line.kind; kind++)
        position += count_lines(tui, kind);
    return (int64_t)position;
}

static int64_t count_all_lines(const Tui *tui)
{
    return position_of(tui, (Line){LINE_ENTRY, count_lines(tui, LINE_ENTRY)});
}

static Line line_at(const Tui *tui, int64_t position)
{
    Line line = {LINE_SETTINGS, (size_t)position};
    for (; line.kind < LINE_ENTRY && line.index >= count_lines(tui, line.kind); line.kind++)
        line.index -= count_lines(tui, line.kind);
    return line;
}

static Line cursor_line(const Tui *tui)
{
    return line_at(tui, world_state(tui)->cursor);
}

/* Tab takes a region or a song to its own views instead. */
static bool accepts(const Tui *tui, const Row *row)
{
    return world_state(tui)->figures.is_world &&
           (!row->file || row->file->document->rules == &tree_rules);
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
    while (clock_seconds() < deadline && world_figures_advance(&state->figures))
        has_worked = true;
    return has_worked;
}

static void put_player_name(Buffer *out, const RosterEntry *entry)
{
    if (entry->name.text[0] != '\0')
        text_put_safe(out, bytes_of(entry->name.text), TEXT_UTF8);
    else if (entry->is_local)
        buffer_puts(out, "local player");
    else
        buffer_printf(out, "%.8s", uuid_text(&entry->uuid).text);
}

static void put_age(Buffer *out, time_t moment)
{
    static const struct {
        int64_t seconds;
        const char *name;
    } units[] = {
        {31557600, "year"}, {2629800, "month"}, {86400, "day"}, {3600, "hour"}, {60, "minute"}};
    const int64_t age = (int64_t)time(NULL) - moment;

    for (size_t i = 0; i < COUNT_OF(units); i++) {
        const uint64_t count = (uint64_t)MAX(age / units[i].seconds, 0);
        if (count > 0) {
            buffer_printf(out, "%" PRIu64 " %s%s ago", count, units[i].name, plural(count));
            return;
        }
    }
    buffer_puts(out, "just now");
}

static void put_grouped(Buffer *out, uint64_t number)
{
    if (number >= 1000)
        put_grouped(out, number / 1000);
    buffer_printf(out, number >= 1000 ? ",%03u" : "%u", (unsigned)(number % 1000));
}

/* NULL if nothing seems to be wrong. */
static const char *trouble_of(const RosterEntry *entry)
{
    if (entry->is_damaged)
        return "the file cannot be read; Enter says why";
    if (entry->is_read && !entry->has_position)
        return "the position is no number; t teleports";
    return entry->size > LARGEST_PACKET ? "this may be too big for the network; S shows why" : NULL;
}

static void draw_player(Pen *pen, const RosterEntry *entry, Buffer *text)
{
    const int start = pen->x;

    if (entry->is_read && !entry->is_damaged) {
        pen_printf(pen, STYLE_PLAIN, "%-9s  ", dimension_name(&entry->dimension));
        if (entry->has_position)
            pen_printf(pen, STYLE_NUMBER, "%d %d %d", entry->position.x, entry->position.y,
                       entry->position.z);
    }
    pen->x = MAX(pen->x + 1, start + PLACE_WIDTH);
    put_age(text, entry->saved);
    pen_printf(pen, STYLE_FAINT, "%-*s", AGE_WIDTH, buffer_string(text));
    if (entry->is_read && !entry->is_damaged)
        pen_printf(pen, STYLE_FAINT, "%9s", number_size_text(entry->size).text);
    pen_puts(pen, STYLE_ERROR, trouble_of(entry) ? " !" : "");
}

static void put_label(const Tui *tui, Line line, Buffer *out)
{
    static const char *const headings[] = {
        [LINE_SETTINGS] = "Settings", [LINE_PLAYERS] = "Players", [LINE_FILES] = "Files"};
    const WorldFigures *figures = &world_state(tui)->figures;

    if (line.kind == LINE_PLAYER) {
        put_player_name(out, roster_at(&figures->roster, line.index));
    } else if (line.kind == LINE_DIMENSION) {
        const char *name = dimension_name(&world_figures_dimension(figures, line.index)->dimension);
        buffer_put(out, strchr(name, ':') || name[0] < 'a' ? name[0] : name[0] - 'a' + 'A');
        buffer_puts(out, name + 1);
    } else if (line.kind == LINE_ENTRY) {
        const Tag *entry = tag_item(&tui->tab->listing->root, line.index);
        text_put_safe(out, tag_name(entry), TEXT_UTF8);
        buffer_puts(out, folder_entry_is_file(entry) ? "" : "/");
    } else {
        buffer_puts(out, headings[line.kind]);
    }
}

static void draw_facts(Tui *tui, Pen *pen, Line line, Buffer *text)
{
    const WorldFigures *figures = &world_state(tui)->figures;

    if (line.kind == LINE_SETTINGS) {
        pen_text(pen, STYLE_PLAIN, buffer_bytes(&figures->settings));
    } else if (line.kind == LINE_PLAYERS) {
        put_grouped(text, roster_count(&figures->roster));
        pen_text(pen, STYLE_NUMBER, buffer_bytes(text));
    } else if (line.kind == LINE_PLAYER) {
        draw_player(pen, roster_at(&figures->roster, line.index), text);
    } else if (line.kind == LINE_DIMENSION) {
        const DimensionFigures *dimension = world_figures_dimension(figures, line.index);
        put_grouped(text, dimension->chunks);
        buffer_printf(text, " chunk%s", plural(dimension->chunks));
        if (dimension->is_counted)
            pen_printf(pen, STYLE_NUMBER, "%-18s %s", buffer_string(text),
                       number_size_text(dimension->size).text);
        else
            pen_puts(pen, STYLE_FAINT, tui->theme.glyphs->ellipsis);
    }
}

static bool is_unsaved(const Tui *tui, Line line)
{
    const OpenFile *file =
        line.kind == LINE_PLAYER
            ? session_find_same_file(tui->session,
                                     roster_at(&world_state(tui)->figures.roster, line.index)->path)
            : NULL;
    return file && document_is_modified(file->document);
}

static void draw_line(Tui *tui, Line line, int y, bool is_cursor)
{
    const WorldState *state = world_state(tui);
    const bool is_unfolded = (line.kind == LINE_PLAYERS && state->shows_players) ||
                             (line.kind == LINE_FILES && state->shows_files);
    const bool is_inner = line.kind == LINE_PLAYER || line.kind == LINE_ENTRY;
    const Style style = is_cursor ? STYLE_CURSOR : is_inner ? STYLE_PLAIN : STYLE_CONTAINER;
    Pen pen = {&tui->theme, y, 0, tui->body.width};
    Buffer text = {0};

    pen_puts(&pen, STYLE_CHANGED, is_unsaved(tui, line) ? "*" : " ");
    pen_printf(&pen, STYLE_FAINT, "%s%s ", is_inner ? "  " : "",
               is_unfolded ? tui->theme.glyphs->unfolded : tui->theme.glyphs->folded);
    put_label(tui, line, &text);
    pen_text(&pen, style, buffer_bytes(&text));
    pen_pad(&pen, is_cursor ? style : STYLE_PLAIN, FACTS_COLUMN - 1);
    pen.x++;
    buffer_clear(&text);
    draw_facts(tui, &pen, line, &text);
    buffer_free(&text);
}

static void draw(Tui *tui, Area area)
{
    WorldState *state = world_state(tui);
    const int64_t count = count_all_lines(tui);

    state->top = CLAMP(MIN(state->top, MAX(count - area.height, 0)),
                       state->cursor - area.height + 1, state->cursor);
    for (int64_t i = state->top; i < MIN(count, state->top + area.height); i++)
        draw_line(tui, line_at(tui, i), area.top + (int)(i - state->top), i == state->cursor);
}

static void put_facts(Tui *tui, Buffer *out)
{
    static const char *const uses[] = {[WORLD_FREE] = "not running",
                                       [WORLD_ON_NETWORK] = "may be running",
                                       [WORLD_LOCK_UNREADABLE] = "may be running",
                                       [WORLD_IN_USE] = "running"};
    const WorldFigures *figures = &world_state(tui)->figures;
    const char *dot = tui->theme.glyphs->dot;
    uint64_t size = 0;

    if (tui->session->file)
        return;
    buffer_put_bytes(out, buffer_bytes(&figures->edition));
    if (out->size > 0)
        buffer_printf(out, " %s ", dot);
    for (size_t i = 0; i < world_figures_count_dimensions(figures); i++)
        size += world_figures_dimension(figures, i)->size;
    if (size > 0)
        buffer_printf(out, "%s %s ", number_size_text(size).text, dot);
    buffer_puts(out, uses[figures->use]);
}

static void describe(Tui *tui, Pen *status)
{
    const Line line = cursor_line(tui);
    const RosterEntry *entry =
        line.kind == LINE_PLAYER ? roster_at(&world_state(tui)->figures.roster, line.index) : NULL;

    if (entry && trouble_of(entry))
        pen_puts(status, STYLE_ERROR, trouble_of(entry));
    else if (entry)
        pen_printf(status, STYLE_FAINT, "%s%s",
                   entry->has_uuid ? uuid_text(&entry->uuid).text : "no UUID",
                   entry->is_in_level ? ", in level.dat" : "");
    else
        pen_puts(status, STYLE_FAINT, "commands go to the whole world");
}

static void move(Tui *tui, Motion motion)
{
    WorldState *state = world_state(tui);
    const Line line = cursor_line(tui);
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
    state->cursor = CLAMP(state->cursor + steps[motion], 0, count_all_lines(tui) - 1);
}

static bool click(Tui *tui, int y, int x)
{
    WorldState *state = world_state(tui);
    const int64_t before = state->cursor;
    (void)x;
    state->cursor = MIN(state->top + y - tui->body.top, count_all_lines(tui) - 1);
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

static bool activate(Tui *tui, Call *call)
{
    WorldState *state = world_state(tui);
    const WorldFigures *figures = &state->figures;
    const Line line = cursor_line(tui);
    FilePath paths[CHUNK_KIND_COUNT];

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
        return world_chunk_folders(&figures->world,
                                   &world_figures_dimension(figures, line.index)->dimension, paths,
                                   call->error) &&
               open_path(tui, paths[CHUNK_OF_LAND].text, call->error);
    default:
        return world_path(&figures->world,
                          line.kind == LINE_SETTINGS
                              ? "level.dat"
                              : folder_name(tag_item(&tui->tab->listing->root, line.index)),
                          paths, call->error) &&
               open_path(tui, paths->text, call->error);
    }
}

/* Moves the cursor to the one that is chosen. */
static bool choose_player(Tui *tui, Call *call)
{
    WorldState *state = world_state(tui);
    const Roster *roster = &state->figures.roster;
    List list = {LIST_MENU, .title = "Which player?"};
    Buffer lines = {0};

    if (roster_count(roster) == 0)
        return FAIL(call->error, "this world has no players");
    for (size_t i = 0; i < roster_count(roster); i++) {
        const RosterEntry *entry = roster_at(roster, i);
        put_player_name(&lines, entry);
        buffer_printf(&lines, "  %s\n", entry->has_uuid ? uuid_text(&entry->uuid).text : "");
    }
    list.lines = buffer_bytes(&lines);
    const bool is_chosen = roster_count(roster) == 1 || dialog_list(tui, &list);
    buffer_free(&lines);
    if (!is_chosen)
        return FAIL_AS(call->error, ERROR_STOPPED, "cancelled");
    state->shows_players = true;
    state->cursor = position_of(tui, (Line){LINE_PLAYER, list.chosen});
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
    if (cursor_line(tui).kind != LINE_PLAYER && !choose_player(tui, call))
        return false;
    RosterEntry *entry = roster_at(&world_state(tui)->figures.roster, cursor_line(tui).index);
    buffer_puts(&label, "Teleport ");
    put_player_name(&label, entry);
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
    return FAIL(call->error, "no Java world is open; ':open FOLDER' opens one");
}

static bool open_with_sizes(Tui *tui, Call *call)
{
    const LineKind kind = cursor_line(tui).kind;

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

static const KeyMode *modes(Tui *tui)
{
    static const KeyMode chain[] = {KEYS_WORLD, KEYS_GLOBAL};
    (void)tui;
    return chain;
}

static const BarItem *bar(Tui *tui)
{
    static const BarItem items[] = {
        {"activate", "open"}, {"move-player", "teleport"}, {"find-all", "find"},
        {"sizes", "sizes"},   {"undo; overview", "undo"},  {"write", "save"},
        {"view", "files"},    {"check", "check"},          {"prompt", "command"},
        {"keys", "help"},     {"leave", "quit"},           {0}};
    (void)tui;
    return items;
}

const View world_view = {
    OPENS_WITH_FOLDER,
    accepts,
    modes,
    bar,
    draw,
    move,
    describe,
    .memory = &memory,
    .enter = enter,
    .work = work,
    .put_facts = put_facts,
    .click = click,
    .verbs = {[VERB_ACTIVATE] = activate,
              [VERB_TOGGLE] = activate,
              [VERB_SEARCH] = choose_player,
              [VERB_SIZES] = open_with_sizes,
              [VERB_CANCEL] = view_cancel},
};
