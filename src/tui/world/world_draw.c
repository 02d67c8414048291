#include "tui/world/world_draw.h"

#include "base/number.h"
#include "game/inventory.h"
#include "store/folder.h"
#include "tui/widget/dialog.h"

#include <inttypes.h>

enum { FACTS_COLUMN = 22, PLACE_WIDTH = 31, AGE_WIDTH = 15 };

void world_put_player_name(Buffer *out, const RosterEntry *entry)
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
    if (entry->saved != 0)
        put_age(text, entry->saved);
    pen_printf(pen, STYLE_FAINT, "%-*s", AGE_WIDTH, buffer_string(text));
    if (entry->is_read && !entry->is_damaged)
        pen_printf(pen, STYLE_FAINT, "%9s", number_size_text(entry->size).text);
    pen_puts(pen, STYLE_ERROR, trouble_of(entry) ? " !" : "");
}

static void put_label(const Tui *tui, WorldLine line, Buffer *out)
{
    static const char *const headings[] = {
        [LINE_SETTINGS] = "Settings", [LINE_PLAYERS] = "Players", [LINE_FILES] = "Files"};
    const WorldFigures *figures = &world_state(tui)->figures;

    if (line.kind == LINE_PLAYER) {
        world_put_player_name(out, roster_at(&figures->roster, line.index));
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

static void draw_facts(Tui *tui, Pen *pen, WorldLine line, Buffer *text)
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
                       dimension->size > 0 ? number_size_text(dimension->size).text : "");
        else if (dimension->is_unreadable)
            pen_puts(pen, STYLE_ERROR, "cannot be read; Enter says why");
        else
            pen_puts(pen, STYLE_FAINT, tui->theme.glyphs->ellipsis);
    }
}

static bool is_unsaved(const Tui *tui, WorldLine line)
{
    const OpenFile *file =
        line.kind == LINE_PLAYER
            ? session_find_same_file(tui->session,
                                     roster_at(&world_state(tui)->figures.roster, line.index)->path)
            : NULL;
    return file && document_is_modified(file->document) && !document_is_container(file->document);
}

static void draw_line(Tui *tui, WorldLine line, int y, bool is_cursor)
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

void world_draw(Tui *tui, Area area)
{
    WorldState *state = world_state(tui);
    const int64_t count = world_count_lines(tui);

    state->top = CLAMP(MIN(state->top, MAX(count - area.height, 0)),
                       state->cursor - area.height + 1, state->cursor);
    for (int64_t i = state->top; i < MIN(count, state->top + area.height); i++)
        draw_line(tui, world_line_at(tui, i), area.top + (int)(i - state->top), i == state->cursor);
}

void world_put_facts(Tui *tui, Buffer *out)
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
    /* A Bedrock server may leave no sign. */
    const bool is_unsure = figures->use == WORLD_FREE && figures->world.kind == WORLD_BEDROCK;
    buffer_puts(out, is_unsure ? "not seen running" : uses[figures->use]);
}

void world_describe(Tui *tui, Pen *status)
{
    const WorldLine line = world_cursor_line(tui);
    const RosterEntry *entry =
        line.kind == LINE_PLAYER ? roster_at(&world_state(tui)->figures.roster, line.index) : NULL;

    if (entry && trouble_of(entry))
        pen_puts(status, STYLE_ERROR, trouble_of(entry));
    else if (entry)
        pen_printf(status, STYLE_FAINT, "%s%s",
                   entry->has_uuid ? uuid_text(&entry->uuid).text : "no UUID",
                   entry->is_in_level ? ", in level.dat" : "");
    else if (line.kind == LINE_DIMENSION)
        pen_puts(status, STYLE_FAINT,
                 "chunks, delete-chunks and restore-chunks go to this dimension");
    else
        pen_puts(status, STYLE_FAINT, "commands go to every file in this folder");
}

bool world_choose_player(Tui *tui, const Roster *roster, size_t *chosen, Error *error)
{
    List list = {LIST_MENU, .title = "Which player?"};
    Buffer lines = {0};

    if (roster_count(roster) == 0)
        return FAIL(error, "this world has no players");
    for (size_t i = 0; i < roster_count(roster); i++) {
        const RosterEntry *entry = roster_at(roster, i);
        world_put_player_name(&lines, entry);
        buffer_printf(&lines, "  %s\n", entry->has_uuid ? uuid_text(&entry->uuid).text : "");
    }
    list.lines = buffer_bytes(&lines);
    const bool is_chosen = roster_count(roster) == 1 || dialog_list(tui, &list);
    buffer_free(&lines);
    *chosen = list.chosen;
    return is_chosen || FAIL_AS(error, ERROR_STOPPED, "cancelled");
}
