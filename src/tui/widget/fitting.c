#include "tui/widget/fitting.h"

enum { USUAL_INDENT = 2, NARROWEST_WHERE = 24 };

static size_t find_indent(Bytes line, int width)
{
    size_t indent = USUAL_INDENT;
    for (size_t i = 2; i < MIN(line.size, (size_t)width / 2); i++)
        if (line.data[i] != ' ' && line.data[i - 1] == ' ' && line.data[i - 2] == ' ')
            indent = i;
    return indent;
}

static void wrap_line(Buffer *out, const Theme *theme, Bytes rest, int width)
{
    const size_t indent = find_indent(rest, width);

    for (int room = width; pen_width(theme, rest) > room; room = width - (int)indent) {
        const size_t fitting = pen_fit(theme, rest, room).size;
        size_t end = fitting;
        while (end > 0 && bytes_at(rest, end) != ' ')
            end--;
        end = end > (room == width ? indent : 0) ? end : fitting;
        if (end == 0)
            break;
        buffer_put_bytes(out, bytes_slice(rest, 0, end));
        buffer_put(out, '\n');
        buffer_repeat(out, ' ', indent);
        rest = bytes_trim(bytes_from(rest, end));
    }
    buffer_put_bytes(out, rest);
    buffer_put(out, '\n');
}

void fitting_wrap(Buffer *out, const Theme *theme, Bytes lines, int width)
{
    while (lines.size > 0)
        wrap_line(out, theme, bytes_split(&lines, '\n'), width);
}

/* Keeps `head` columns of its start, and of its end what is left of `width`. */
static void put_without_middle(Buffer *out, const Theme *theme, Bytes text, int head, int width)
{
    const Bytes ellipsis = bytes_of(theme->glyphs->ellipsis);
    const int excess = pen_width(theme, text) + pen_width(theme, ellipsis) - width;

    if (pen_width(theme, text) <= width) {
        buffer_put_bytes(out, text);
        return;
    }
    buffer_put_bytes(out, pen_fit(theme, text, head));
    buffer_put_bytes(out, ellipsis);
    buffer_put_bytes(out, bytes_from(text, pen_fit(theme, text, head + excess).size));
}

/* Of a remark at the end, such as "  # at 1 2 3". */
static int remark_width(const Theme *theme, Bytes what)
{
    enum { LONGEST = 48 };
    const Bytes end = bytes_from(what, what.size - MIN(what.size, (size_t)LONGEST));
    const size_t start = bytes_find(end, bytes_of("  # "));
    return start == SIZE_MAX ? 0 : pen_width(theme, bytes_from(end, start));
}

void fitting_shorten(Buffer *out, const Theme *theme, Bytes line, size_t where_size, int width)
{
    const Bytes where = bytes_slice(line, 0, MIN(where_size, line.size));
    const Bytes what = bytes_from(line, where.size);
    const int where_width =
        MIN(pen_width(theme, where), MAX(width - pen_width(theme, what), NARROWEST_WHERE));
    const int what_width = width - where_width;
    const int value_width = what_width - remark_width(theme, what) -
                            pen_width(theme, bytes_of(theme->glyphs->ellipsis));

    put_without_middle(out, theme, where, where_width / 2, where_width);
    if (value_width > 0)
        put_without_middle(out, theme, what, value_width, what_width);
    else
        buffer_put_bytes(out, what);
}
