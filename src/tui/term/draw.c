#include "tui/term/draw.h"

#include <curses.h>
#include <wchar.h>

enum { ZERO_WIDTH_JOINER = 0x200d, EMOJI_SELECTOR = 0xfe0f, ESCAPE_ROOM = 16 };

typedef struct {
    wchar_t text[ESCAPE_ROOM];
    int width;
} Shown;

static Shown show(const Theme *theme, Character c)
{
    Shown shown = {{(wchar_t)c}, 1};
    if (c >= ' ' && c < 0x7f)
        return shown;
    shown.width = theme->is_unicode && character_is_safe(c) ? wcwidth((wchar_t)c) : -1;
    /* Terminals disagree on the width of what these join, so the parts are shown instead. */
    if (theme->is_unicode && (c == ZERO_WIDTH_JOINER || c == EMOJI_SELECTOR))
        return (Shown){{0}, 0};
    if (shown.width >= 0)
        return shown;
    uint8_t room[ESCAPE_ROOM];
    Buffer escape = {room, .capacity = sizeof room};
    text_put_escape(&escape, c);
    for (shown.width = 0; (size_t)shown.width < escape.size; shown.width++)
        shown.text[shown.width] = room[shown.width];
    return shown;
}

int pen_width(const Theme *theme, Bytes text)
{
    int width = 0;
    for (TextReader reader = text_reader(text, TEXT_UTF8);
         reader.rest.size > 0 && width < INT16_MAX;)
        width += show(theme, text_next(&reader)).width;
    return width;
}

Bytes pen_fit(const Theme *theme, Bytes text, int width)
{
    for (TextReader reader = text_reader(text, TEXT_UTF8); reader.rest.size > 0;) {
        const size_t size = text.size - reader.rest.size;
        width -= show(theme, text_next(&reader)).width;
        if (width < 0)
            return bytes_slice(text, 0, size);
    }
    return text;
}

static void draw(Pen *pen, Bytes text)
{
    move(pen->y, pen->x);
    for (TextReader reader = text_reader(text, TEXT_UTF8); reader.rest.size > 0;) {
        const Shown shown = show(pen->theme, text_next(&reader));
        addwstr(shown.text);
        pen->x += shown.width;
    }
}

void pen_look(Pen *pen, Look look, Bytes text)
{
    if (pen->x >= pen->right || pen->y < 0 || pen->y >= LINES)
        return;
    theme_use(pen->theme, look);
    const Bytes fitting = pen_fit(pen->theme, text, pen->right - pen->x);
    if (fitting.size == text.size) {
        draw(pen, text);
        return;
    }
    draw(pen, pen_fit(pen->theme, text, pen->right - pen->x - 1));
    draw(pen, bytes_of(pen->theme->glyphs->ellipsis));
    if (pen->x < pen->right)
        addch(' ');
    pen->x = pen->right;
}

void pen_text(Pen *pen, Style style, Bytes text)
{
    pen_look(pen, pen->theme->looks[style], text);
}

void pen_puts(Pen *pen, Style style, const char *text)
{
    pen_text(pen, style, bytes_of(text));
}

void pen_printf(Pen *pen, Style style, const char *format, ...)
{
    char text[1024];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    pen_puts(pen, style, text);
}

void pen_pixels(Pen *pen, uint32_t upper, uint32_t lower)
{
    const Theme *theme = pen->theme;
    const uint32_t shown = upper != NO_PIXEL ? upper : lower;
    const int above = upper != NO_PIXEL ? theme_nearest_colour(theme, upper) : DEFAULT_COLOUR;
    const int below = lower != NO_PIXEL ? theme_nearest_colour(theme, lower) : DEFAULT_COLOUR;

    if (theme->colours == 0) {
        pen_puts(pen, STYLE_PLAIN,
                 theme->glyphs->shades[shown != NO_PIXEL ? 1 + rgb_brightness(shown) / 64 : 0]);
    } else if (!theme->is_unicode || above == below) {
        pen_look(pen, (Look){DEFAULT_COLOUR, .background = upper != NO_PIXEL ? above : below},
                 bytes_of(" "));
    } else if (upper != NO_PIXEL) {
        pen_look(pen, (Look){above, .background = below}, bytes_of("▀"));
    } else {
        pen_look(pen, (Look){below, .background = DEFAULT_COLOUR}, bytes_of("▄"));
    }
}

void pen_pad(Pen *pen, Style style, int column)
{
    if (pen->y < 0 || pen->y >= LINES)
        return;
    theme_use(pen->theme, pen->theme->looks[style]);
    for (; pen->x < MIN(column, pen->right); pen->x++)
        mvaddch(pen->y, pen->x, ' ');
}

void pen_right(Pen *pen, Style style, Bytes text)
{
    Pen end = {pen->theme, pen->y, pen->right - pen_width(pen->theme, text), pen->right};
    if (end.x < pen->x)
        return;
    pen->right = end.x;
    pen_text(&end, style, text);
}
