#include "tui/widget/textbox.h"

#include "tui/input.h"
#include "tui/widget/dialog.h"

#include <curses.h>

typedef struct {
    const char *title;
    Buffer text; /* of Character, so that bytes that are not text stay what they are */
    size_t point;
    size_t top; /* the first character on screen */
    bool is_changed;
} Textbox;

static size_t length(const Textbox *box)
{
    return BUFFER_COUNT(&box->text, Character);
}

static Character character_at(const Textbox *box, size_t index)
{
    return BUFFER_ITEMS(&box->text, Character)[index];
}

/* Draws it if there is a pen, and gives its width. */
static int show_character(const Tui *tui, Character c, Pen *pen)
{
    uint8_t room[16];
    Buffer shown = {room, .capacity = sizeof room};
    if (c != '\n')
        text_put(&shown, c, TEXT_UTF8);
    if (pen)
        pen_text(pen, character_is_safe(c) ? STYLE_PLAIN : STYLE_HINT, buffer_bytes(&shown));
    return pen_width(&tui->theme, buffer_bytes(&shown));
}

/* Where the row after the one at `start` begins; past the length if there is none. */
static size_t next_row(const Tui *tui, const Textbox *box, size_t start)
{
    int room = COLS - 3;
    for (size_t i = start; i < length(box); i++) {
        room -= show_character(tui, character_at(box, i), NULL);
        if (character_at(box, i) == '\n' || (room < 0 && i > start))
            return i + (character_at(box, i) == '\n');
    }
    return length(box) + 1;
}

static size_t row_start(const Tui *tui, const Textbox *box, size_t index)
{
    size_t start = index;
    while (start > 0 && character_at(box, start - 1) != '\n')
        start--;
    for (size_t next = next_row(tui, box, start); next <= index; next = next_row(tui, box, start))
        start = next;
    return start;
}

static void draw_textbox(Tui *tui, void *context)
{
    Textbox *box = context;
    const int rows = MAX(tui->body.height, 1);
    size_t lowest_top = row_start(tui, box, box->point);
    box->top = MIN(row_start(tui, box, MIN(box->top, length(box))), lowest_top);
    for (int i = 1; i < rows && lowest_top > box->top; i++)
        lowest_top = row_start(tui, box, lowest_top - 1);
    box->top = lowest_top;

    Pen pen = {&tui->theme, tui->body.top, 0, COLS};
    pen_printf(&pen, STYLE_STRONG, " %s", box->title);
    pen_pad(&pen, STYLE_PLAIN, COLS);
    for (size_t start = box->top; pen.y < tui->body.top + rows;) {
        const size_t end = start <= length(box) ? next_row(tui, box, start) : start;
        pen = (Pen){&tui->theme, pen.y + 1, 0, COLS};
        pen_pad(&pen, STYLE_PLAIN, 1);
        for (; start < end; start++) {
            if (start == box->point) {
                tui->text_cursor_y = pen.y;
                tui->text_cursor_x = pen.x;
            }
            if (start < length(box))
                show_character(tui, character_at(box, start), &pen);
        }
        pen_pad(&pen, STYLE_PLAIN, COLS);
    }
}

static void insert(Textbox *box, Character c)
{
    if (!buffer_reserve(&box->text, sizeof c))
        return;
    Character *at = BUFFER_ITEMS(&box->text, Character) + box->point;
    memmove(at + 1, at, (length(box) - box->point++) * sizeof c);
    *at = c;
    box->text.size += sizeof c;
    box->is_changed = true;
}

static void insert_text(Textbox *box, Bytes text, TextEncoding encoding)
{
    for (TextReader reader = text_reader(text, encoding); reader.rest.size > 0;)
        insert(box, text_next(&reader));
}

static void delete_at_point(Textbox *box)
{
    if (box->point == length(box))
        return;
    Character *at = BUFFER_ITEMS(&box->text, Character) + box->point;
    box->text.size -= sizeof *at;
    memmove(at, at + 1, (length(box) - box->point) * sizeof *at);
    box->is_changed = true;
}

static void move_by_rows(const Tui *tui, Textbox *box, int rows)
{
    size_t start = row_start(tui, box, box->point);
    const size_t column = box->point - start;
    for (; rows < 0 && start > 0; rows++)
        start = row_start(tui, box, start - 1);
    for (; rows > 0 && next_row(tui, box, start) <= length(box); rows--)
        start = next_row(tui, box, start);
    box->point = MIN(start + column, next_row(tui, box, start) - 1);
}

static void press(const Tui *tui, Textbox *box, Input input)
{
    const Key key = input.key;
    if (key_is_text(key) || key == PRESS_ENTER || key == PRESS_TAB) {
        insert(box, key == PRESS_ENTER ? '\n' : (Character)key);
    } else if (key == PRESS_PASTE) {
        insert_text(box, input.pasted, TEXT_UTF8);
    } else if (key == PRESS_DELETE || key == CONTROL('D') ||
               (key == PRESS_BACKSPACE && box->point > 0)) {
        box->point -= key == PRESS_BACKSPACE;
        delete_at_point(box);
    } else if (key == PRESS_LEFT || key == PRESS_RIGHT) {
        box->point =
            key == PRESS_LEFT ? box->point - (box->point > 0) : MIN(box->point + 1, length(box));
    } else if (key == PRESS_UP || key == PRESS_DOWN) {
        move_by_rows(tui, box, key == PRESS_UP ? -1 : 1);
    } else if (key == PRESS_PAGE_UP || key == PRESS_PAGE_DOWN) {
        move_by_rows(tui, box, key == PRESS_PAGE_UP ? -tui->body.height : tui->body.height);
    } else if (key == PRESS_HOME || key == CONTROL('A')) {
        box->point = row_start(tui, box, box->point);
    } else if (key == PRESS_END || key == CONTROL('E')) {
        box->point = next_row(tui, box, row_start(tui, box, box->point)) - 1;
    }
}

static bool apply(Tui *tui, const Textbox *box, const char *start)
{
    Buffer quoted = {0};
    Error error;

    for (size_t i = 0; i < length(box); i++) {
        const Character c = character_at(box, i);
        buffer_repeat(&quoted, '\\', c == '"' || c == '\\');
        if (character_is_safe(c))
            text_put(&quoted, c, TEXT_UTF8);
        else
            text_put_escape(&quoted, c);
    }
    const bool ok = buffer_ok(&box->text, &error) && buffer_ok(&quoted, &error) &&
                    screen_run(tui, &error, "%s \"%s\"", start, buffer_string(&quoted));
    if (!ok)
        screen_tell(tui, STYLE_ERROR, error.message);
    buffer_free(&quoted);
    return ok;
}

void textbox_finish_command(Tui *tui, const char *title, Bytes string, TextEncoding encoding,
                            const char *start)
{
    Textbox box = {.title = title};
    const Overlay *outer = tui->overlay;
    const Overlay overlay = {draw_textbox, &box, "^S accept  Enter new line  Esc cancel"};

    insert_text(&box, string, encoding);
    box.is_changed = false;
    tui->overlay = &overlay;
    for (bool is_done = false; !is_done;) {
        const Input input = screen_read(tui);
        buffer_clear(&tui->message);
        if (input.key == CONTROL('S'))
            is_done = !box.is_changed || apply(tui, &box, start);
        else if (input.key == PRESS_ESCAPE)
            is_done = !box.is_changed || dialog_ask(tui, "Drop the changes to this text?",
                                                    "y drop them  n go on editing") == 'y';
        else
            press(tui, &box, input);
        if (input.key == PRESS_GONE && box.is_changed)
            apply(tui, &box, start); /* so that the recovery file has it */
        is_done |= input.key == PRESS_GONE;
    }
    tui->overlay = outer;
    buffer_free(&box.text);
}
