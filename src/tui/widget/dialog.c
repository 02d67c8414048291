#include "tui/widget/dialog.h"

#include "model/search.h"
#include "tui/input.h"
#include "tui/widget/fitting.h"

#include <curses.h>

enum { WHEEL_STEPS = 3, SIDEWAYS_STEP = 20 };

Key dialog_ask(Tui *tui, const char *question, const char *answers)
{
    char bar[256];
    snprintf(bar, sizeof bar, "%s  Esc cancel", answers);
    const Overlay *outer = tui->overlay;
    const Overlay overlay = {outer ? outer->draw : NULL, outer ? outer->context : NULL, bar};
    Key answer = PRESS_NOTHING;
    tui->overlay = &overlay;
    screen_tell(tui, STYLE_STRONG, question);

    while (answer == PRESS_NOTHING) {
        const Key key = screen_read(tui).key;
        const char wanted[] = {' ', ' ', (char)to_lower(key), ' ', '\0'};
        if (key == PRESS_ESCAPE || key == PRESS_GONE)
            answer = PRESS_ESCAPE;
        else if (is_letter(key) && (answers[0] == wanted[2] || strstr(answers, wanted)))
            answer = to_lower(key);
    }
    buffer_clear(&tui->message);
    tui->overlay = outer;
    return answer;
}

typedef struct {
    Bytes text;
    size_t index;
    size_t hidden_size; /* of what was left off its start */
} Line;

typedef struct {
    List *list;
    Bytes lines;  /* the list's, wrapped if they are text */
    Buffer shown; /* of Line: those that the filter lets through */
    Buffer filter;
    bool is_typing;
    int64_t cursor;
    int64_t top;
    int skipped; /* columns off to the left */
} Browser;

static int64_t shown_count(const Browser *browser)
{
    return (int64_t)BUFFER_COUNT(&browser->shown, Line);
}

static Bytes without_folder(Bytes line, Bytes folder)
{
    folder.size -= bytes_end_with(folder, "/");
    const bool starts_with_it = folder.size > 0 && bytes_at(line, folder.size) == '/' &&
                                bytes_equal(bytes_slice(line, 0, folder.size), folder);
    return starts_with_it ? bytes_from(line, folder.size + 1) : line;
}

/* Also after the number that a line may start with. */
static bool starts_with_filter(Bytes line, Buffer *filter)
{
    Bytes rest = bytes_trim(line);

    if (bytes_are_caseless(text_head(rest, filter->size), buffer_string(filter)))
        return true;
    while (is_digit(bytes_at(rest, 0)))
        rest = bytes_from(rest, 1);
    return bytes_are_caseless(text_head(bytes_trim(rest), filter->size), buffer_string(filter));
}

/* In a menu the cursor goes to the first line that starts with what was typed. */
static void apply_filter(Browser *browser)
{
    Search search;
    Error ignored;
    const bool has_search = search_init(&search, &(Query){.text = buffer_bytes(&browser->filter)},
                                        (Dialect){0}, &ignored);
    bool has_start = false;

    buffer_clear(&browser->shown);
    browser->cursor = 0;
    size_t index = 0;
    for (Bytes rest = browser->lines; has_search && rest.size > 0; index++) {
        const Bytes whole = bytes_split(&rest, '\n');
        const Bytes text = without_folder(whole, browser->list->hidden_start);
        const Line line = {text, index, whole.size - text.size};
        if (!search_matches_text(&search, line.text, TEXT_UTF8))
            continue;
        const bool starts = browser->filter.size > 0
                                ? starts_with_filter(line.text, &browser->filter)
                                : index == browser->list->chosen;
        browser->cursor = starts && !has_start ? shown_count(browser) : browser->cursor;
        has_start |= starts;
        BUFFER_PUSH(&browser->shown, line);
    }
    if (has_search)
        search_free(&search);
}

static int64_t page_height(const Tui *tui)
{
    return MAX(tui->body.height - 1, 1);
}

static void settle(const Tui *tui, Browser *browser)
{
    const int64_t height = page_height(tui);
    const int64_t last_top = MAX(shown_count(browser) - height, 0);
    const bool only_scrolls = browser->list->kind == LIST_TEXT;
    browser->cursor = CLAMP(browser->cursor, 0, only_scrolls ? last_top : shown_count(browser) - 1);
    browser->top =
        only_scrolls
            ? browser->cursor
            : MIN(CLAMP(browser->top, browser->cursor - height + 1, browser->cursor), last_top);
}

/* Scrolling sideways shows it whole. */
static void draw_line(Pen *pen, Look look, const Browser *browser, const Line *line)
{
    enum { LONGEST_FITTED = 1 << 16 }; /* measuring more, on every frame, would be felt */
    const List *list = browser->list;
    const size_t where_size = list->where_size ? list->where_size(line->index, list->context) : 0;
    Buffer fitted = {0};

    if (browser->skipped > 0) {
        pen_look(pen, look,
                 bytes_from(line->text, pen_fit(pen->theme, line->text, browser->skipped).size));
    } else if (where_size > line->hidden_size && line->text.size <= LONGEST_FITTED) {
        fitting_shorten(&fitted, pen->theme, line->text, where_size - line->hidden_size,
                        pen->right - pen->x);
        pen_look(pen, look, buffer_bytes(&fitted));
    } else {
        pen_look(pen, look, line->text);
    }
    buffer_free(&fitted);
}

static void draw_list(Tui *tui, void *context)
{
    Browser *browser = context;
    const List *list = browser->list;
    Pen pen = {&tui->theme, tui->body.top, 0, COLS};

    settle(tui, browser);
    pen_printf(&pen, STYLE_STRONG, " %s", list->title);
    pen_pad(&pen, STYLE_PLAIN, COLS);
    for (int64_t i = browser->top; i < browser->top + page_height(tui); i++) {
        pen = (Pen){&tui->theme, pen.y + 1, 0, COLS};
        if (i < shown_count(browser)) {
            const Line *line = &BUFFER_ITEMS(&browser->shown, Line)[i];
            const bool is_cursor = i == browser->cursor && list->kind != LIST_TEXT;
            const Look look = list->look ? list->look(&tui->theme, line->index, list->context)
                                         : tui->theme.looks[STYLE_PLAIN];
            pen_puts(&pen, STYLE_STRONG, is_cursor ? ">" : " ");
            draw_line(&pen, is_cursor ? tui->theme.looks[STYLE_CURSOR] : look, browser, line);
        }
        pen_pad(&pen, STYLE_PLAIN, COLS);
    }
    pen = (Pen){&tui->theme, LINES - 2, 0, COLS};
    if (browser->is_typing || browser->filter.size > 0)
        pen_printf(&pen, STYLE_PLAIN, " %s%s", list->kind == LIST_MENU ? "" : "/",
                   buffer_string(&browser->filter));
    if (browser->is_typing) {
        tui->text_cursor_y = pen.y;
        tui->text_cursor_x = pen.x;
    }
    char position[48];
    const int64_t reached =
        list->kind == LIST_TEXT ? browser->top + page_height(tui) : browser->cursor + 1;
    snprintf(position, sizeof position, "%lld/%lld ", (long long)MIN(reached, shown_count(browser)),
             (long long)shown_count(browser));
    pen_right(&pen, STYLE_FAINT, bytes_of(position));
    pen_pad(&pen, STYLE_PLAIN, COLS);
}

static bool type_into_filter(Browser *browser, Key key)
{
    if (!browser->is_typing || !(key_is_text(key) || key == PRESS_BACKSPACE))
        return false;
    if (key != PRESS_BACKSPACE)
        text_put(&browser->filter, (Character)key, TEXT_UTF8);
    else if (browser->filter.size > 0)
        browser->filter.size =
            text_head(buffer_bytes(&browser->filter), browser->filter.size - 1).size;
    apply_filter(browser);
    return true;
}

static void move_in_list(const Tui *tui, Browser *browser, Key key)
{
    const int64_t page = page_height(tui);
    const int64_t all = shown_count(browser);
    const struct {
        Key keys[3];
        int64_t lines;

    } moves[] = {
        {{PRESS_UP, 'k', CONTROL('P')}, -1},
        {{PRESS_DOWN, 'j', CONTROL('N')}, 1},
        {{PRESS_PAGE_UP, 'b', CONTROL('B')}, -page},
        {{PRESS_PAGE_DOWN, ' ', CONTROL('F')}, page},
        {{PRESS_HOME, 'g'}, -all},
        {{PRESS_END, 'G'}, all},
        {{PRESS_WHEEL_UP}, -WHEEL_STEPS},
        {{PRESS_WHEEL_DOWN}, WHEEL_STEPS},
    };
    for (size_t i = 0; i < COUNT_OF(moves); i++)
        if (key != 0 &&
            (key == moves[i].keys[0] || key == moves[i].keys[1] || key == moves[i].keys[2]))
            browser->cursor += moves[i].lines;
    if (key == PRESS_RIGHT || key == 'l')
        browser->skipped += SIDEWAYS_STEP;
    if (key == PRESS_LEFT || key == 'h')
        browser->skipped = MAX(browser->skipped - SIDEWAYS_STEP, 0);
    browser->is_typing |= key == '/';
    settle(tui, browser);
}

static bool browse(Tui *tui, Browser *browser)
{
    const ListKind kind = browser->list->kind;
    for (;;) {
        const Input input = screen_read(tui);
        const int64_t clicked = input.key == PRESS_CLICK && input.y > tui->body.top &&
                                        input.y <= tui->body.top + page_height(tui)
                                    ? browser->top + input.y - tui->body.top - 1
                                    : -1;
        buffer_clear(&tui->message);
        if (type_into_filter(browser, input.key))
            continue;
        if (kind != LIST_MENU && browser->is_typing &&
            (input.key == PRESS_ENTER || input.key == PRESS_ESCAPE)) {
            browser->is_typing = false;
        } else if (input.key == PRESS_ESCAPE || input.key == PRESS_GONE || input.key == 'q' ||
                   (kind == LIST_TEXT && (input.key == PRESS_ENTER || input.key == '?'))) {
            return false;
        } else if (kind != LIST_TEXT && shown_count(browser) > 0 &&
                   (input.key == PRESS_ENTER || (clicked >= 0 && clicked < shown_count(browser)))) {
            browser->cursor = clicked >= 0 ? clicked : browser->cursor;
            return true;
        } else {
            move_in_list(tui, browser, input.key);
        }
    }
}

bool dialog_list(Tui *tui, List *list)
{
    static const char *const bars[] = {"Enter choose  Up/Down move  a-z narrow down  Esc cancel",
                                       "Enter go there  j/k move  / filter  q close",
                                       "j/k scroll  Space page  / filter  q close"};
    Browser browser = {list, list->lines, .is_typing = list->kind == LIST_MENU};
    Buffer wrapped = {0};
    const Overlay *outer = tui->overlay;
    const Overlay overlay = {draw_list, &browser, bars[list->kind]};

    if (list->kind == LIST_TEXT) {
        fitting_wrap(&wrapped, &tui->theme, list->lines, COLS - 1);
        browser.lines = buffer_bytes(&wrapped);
    }
    apply_filter(&browser);
    tui->overlay = &overlay;
    const bool is_picked = browse(tui, &browser);
    if (browser.cursor < shown_count(&browser))
        list->chosen = BUFFER_ITEMS(&browser.shown, Line)[browser.cursor].index;
    if (is_picked && list->act)
        list->act(tui, list->chosen, list->context);
    tui->overlay = outer;
    buffer_free(&wrapped);
    buffer_free(&browser.shown);
    buffer_free(&browser.filter);
    return is_picked;
}
