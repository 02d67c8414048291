/* The window on a map: its scale, its cursor and its rectangle, and drawing it in half blocks. */
#ifndef NBEDIT_TUI_MAP_CANVAS_H
#define NBEDIT_TUI_MAP_CANVAS_H

#include "tui/map/tile.h"
#include "tui/view.h"

/* At the closest a block takes two columns, and so is square. */
enum { CLOSEST_ZOOM = -1, FARTHEST_ZOOM = 21 };

typedef struct {
    int zoom;  /* a column is two to the power of this many blocks, and a row twice that */
    int32_t x; /* the cursor's block */
    int32_t z;
    int64_t left; /* the first column and row on screen, counted from block 0,0 */
    int64_t top;
    Area area;
    bool is_marking;
    BlockArea anchor;
    Buffer pixels; /* of MapPixel, for the frame that is being drawn */
} Canvas;

/* Puts the cursor on that block, in the middle of the screen. */
void canvas_centre(Canvas *canvas, int64_t x, int64_t z);

/* The same, at the closest scale that shows all of that. */
void canvas_fit(Canvas *canvas, BlockArea area);

/* The cursor keeps its place on screen. */
void canvas_zoom(Canvas *canvas, int steps);

/* In cells. Panning takes the window along. */
void canvas_step(Canvas *canvas, int64_t across, int64_t down);
void canvas_pan(Canvas *canvas, int64_t across, int64_t down);

/* True if the cursor was there already. */
bool canvas_click(Canvas *canvas, int y, int x);

/* The blocks on screen, under the cursor, and in the rectangle, which without one is the same. */
BlockArea canvas_window(const Canvas *canvas);
BlockArea canvas_cursor_area(const Canvas *canvas);
BlockArea canvas_rectangle(const Canvas *canvas);

bool canvas_is_marked(const Canvas *canvas, int64_t x, int64_t z);

/* A frame: start it, add tiles, draw it, and then draw marks and the cursor on top. */
void canvas_start_frame(Canvas *canvas, Area area);
void canvas_add_tile(const Canvas *canvas, const Tile *tile);
void canvas_draw(const Canvas *canvas, const Theme *theme);
void canvas_draw_cursor(const Canvas *canvas, const Theme *theme);

/* Of the frame. */
uint32_t canvas_heaviest(const Canvas *canvas);
MapPixel canvas_pixel_at_cursor(const Canvas *canvas);

/* A pen on that block's cell; false if it is not on screen. */
bool canvas_pen_at(const Canvas *canvas, const Theme *theme, int64_t x, int64_t z, Pen *pen);

/* Appends "1:4". */
void canvas_put_scale(const Canvas *canvas, Buffer *out);

#endif
