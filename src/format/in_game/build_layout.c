#include "format/in_game/build_layout.h"

#include <math.h>

enum {
    STOREY = 4,
    PLANE = 2, /* the height of the repeaters in a storey */
    MOST_IN_SMALL_CELL = 3,
    NOTES_PER_REACH = 4,
    WIDE_CELL_LENGTH = 3,
    LONGEST_WIRE = 15,
    WIDEST_TURN = LONGEST_WIRE - 2,
    STAIR_X = -4, /* beyond the turns and the climbs */
    FLIGHT = 8,   /* steps, before a landing that has room for a repeater */
    LANDING = 3,
    SHORTEST_SIDE = 8,
    LONGEST_SIDE = 512,
    TALLEST = 300,
    MOST_CELLS = 1 << 20,
    NO_GALLERY = -1,
    STONE_VOICE = 2,
    SAND_VOICE = 3,
};

/* A repeater, and the chord that it sets off, if any. */
typedef struct {
    uint8_t delay;
    const Chord *chord;
} Cell;

/* Without a build it only measures. */
typedef struct {
    const NoteLine *line;
    const Cell *cells;
    size_t count;
    int32_t side;
    int32_t gallery; /* the storey that is left open, for the listener */

    Build *build;
    Point shift; /* from here into the build */
    Point low;
    Point high;
    int32_t storeys;
    int32_t gallery_climb_z;
} Layout;

static void put(Layout *layout, Point at, unsigned piece)
{
    layout->low =
        (Point){MIN(layout->low.x, at.x), MIN(layout->low.y, at.y), MIN(layout->low.z, at.z)};
    layout->high =
        (Point){MAX(layout->high.x, at.x), MAX(layout->high.y, at.y), MAX(layout->high.z, at.z)};
    if (layout->build)
        *build_at(layout->build, point_moved(at, layout->shift.x, layout->shift.y,
                                             layout->shift.z)) = (Piece)piece;
}

static void put_on_stone(Layout *layout, Point at, unsigned piece)
{
    put(layout, point_moved(at, 0, -1, 0), PIECE_STONE);
    put(layout, at, piece);
}

static void put_note(Layout *layout, Point at, NoteBlock note)
{
    if (note.voice == SAND_VOICE)
        put(layout, point_moved(at, 0, -2, 0), PIECE_STONE);
    put(layout, point_moved(at, 0, -1, 0),
        note.voice == STONE_VOICE ? PIECE_STONE : PIECE_BASE + note.voice);
    put(layout, at, PIECE_NOTE + note.voice * (unsigned)GAME_KEYS + note.clicks);
    put(layout, point_moved(at, 0, 1, 0), PIECE_AIR);
}

/* 0 for a small cell, which takes 1 on either side. */
static int32_t reach_of(const Cell *cell)
{
    const uint32_t count = cell->chord ? cell->chord->count : 0;
    return count <= MOST_IN_SMALL_CELL ? 0
                                       : (int32_t)(count + NOTES_PER_REACH - 1) / NOTES_PER_REACH;
}

static int32_t length_of(const Cell *cell)
{
    return !cell->chord ? 1 : reach_of(cell) == 0 ? 2 : WIDE_CELL_LENGTH;
}

static void put_cell(Layout *layout, const Cell *cell, Point at, int32_t forward)
{
    const uint32_t count = cell->chord ? cell->chord->count : 0;
    const NoteBlock *notes =
        count > 0 ? BUFFER_ITEMS(&layout->line->blocks, NoteBlock) + cell->chord->first : NULL;
    const Point middle = point_moved(at, forward, 0, 0);

    put_on_stone(layout, at,
                 PIECE_REPEATER + (forward > 0 ? SIDE_WEST : SIDE_EAST) * (unsigned)LONGEST_DELAY +
                     cell->delay - 1);
    if (reach_of(cell) == 0) {
        for (uint32_t i = 0; i < count; i++)
            put_note(layout, point_moved(middle, 0, 0, i == 2 ? -1 : (int32_t)i), notes[i]);
        return;
    }
    put_on_stone(layout, point_moved(middle, 0, 1, 0), PIECE_WIRE);
    put_on_stone(layout, point_moved(middle, forward, 0, 0), PIECE_WIRE);
    for (uint32_t i = 0; i < count; i++) {
        const int32_t out = (int32_t)(i / NOTES_PER_REACH + 1) * (i & 2 ? -1 : 1);
        put_on_stone(layout, point_moved(middle, 0, 1, out), PIECE_WIRE);
        put_note(layout, point_moved(middle, i & 1 ? 1 : -1, 0, out), notes[i]);
    }
}

/* As many cells as fit between the sides. */
typedef struct {
    size_t end;
    int32_t reach;
} Lane;

static Lane plan_lane(const Layout *layout, size_t first, int32_t x, int32_t forward)
{
    Lane lane = {first, 0};
    for (int32_t room = forward > 0 ? layout->side - x : x + 1;
         lane.end < layout->count && (room -= length_of(&layout->cells[lane.end])) >= 0; lane.end++)
        lane.reach = MAX(lane.reach, reach_of(&layout->cells[lane.end]));
    return lane;
}

/* Four steps round a square of two by two, which end above where they began. */
static Point climb(Layout *layout, Point at, int32_t outward)
{
    put_on_stone(layout, point_moved(at, outward, 1, 0), PIECE_WIRE);
    put_on_stone(layout, point_moved(at, outward, 2, 1), PIECE_WIRE);
    put_on_stone(layout, point_moved(at, 0, 3, 1), PIECE_WIRE);
    put_on_stone(layout, point_moved(at, 0, STOREY, 0), PIECE_WIRE);
    layout->storeys++;
    return point_moved(at, 0, STOREY, 0);
}

static void put_lanes(Layout *layout)
{
    Point at = {0, PLANE, 0};
    int32_t sideways = 1;
    Lane lane = plan_lane(layout, 0, 0, 1);

    layout->storeys = 1;
    for (size_t next = 0, number = 0;; number++) {
        const int32_t forward = number % 2 == 0 ? 1 : -1;
        for (; next < lane.end; at.x += forward * length_of(&layout->cells[next++]))
            put_cell(layout, &layout->cells[next], at, forward);
        if (next == layout->count)
            return;
        const Lane following = plan_lane(layout, next, at.x - forward, -forward);
        const int32_t spacing = lane.reach + following.reach == 0
                                    ? 3
                                    : MAX(lane.reach, 1) + MAX(following.reach, 1) + 2;
        const int32_t z = at.z + sideways * spacing;
        put_on_stone(layout, at, PIECE_WIRE);
        if (spacing <= WIDEST_TURN && z >= 0 && z < layout->side) {
            while (at.z != z)
                put_on_stone(layout, at = point_moved(at, 0, 0, sideways), PIECE_WIRE);
        } else {
            at = climb(layout, at, forward);
            layout->gallery_climb_z =
                layout->storeys - 1 == layout->gallery ? at.z : layout->gallery_climb_z;
            if (layout->storeys - 1 == layout->gallery)
                at = climb(layout, at, forward);
            sideways = at.z < layout->side / 2 ? 1 : -1;
        }
        at.x -= forward;
        lane = following;
    }
}

static void add_run(Buffer *path, Point *at, int32_t count, Point step)
{
    for (int32_t i = 0; i < count; i++) {
        *at = point_moved(*at, step.x, step.y, step.z);
        BUFFER_PUSH(path, *at);
    }
}

/* From the button along the gallery, out of the box, and down stairs to the first repeater. */
static void plan_lead(const Layout *layout, Point button, Buffer *path)
{
    const int32_t drop = button.y - PLANE;
    const int32_t stairs = drop + (drop / FLIGHT + 2) * LANDING;
    Point at = button;
    int32_t top_z = MAX(button.z, stairs);

    while (top_z >= layout->gallery_climb_z - 2 && top_z <= layout->gallery_climb_z + 3)
        top_z++;
    BUFFER_PUSH(path, at);
    add_run(path, &at, top_z - at.z, (Point){0, 0, 1});
    add_run(path, &at, at.x - STAIR_X, (Point){-1, 0, 0});
    while (at.y > PLANE) {
        add_run(path, &at, LANDING, (Point){0, 0, -1});
        add_run(path, &at, MIN(at.y - PLANE, FLIGHT), (Point){0, -1, -1});
    }
    add_run(path, &at, at.z, (Point){0, 0, -1});
    add_run(path, &at, -1 - STAIR_X, (Point){1, 0, 0});
}

static bool is_straight_and_level(const Point *point)
{
    return point[-1].y == point->y && point[1].y == point->y &&
           (point[-1].x == point[1].x || point[-1].z == point[1].z);
}

static void put_lead(Layout *layout, const Point *path, size_t count)
{
    size_t last_source = 0;
    size_t last_straight = 0;

    for (int32_t i = 0; i < 9; i++)
        put(layout, point_moved(path[0], i % 3, -1, i / 3 - 2), i == 4 ? PIECE_MARK : PIECE_STONE);
    put(layout, point_moved(path[0], 0, 1, 0), PIECE_AIR);
    put_on_stone(layout, path[0], PIECE_BUTTON);
    for (size_t i = 1; i < count; i++) {
        put_on_stone(layout, path[i], PIECE_WIRE);
        last_straight = i + 1 < count && is_straight_and_level(&path[i]) ? i : last_straight;
        if (i - last_source < LONGEST_WIRE)
            continue;
        const Point at = path[last_straight];
        const Point from = path[last_straight - 1];
        const Side input = from.x != at.x  ? (from.x > at.x ? SIDE_EAST : SIDE_WEST)
                           : from.z > at.z ? SIDE_SOUTH
                                           : SIDE_NORTH;
        put(layout, at, PIECE_REPEATER + input * (unsigned)LONGEST_DELAY);
        last_source = last_straight;
    }
}

static Layout measure(Layout layout, int32_t side, int32_t gallery)
{
    layout.side = side;
    layout.gallery = gallery;
    layout.gallery_climb_z = INT32_MIN / 2;
    layout.low = layout.high = (Point){0, PLANE, 0};
    put_lanes(&layout);
    return layout;
}

/* That of the box with the shortest diagonal. */
static int32_t choose_side(const Layout *plain)
{
    int32_t best = LONGEST_SIDE;
    double least = HUGE_VAL;

    for (int32_t side = SHORTEST_SIDE; side <= LONGEST_SIDE && (double)side * side < least;
         side += 1 + side / 12) {
        const Layout tried = measure(*plain, side, NO_GALLERY);
        const Point size =
            point_moved(tried.high, -tried.low.x, STOREY - tried.low.y, -tried.low.z);
        const double diagonal =
            (double)size.x * size.x + (double)size.y * size.y + (double)size.z * size.z;
        if (size.y <= TALLEST && diagonal < least) {
            least = diagonal;
            best = side;
        }
    }
    return best;
}

static void count_unheard(Build *build)
{
    for (Point at = {0}; at.y < build->size.y; at.y++) {
        for (at.z = 0; at.z < build->size.z; at.z++) {
            for (at.x = 0; at.x < build->size.x; at.x++) {
                const Point away =
                    point_moved(at, -build->mark.x, -build->mark.y - 2, -build->mark.z);
                build->unheard +=
                    *build_at(build, at) >= PIECE_NOTE &&
                    away.x * away.x + away.y * away.y + away.z * away.z >= EARSHOT * EARSHOT;
            }
        }
    }
}

static bool lay_out_cells(Build *build, const Layout *plain, Error *error)
{
    const int32_t side = choose_side(plain);
    Layout layout = measure(*plain, side, (measure(*plain, side, NO_GALLERY).storeys + 1) / 2);
    const Point button = {MAX((layout.low.x + layout.high.x) / 2 - 1, 1),
                          layout.gallery * STOREY + PLANE, (layout.low.z + layout.high.z) / 2 + 1};
    Buffer path = {0};

    plan_lead(&layout, button, &path);
    bool ok = buffer_ok(&path, error);
    if (ok)
        put_lead(&layout, BUFFER_ITEMS(&path, Point), BUFFER_COUNT(&path, Point));
    layout.shift = (Point){-layout.low.x, -layout.low.y, -layout.low.z};
    ok = ok && build_start(build,
                           point_moved(layout.high, layout.shift.x + 1, layout.shift.y + 1,
                                       layout.shift.z + 1),
                           error);
    if (ok) {
        layout.build = build;
        put_lanes(&layout);
        put_lead(&layout, BUFFER_ITEMS(&path, Point), BUFFER_COUNT(&path, Point));
        build->mark =
            point_moved(button, layout.shift.x + 1, layout.shift.y - 1, layout.shift.z - 1);
        build->has_trumpets = plain->line->has_trumpets;
        build_connect_wires(build);
        count_unheard(build);
    }
    buffer_free(&path);
    return ok;
}

bool build_lay_out(Build *build, const NoteLine *line, Error *error)
{
    Buffer cells = {0};
    int64_t step = note_line_chord(line, 0)->step - 1;

    if (note_line_chord(line, line->count - 1)->step - step > (int64_t)MOST_CELLS * LONGEST_DELAY)
        return FAIL_AS(error, ERROR_LIMIT, "the song is too long for redstone");
    for (size_t i = 0; i < line->count;) {
        const Chord *chord = note_line_chord(line, i);
        const int64_t delay = MIN(chord->step - step, LONGEST_DELAY);
        step += delay;
        const Cell cell = {(uint8_t)delay, step == chord->step ? chord : NULL};
        BUFFER_PUSH(&cells, cell);
        i += cell.chord != NULL;
    }
    const bool ok =
        buffer_ok(&cells, error) &&
        lay_out_cells(
            build, &(Layout){line, BUFFER_ITEMS(&cells, Cell), BUFFER_COUNT(&cells, Cell)}, error);
    buffer_free(&cells);
    return ok;
}
