/* Makes lines fit the screen: by wrapping them, or by leaving out their middle. */
#ifndef NBEDIT_TUI_WIDGET_FITTING_H
#define NBEDIT_TUI_WIDGET_FITTING_H

#include "tui/term/draw.h"

/* Appends `lines` wrapped at spaces. What goes on from a column of descriptions stays in it. */
void fitting_wrap(Buffer *out, const Theme *theme, Bytes lines, int width);

/* Appends a result. The first `where_size` bytes, which say where it is, give way first. */
void fitting_shorten(Buffer *out, const Theme *theme, Bytes line, size_t where_size, int width);

#endif
