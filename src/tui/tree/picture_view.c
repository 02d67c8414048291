/* A map item's picture, two pixels to a character. The map is the tag under the tree's cursor. */
#include "game/map.h"
#include "tui/view.h"

enum { SCROLL_STEP = 4 };

typedef struct {
    int top_row;
    int left;
    bool is_full_size;
} PictureState;

static const ViewMemory memory = {.size = sizeof(PictureState)};

static PictureState *picture_state(const Tui *tui)
{
    return view_state(tui, &memory);
}

/* How many pixels are shown each way. */
static int shown_side(const Tui *tui)
{
    const int room = MAX(MIN(2 * tui->body.height, tui->body.width), 1);
    return picture_state(tui)->is_full_size ? MAP_SIDE : MIN(room, MAP_SIDE);
}

/* The mean of the pixels that a shown one stands for; NO_PIXEL if they are all blank. */
static uint32_t sample(const Tag *colors, int column, int row, int side)
{
    uint32_t rgb = 0;
    uint32_t sums[3] = {0};
    uint32_t count = 0;

    for (int y = row * MAP_SIDE / side; row < side && y < (row + 1) * MAP_SIDE / side; y++) {
        for (int x = column * MAP_SIDE / side; x < (column + 1) * MAP_SIDE / side; x++) {
            if (!map_pixel(colors, (unsigned)x, (unsigned)y, &rgb))
                continue;
            for (size_t i = 0; i < COUNT_OF(sums); i++)
                sums[i] += rgb >> (8 * i) & 0xff;
            count++;
        }
    }
    return count > 0 ? sums[2] / count << 16 | sums[1] / count << 8 | sums[0] / count : NO_PIXEL;
}

static void draw(Tui *tui, Area area)
{
    PictureState *state = picture_state(tui);
    const Tag *colors = row_cursor(tui)->place.tag;
    const int side = shown_side(tui);

    state->top_row = CLAMP(state->top_row, 0, (side + 1) / 2 - area.height);
    state->left = CLAMP(state->left, 0, side - area.width);
    for (int y = 0; y < area.height; y++) {
        Pen pen = {&tui->theme, area.top + y, MAX((area.width - side) / 2, 0), area.width};
        for (int x = state->left; x < side && pen.x < pen.right; x++)
            pen_pixels(&pen, sample(colors, x, 2 * (state->top_row + y), side),
                       sample(colors, x, 2 * (state->top_row + y) + 1, side));
    }
}

static void move(Tui *tui, Motion motion)
{
    static const int rows[] = {-SCROLL_STEP,  SCROLL_STEP,  0,         0,
                               -MAP_SIDE / 8, MAP_SIDE / 8, -MAP_SIDE, MAP_SIDE};
    picture_state(tui)->top_row += rows[motion];
    picture_state(tui)->left += 2 * SCROLL_STEP * ((motion == MOVE_RIGHT) - (motion == MOVE_LEFT));
}

static void describe(Tui *tui, Pen *status)
{
    pen_printf(status, STYLE_PLAIN, "%d %s %d pixels, at %d%%", MAP_SIDE, tui->theme.glyphs->times,
               MAP_SIDE, 100 * shown_side(tui) / MAP_SIDE);
}

static bool zoom(Tui *tui, Call *call)
{
    (void)call;
    picture_state(tui)->is_full_size = !picture_state(tui)->is_full_size;
    return true;
}

static const KeyMode *modes(Tui *tui)
{
    static const KeyMode chain[] = {KEYS_PICTURE, KEYS_GLOBAL};
    (void)tui;
    return chain;
}

static const BarItem *bar(Tui *tui)
{
    static const BarItem items[] = {
        {"zoom in", "zoom"}, {"view", "table"}, {"keys", "help"}, {"cancel", "back"}, {0}};
    (void)tui;
    return items;
}

static bool accepts(const Tui *tui, const Row *row)
{
    (void)tui;
    return row->file && map_is_picture(row->place.tag);
}

static bool enter(Tui *tui, const View *from, Error *error)
{
    (void)from, (void)error;
    *picture_state(tui) = (PictureState){0};
    return true;
}

static Following follow(Tui *tui, ViewEvent event, Trail trail)
{
    return event != EVENT_GOING && row_cursor_is_on_trail(tui, trail) ? FOLLOW_BEHIND
                                                                      : FOLLOW_IN_TREE;
}

const View picture_view = {OPENS_WITH_ENTER,
                           accepts,
                           modes,
                           bar,
                           draw,
                           move,
                           describe,
                           &memory,
                           enter,
                           .follow = follow,
                           .verbs = {[VERB_CANCEL] = view_cancel, [VERB_ZOOM] = zoom}};
