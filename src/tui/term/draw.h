/* Draws text along one row. Everything on screen goes through here, so nothing goes unescaped. */
#ifndef NBEDIT_TUI_TERM_DRAW_H
#define NBEDIT_TUI_TERM_DRAW_H

#include "base/text.h"
#include "tui/term/theme.h"

typedef struct {
    int top;
    int height;
    int width;
} Area;

typedef struct {
    const Theme *theme;
    int y;
    int x;
    int right; /* the first column that it may not draw in */
} Pen;

/* UTF-8. What does not fit is cut, with an ellipsis. */
void pen_look(Pen *pen, Look look, Bytes text);
void pen_text(Pen *pen, Style style, Bytes text);
void pen_puts(Pen *pen, Style style, const char *text);
void pen_printf(Pen *pen, Style style, const char *format, ...) PRINTF_LIKE(3, 4);

/* Two pixels, one above the other, as well as the terminal can. Each is 0xRRGGBB, or NO_PIXEL. */
#define NO_PIXEL UINT32_MAX
void pen_pixels(Pen *pen, uint32_t upper, uint32_t lower);

/* From 0 to 255. */
static inline int rgb_brightness(uint32_t rgb)
{
    return (int)((rgb >> 16 & 0xff) + 2 * (rgb >> 8 & 0xff) + (rgb & 0xff)) / 4;
}

/* Draws spaces up to that column. */
void pen_pad(Pen *pen, Style style, int column);

/* Draws it against the right edge, if it fits, and makes that edge the start of it. */
void pen_right(Pen *pen, Style style, Bytes text);

/* The columns that it would take. */
int pen_width(const Theme *theme, Bytes text);

/* The start of `text` that fits that many columns. */
Bytes pen_fit(const Theme *theme, Bytes text, int width);

#endif
