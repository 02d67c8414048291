#include "tui/map/canvas.h"

#include <math.h>
#include <stdlib.h>

enum {
    FARTHEST_BLOCK = 1 << 29,
    MARGIN = 3, /* cells that the cursor keeps from the edge */
    BARE_COLOUR = 0x303038,
    MARKED_COLOUR = 0x60ffff,
    FIRST_HILLY_ZOOM = 1, /* from here on, the shades of single blocks average out */
};

static int64_t pixel_of(const Canvas *canvas, int64_t block)
{
    return canvas->zoom < 0 ? block * 2 : block >> canvas->zoom;
}

static int32_t block_of(const Canvas *canvas, int64_t pixel)
{
    const int64_t block = canvas->zoom < 0 ? pixel >> 1 : pixel * ((int64_t)1 << canvas->zoom);
    return (int32_t)CLAMP(block, -FARTHEST_BLOCK, FARTHEST_BLOCK);
}

static int64_t cursor_column(const Canvas *canvas)
{
    return pixel_of(canvas, canvas->x);
}

static int64_t cursor_row(const Canvas *canvas)
{
    return pixel_of(canvas, canvas->z) >> 1;
}

static void put_cursor(Canvas *canvas, int64_t x, int64_t z)
{
    canvas->x = (int32_t)CLAMP(x, -FARTHEST_BLOCK, FARTHEST_BLOCK);
    canvas->z = (int32_t)CLAMP(z, -FARTHEST_BLOCK, FARTHEST_BLOCK);
}

void canvas_centre(Canvas *canvas, int64_t x, int64_t z)
{
    put_cursor(canvas, x, z);
    canvas->left = cursor_column(canvas) - canvas->area.width / 2;
    canvas->top = cursor_row(canvas) - canvas->area.height / 2;
}

void canvas_fit(Canvas *canvas, BlockArea area)
{
    for (canvas->zoom = CLOSEST_ZOOM; canvas->zoom < FARTHEST_ZOOM; canvas->zoom++)
        if (pixel_of(canvas, area.east) - pixel_of(canvas, area.west) + 2 < canvas->area.width &&
            pixel_of(canvas, area.south) - pixel_of(canvas, area.north) + 2 <
                2 * (int64_t)canvas->area.height)
            break;
    canvas_centre(canvas, ((int64_t)area.west + area.east + 1) >> 1,
                  ((int64_t)area.north + area.south + 1) >> 1);
}

void canvas_zoom(Canvas *canvas, int steps)
{
    const int64_t column = cursor_column(canvas) - canvas->left;
    const int64_t row = cursor_row(canvas) - canvas->top;

    canvas->zoom = CLAMP(canvas->zoom + steps, CLOSEST_ZOOM, FARTHEST_ZOOM);
    canvas->left = cursor_column(canvas) - column;
    canvas->top = cursor_row(canvas) - row;
}

static void keep_cursor_in_sight(Canvas *canvas, int margin)
{
    const int across = MIN(2 * margin, (canvas->area.width - 1) / 2);
    const int down = MIN(margin, (canvas->area.height - 1) / 2);

    canvas->left = CLAMP(canvas->left, cursor_column(canvas) - canvas->area.width + 1 + across,
                         cursor_column(canvas) - across);
    canvas->top = CLAMP(canvas->top, cursor_row(canvas) - canvas->area.height + 1 + down,
                        cursor_row(canvas) - down);
}

static void move_cursor(Canvas *canvas, int64_t across, int64_t down)
{
    put_cursor(canvas, canvas->x + across * ((int64_t)1 << MAX(canvas->zoom, 0)),
               canvas->z + down * ((int64_t)1 << (canvas->zoom + 1)));
}

void canvas_step(Canvas *canvas, int64_t across, int64_t down)
{
    move_cursor(canvas, across, down);
    keep_cursor_in_sight(canvas, MARGIN);
}

void canvas_pan(Canvas *canvas, int64_t across, int64_t down)
{
    const int64_t column = cursor_column(canvas);
    const int64_t row = cursor_row(canvas);

    move_cursor(canvas, canvas->zoom < 0 ? across / 2 : across, down);
    canvas->left += cursor_column(canvas) - column;
    canvas->top += cursor_row(canvas) - row;
}

bool canvas_click(Canvas *canvas, int y, int x)
{
    const BlockArea before = canvas_cursor_area(canvas);

    if (x >= canvas->area.width)
        return false;
    put_cursor(canvas, block_of(canvas, canvas->left + x),
               block_of(canvas, 2 * (canvas->top + y - canvas->area.top)));
    return canvas->x == before.west && canvas->z == before.north;
}

static BlockArea area_of_cells(const Canvas *canvas, int64_t column, int64_t row, int width,
                               int height)
{
    const int32_t west = block_of(canvas, column);
    const int32_t north = block_of(canvas, 2 * row);
    return (BlockArea){west, north, MAX(block_of(canvas, column + width) - 1, west),
                       MAX(block_of(canvas, 2 * (row + height)) - 1, north)};
}

BlockArea canvas_window(const Canvas *canvas)
{
    return area_of_cells(canvas, canvas->left, canvas->top, canvas->area.width + (canvas->zoom < 0),
                         canvas->area.height);
}

BlockArea canvas_cursor_area(const Canvas *canvas)
{
    return area_of_cells(canvas, cursor_column(canvas), cursor_row(canvas), 1, 1);
}

BlockArea canvas_rectangle(const Canvas *canvas)
{
    const BlockArea own = canvas_cursor_area(canvas);
    const BlockArea *anchor = canvas->is_marking ? &canvas->anchor : &own;
    return (BlockArea){MIN(own.west, anchor->west), MIN(own.north, anchor->north),
                       MAX(own.east, anchor->east), MAX(own.south, anchor->south)};
}

bool canvas_is_marked(const Canvas *canvas, int64_t x, int64_t z)
{
    if (!canvas->is_marking)
        return false;
    const BlockArea area = canvas_rectangle(canvas);
    return x >= area.west && x <= area.east && z >= area.north && z <= area.south;
}

void canvas_start_frame(Canvas *canvas, Area area)
{
    canvas->area = area;
    keep_cursor_in_sight(canvas, 0);
    buffer_clear(&canvas->pixels);
    buffer_repeat(&canvas->pixels, 0,
                  (size_t)area.width * 2 * (size_t)area.height * sizeof(MapPixel));
}

/* NULL off the screen. */
static MapPixel *pixel_at(const Canvas *canvas, int64_t x, int64_t y)
{
    const int64_t index = y * canvas->area.width + x;
    return x >= 0 && x < canvas->area.width && index >= 0 &&
                   (uint64_t)index < BUFFER_COUNT(&canvas->pixels, MapPixel)
               ? &BUFFER_ITEMS(&canvas->pixels, MapPixel)[index]
               : NULL;
}

void canvas_add_tile(const Canvas *canvas, const Tile *tile)
{
    const int64_t east = tile->west + ((int64_t)tile->width << tile->level) - 1;
    const int64_t south = tile->north + ((int64_t)tile->length << tile->level) - 1;
    const int64_t last_x =
        MIN(pixel_of(canvas, east) + (canvas->zoom < 0) - canvas->left, canvas->area.width - 1);
    const int64_t last_y = MIN(pixel_of(canvas, south) + (canvas->zoom < 0) - 2 * canvas->top,
                               2 * canvas->area.height - 1);

    if (tile->width == 0 || tile->length == 0 || canvas->pixels.failed)
        return;
    for (int64_t y = MAX(pixel_of(canvas, tile->north) - 2 * canvas->top, 0); y <= last_y; y++) {
        const int64_t row =
            CLAMP((block_of(canvas, 2 * canvas->top + y) - tile->north) >> tile->level, 0,
                  tile->length - 1);
        for (int64_t x = MAX(pixel_of(canvas, tile->west) - canvas->left, 0); x <= last_x; x++) {
            const int64_t column =
                CLAMP((block_of(canvas, canvas->left + x) - tile->west) >> tile->level, 0,
                      tile->width - 1);
            pixel_merge(pixel_at(canvas, x, y), *tile_pixel(tile, column, row));
        }
    }
}

uint32_t canvas_heaviest(const Canvas *canvas)
{
    uint32_t heaviest = 0;
    for (size_t i = 0; i < BUFFER_COUNT(&canvas->pixels, MapPixel); i++) {
        const MapPixel *pixel = &BUFFER_ITEMS(&canvas->pixels, MapPixel)[i];
        heaviest = pixel->kind == PIXEL_WEIGHT ? MAX(heaviest, pixel->value) : heaviest;
    }
    return heaviest;
}

MapPixel canvas_pixel_at_cursor(const Canvas *canvas)
{
    const MapPixel *pixel = pixel_at(canvas, cursor_column(canvas) - canvas->left,
                                     pixel_of(canvas, canvas->z) - 2 * canvas->top);
    return pixel ? *pixel : (MapPixel){0};
}

/* `share` is of `other`, in 256ths. */
static uint32_t blend(uint32_t rgb, uint32_t other, uint32_t share)
{
    uint32_t mixed = 0;
    for (unsigned shift = 0; shift < 24; shift += 8)
        mixed |=
            ((rgb >> shift & 0xff) * (256 - share) + (other >> shift & 0xff) * share) >> 8 << shift;
    return mixed;
}

/* From 0, for no weight, to 4. */
static int heat_of(MapPixel pixel, uint32_t heaviest)
{
    return pixel.value == 0 ? 0 : 1 + MIN((int)(4 * sqrt((double)pixel.value / heaviest)), 3);
}

/*
 * Lit from the north-west. Few colours keep the terminal's table of pairs, and each frame, small.
 */
static uint32_t shade_hills(const Canvas *canvas, int x, int y)
{
    const MapPixel *pixel = pixel_at(canvas, x, y);
    const MapPixel *neighbours[] = {pixel_at(canvas, x - 1, y), pixel_at(canvas, x, y - 1)};
    int rise = 0;

    for (size_t i = 0; pixel->kind == PIXEL_LAND && i < COUNT_OF(neighbours); i++)
        rise += neighbours[i] && neighbours[i]->kind == PIXEL_LAND
                    ? pixel->height - neighbours[i]->height
                    : 0;
    const int strength = CLAMP(rise * 12 / (canvas->zoom + 1), -80, 40);
    return (blend(pixel->value, strength > 0 ? 0xffffe0 : 0x000020, (uint32_t)abs(strength)) &
            0xf8f8f8) |
           0x040404;
}

static uint32_t colour_at(const Canvas *canvas, int x, int y, uint32_t heaviest)
{
    static const uint32_t heat[] = {BARE_COLOUR, 0x3050c8, 0x30a848, 0xe8d030, 0xe03020};
    const MapPixel *pixel = pixel_at(canvas, x, y);

    if (!pixel || pixel->kind == PIXEL_NOTHING)
        return NO_PIXEL;
    if (pixel->kind == PIXEL_BARE || pixel->kind == PIXEL_WEIGHT)
        return heat[heat_of(*pixel, heaviest)];
    return canvas->zoom >= FIRST_HILLY_ZOOM ? shade_hills(canvas, x, y) : pixel->value;
}

/* Of 256 colours, the nearest to a muted one is often grey or pale. */
static uint32_t saturate(uint32_t rgb)
{
    const int grey = (int)((rgb >> 16) + (rgb >> 8 & 0xff) + (rgb & 0xff)) / 3;
    uint32_t vivid = 0;

    for (unsigned shift = 0; shift < 24; shift += 8) {
        const int own = (int)(rgb >> shift & 0xff);
        vivid |= (uint32_t)CLAMP(own + (own - grey) / 3, 0, UINT8_MAX) << shift;
    }
    return vivid;
}

static uint32_t finish_colour(const Theme *theme, uint32_t rgb, bool is_marked)
{
    if (is_marked)
        return blend(rgb == NO_PIXEL ? 0 : rgb, MARKED_COLOUR, 100);
    return rgb != NO_PIXEL && theme->colours <= 256 ? saturate(rgb) : rgb;
}

static const char *glyph_of(const Theme *theme, MapPixel pixel, uint32_t heaviest)
{
    if (pixel.kind == PIXEL_LAND) /* most land is neither dark nor bright, so the steps lie close */
        return theme->glyphs->shades[CLAMP((rgb_brightness(pixel.value) - 10) / 35, 1, 4)];
    if (pixel.kind == PIXEL_WEIGHT && pixel.value > 0)
        return theme->glyphs->shades[heat_of(pixel, heaviest)];
    return pixel.kind == PIXEL_NOTHING ? " " : pixel.kind == PIXEL_WATER ? "~" : theme->glyphs->dot;
}

static void draw_cell(const Canvas *canvas, Pen *pen, int x, int row, uint32_t heaviest)
{
    const bool is_marked = canvas_is_marked(canvas, block_of(canvas, canvas->left + x),
                                            block_of(canvas, 2 * (canvas->top + row)));
    const uint32_t upper = colour_at(canvas, x, 2 * row, heaviest);
    const uint32_t lower = colour_at(canvas, x, 2 * row + 1, heaviest);
    MapPixel both = *pixel_at(canvas, x, 2 * (int64_t)row);

    pixel_merge(&both, *pixel_at(canvas, x, 2 * row + 1));
    if (both.kind == PIXEL_DAMAGED)
        pen_puts(pen, is_marked ? STYLE_SELECTION : STYLE_ERROR, "X");
    else if (pen->theme->colours == 0 ||
             (pen->theme->colours < 256 && (is_marked || both.kind == PIXEL_BARE)))
        pen_puts(pen, is_marked ? STYLE_SELECTION : STYLE_PLAIN,
                 glyph_of(pen->theme, both, heaviest));
    else
        pen_pixels(pen, finish_colour(pen->theme, upper, is_marked),
                   finish_colour(pen->theme, lower, is_marked));
}

void canvas_draw(const Canvas *canvas, const Theme *theme)
{
    const uint32_t heaviest = canvas_heaviest(canvas);

    for (int row = 0; !canvas->pixels.failed && row < canvas->area.height; row++) {
        Pen pen = {theme, canvas->area.top + row, 0, canvas->area.width};
        for (int x = 0; x < canvas->area.width; x++)
            draw_cell(canvas, &pen, x, row, heaviest);
    }
}

bool canvas_pen_at(const Canvas *canvas, const Theme *theme, int64_t x, int64_t z, Pen *pen)
{
    const int64_t column = pixel_of(canvas, x) - canvas->left;
    const int64_t row = (pixel_of(canvas, z) >> 1) - canvas->top;

    if (column < 0 || column >= canvas->area.width || row < 0 || row >= canvas->area.height)
        return false;
    *pen = (Pen){theme, canvas->area.top + (int)row, (int)column, canvas->area.width};
    return true;
}

void canvas_draw_cursor(const Canvas *canvas, const Theme *theme)
{
    Pen pen;
    if (canvas_pen_at(canvas, theme, canvas->x, canvas->z, &pen))
        pen_puts(&pen, STYLE_CURSOR, canvas->zoom < 0 && pen.x + 1 < pen.right ? "[]" : "+");
}

void canvas_put_scale(const Canvas *canvas, Buffer *out)
{
    if (canvas->zoom < 0)
        buffer_puts(out, "2:1");
    else
        buffer_printf(out, "1:%d", 1 << canvas->zoom);
}
