#include "tui/frame.h"

#include "kind/kinds.h"
#include "tui/view.h"

#include <curses.h>

enum { FRAME_ROWS = 3, GAP = 2, MOST_MESSAGE_ROWS = 6, KEPT_BAR_ITEMS = 2 };

void screen_lay_out(Tui *tui)
{
    tui->body = (Area){1, MAX(LINES - FRAME_ROWS, 1), COLS};
}

/* Counted from the file's own, which is 0; empty past the root. */
static Bytes path_part(const char *path, size_t up)
{
    size_t end = strlen(path);
    for (;; up--) {
        size_t start = end;
        while (start > 0 && path[start - 1] != '/')
            start--;
        if (up == 0 || start == 0)
            return up == 0 ? (Bytes){(const uint8_t *)path + start, end - start} : (Bytes){0};
        end = start - 1;
    }
}

/* Appends the folders that tell the file from others of its name, such as "backup/…/". */
static void put_telling_folders(const Tui *tui, const OpenFile *file, Buffer *label)
{
    enum { MOST_UP = 63 };
    const char *own = file->real_path.text;
    uint64_t telling = 0;

    for (size_t i = 0; i < tabs_count(tui); i++) {
        const OpenFile *other = tabs_at(tui, i)->file;
        size_t up = 0;
        while (other && up < MOST_UP &&
               bytes_equal(path_part(own, up), path_part(other->real_path.text, up)))
            up++;
        telling |= up > 0 && path_part(own, up).size > 0 ? UINT64_C(1) << up : 0;
    }
    for (size_t up = MOST_UP; up > 0; up--) {
        if (!(telling >> up & 1))
            continue;
        text_put_safe(label, path_part(own, up), TEXT_UTF8);
        buffer_put(label, '/');
        if (up > 1 && !(telling >> (up - 1) & 1))
            buffer_printf(label, "%s/", tui->theme.glyphs->ellipsis);
    }
}

static Bytes tab_label(Tui *tui, const Tab *tab, Buffer *label)
{
    const size_t modified = tab->listing ? session_count_modified(tui->session)
                                         : document_is_modified(tab->file->document);
    buffer_clear(label);
    buffer_put(label, ' ');
    if (tab->file)
        put_telling_folders(tui, tab->file, label);
    text_put_safe(label,
                  tab->file ? bytes_of(file_path_name(tab->file->path.text))
                            : tag_name(&tab->listing->root),
                  TEXT_UTF8);
    buffer_puts(label, modified > 0 ? " *" : "");
    if (modified > 1)
        buffer_printf(label, "%zu", modified);
    buffer_put(label, ' ');
    return buffer_bytes(label);
}

/* The first tab to show, so that the current one fits. */
static size_t first_shown_tab(Tui *tui, Buffer *label)
{
    size_t first = 0;
    while (tabs_at(tui, first) != tui->tab)
        first++;
    for (int width = pen_width(&tui->theme, tab_label(tui, tui->tab, label)); first > 0; first--) {
        width += pen_width(&tui->theme, tab_label(tui, tabs_at(tui, first - 1), label));
        if (width > COLS)
            break;
    }
    return first;
}

Tab *screen_tab_at(Tui *tui, int x)
{
    Buffer label = {0};
    Tab *found = NULL;
    for (size_t i = first_shown_tab(tui, &label); !found && i < tabs_count(tui); i++) {
        x -= pen_width(&tui->theme, tab_label(tui, tabs_at(tui, i), &label));
        found = x < 0 ? tabs_at(tui, i) : NULL;
    }
    buffer_free(&label);
    return found;
}

static void put_form(Tui *tui, const OpenFile *file, Buffer *out)
{
    if (file)
        kind_of(file->document)->put_form(out, file, tui->theme.glyphs->dot);
    for (const View *const *view = tui->views; *view; view++)
        if ((*view)->put_facts && (*view)->accepts(tui, row_cursor(tui)))
            (*view)->put_facts(tui, out);
}

static const char *badge(const Session *session)
{
    if (session->settings.is_read_only)
        return "[read-only] ";
    if (session->settings.is_dry_run)
        return "[dry run] ";
    if (session->file && session->file->form.is_salvaged)
        return "[salvaged] ";
    return session->file && session->file->has_kept_work ? "[work to :recover] " : "";
}

static void draw_title(Tui *tui)
{
    const OpenFile *file = tui->session->file;
    Pen pen = {&tui->theme, 0, 0, COLS};
    Buffer text = {0};

    for (size_t i = first_shown_tab(tui, &text); i < tabs_count(tui); i++) {
        Look look = tui->theme.looks[STYLE_TITLE];
        look.is_bold = tabs_at(tui, i) == tui->tab;
        look.is_reversed &= !look.is_bold || tabs_count(tui) == 1;
        pen_look(&pen, look, tab_label(tui, tabs_at(tui, i), &text));
    }
    pen_puts(&pen, STYLE_TITLE, badge(tui->session));
    buffer_clear(&text);
    put_form(tui, file, &text);
    buffer_put(&text, ' ');
    pen_right(&pen, STYLE_TITLE, buffer_bytes(&text));
    if (file && kind_of(file->document)->title_of) {
        buffer_clear(&text);
        buffer_puts(&text, "  ");
        text_put_safe(&text, text_head(kind_of(file->document)->title_of(file->document), 400),
                      file->document->text);
        pen.right--;
        pen_text(&pen, STYLE_TITLE, buffer_bytes(&text));
        pen.right++;
    }
    pen_pad(&pen, STYLE_TITLE, COLS);
    buffer_free(&text);
}

/* Takes as much of the first line as fits, up to a space if it can. */
static Bytes take_row(const Theme *theme, Bytes *rest)
{
    Bytes after = *rest;
    const Bytes line = bytes_split(&after, '\n');
    Bytes row = pen_fit(theme, line, MAX(COLS - GAP, 12));

    if (row.size == line.size) {
        *rest = after;
        return row;
    }
    size_t space = row.size;
    while (space > row.size / 2 && line.data[space] != ' ')
        space--;
    row.size = line.data[space] == ' ' ? space : row.size;
    *rest = bytes_from(*rest, row.size + (line.data[row.size] == ' '));
    return row;
}

/* A long message grows upwards from `bottom`, over the view. */
static void draw_message(Tui *tui, int bottom)
{
    int rows = 0;
    for (Bytes rest = buffer_bytes(&tui->message);
         rest.size > 0 && rows < MIN(MOST_MESSAGE_ROWS, bottom); rows++)
        take_row(&tui->theme, &rest);
    Bytes rest = buffer_bytes(&tui->message);
    for (int y = bottom - rows + 1; y <= bottom; y++) {
        Pen pen = {&tui->theme, y, 0, COLS};
        pen_pad(&pen, STYLE_PLAIN, 1);
        pen_text(&pen, tui->message_style, y < bottom ? take_row(&tui->theme, &rest) : rest);
        pen_pad(&pen, STYLE_PLAIN, COLS);
    }
}

static int item_width(Tui *tui, const BarItem *item, const Binding *binding, Buffer *key)
{
    buffer_clear(key);
    if (!binding)
        return 0;
    key_put_label(key, binding->key);
    return pen_width(&tui->theme, buffer_bytes(key)) + 1 + (int)strlen(item->label) + GAP;
}

static const Binding *item_binding(Tui *tui, const BarItem *item)
{
    return keymap_find_command(&tui->keymap, tui->tab->view->modes(tui), item->command);
}

/*
 * Draws with `pen` if there is one, and gives the binding at column `x`. The last items always fit.
 */
static const Binding *walk_bar(Tui *tui, Pen *pen, int x)
{
    const BarItem *items = tui->tab->view->bar(tui);
    const Binding *found = NULL;
    Buffer key = {0};
    size_t count = 0;
    int room = COLS + GAP - 1;

    while (items[count].command)
        count++;
    for (size_t i = count - KEPT_BAR_ITEMS; i < count; i++)
        room -= item_width(tui, &items[i], item_binding(tui, &items[i]), &key);
    for (size_t i = 0; i < count; i++) {
        const Binding *binding = item_binding(tui, &items[i]);
        const int width = item_width(tui, &items[i], binding, &key);
        room -= width;
        if (!binding || (i < count - KEPT_BAR_ITEMS && room < 0))
            continue;
        found = x > 0 && x <= width ? binding : found;
        x -= width;
        if (pen) {
            pen_text(pen, STYLE_KEY, buffer_bytes(&key));
            pen_printf(pen, STYLE_PLAIN, " %s", items[i].label);
            pen->x += GAP;
        }
    }
    buffer_free(&key);
    return found;
}

const Binding *screen_bar_binding(Tui *tui, int x)
{
    return walk_bar(tui, NULL, x);
}

static void draw_fixed_bar(Pen *pen, Bytes rest)
{
    while (rest.size > 0) {
        const size_t end = MIN(bytes_find(rest, bytes_of("  ")), rest.size);
        Bytes label = bytes_slice(rest, 0, end);
        pen_text(pen, STYLE_KEY, bytes_split(&label, ' '));
        pen->x++;
        pen_text(pen, STYLE_PLAIN, label);
        pen->x += GAP;
        rest = bytes_from(rest, MIN(end + GAP, rest.size));
    }
}

void screen_draw_progress(Tui *tui, size_t done, size_t count)
{
    Pen pen = {&tui->theme, LINES - 2, 0, COLS};
    pen_printf(&pen, STYLE_PLAIN, " %zu/%zu files, ^C stops  ", done, count);
    pen_pad(&pen, STYLE_SELECTION, pen.x + (int)((size_t)MAX(COLS - pen.x, 0) * done / count));
    pen_pad(&pen, STYLE_PLAIN, COLS);
    refresh();
}

void screen_draw(Tui *tui)
{
    /* Drawing has its own memory, as a command may be waiting on a prompt with rows in hand. */
    const Arena held = tui->frame;
    Pen status = {&tui->theme, LINES - 2, 1, COLS - 1};
    Pen bar = {&tui->theme, LINES - 1, 1, COLS};
    const Overlay *top = tui->prompt ? tui->prompt : tui->overlay;
    const bool is_status_taken = tui->prompt && tui->prompt->takes_status_line;
    tui->frame = tui->drawing;
    arena_reset(&tui->frame);
    tui->text_cursor_y = -1;
    theme_use(&tui->theme, tui->theme.looks[STYLE_PLAIN]);
    erase();
    screen_lay_out(tui);
    view_settle(tui);
    tui->tab->view->draw(tui, tui->body);
    draw_title(tui);
    if (!is_status_taken)
        tui->tab->view->describe(tui, &status);
    if (tui->overlay && tui->overlay->draw)
        tui->overlay->draw(tui, tui->overlay->context);
    draw_message(tui, is_status_taken ? LINES - 3 : LINES - 2);
    if (top)
        draw_fixed_bar(&bar, bytes_of(top->bar));
    else
        walk_bar(tui, &bar, 0);
    if (tui->prompt)
        tui->prompt->draw(tui, tui->prompt->context);
    curs_set(tui->text_cursor_y >= 0);
    move(tui->text_cursor_y >= 0 ? tui->text_cursor_y : LINES - 1,
         tui->text_cursor_y >= 0 ? MIN(tui->text_cursor_x, COLS - 1) : 0);
    refresh();
    tui->drawing = tui->frame;
    tui->frame = held;
}
