#include "format/in_game/build_blocks.h"

enum { LARGEST_VOLUME = 16 << 20 };

typedef enum { LINK_NONE, LINK_SIDE, LINK_UP } Link;

static const char *const side_names[SIDE_COUNT] = {"east", "north", "south", "west"};

bool build_start(Build *build, Point size, Error *error)
{
    const uint64_t volume = (uint64_t)size.x * (uint64_t)size.y * (uint64_t)size.z;

    if (volume > LARGEST_VOLUME)
        return FAIL_AS(error, ERROR_LIMIT,
                       "the build would be %d by %d by %d blocks; 'dedupe' thins a song, and "
                       "'delete-ticks' shortens it",
                       size.x, size.y, size.z);
    build->size = size;
    buffer_repeat(&build->pieces, 0, (size_t)volume * sizeof(Piece));
    return buffer_ok(&build->pieces, error);
}

void build_free(Build *build)
{
    buffer_free(&build->pieces);
}

Piece *build_at(const Build *build, Point point)
{
    const Point size = build->size;
    if (point.x < 0 || point.y < 0 || point.z < 0 || point.x >= size.x || point.y >= size.y ||
        point.z >= size.z)
        return NULL;
    return &BUFFER_ITEMS(&build->pieces, Piece)[(point.y * size.z + point.z) * size.x + point.x];
}

static Piece piece_at(const Build *build, Point point)
{
    const Piece *piece = build_at(build, point);
    return piece ? *piece : PIECE_AIR;
}

static bool is_wire(Piece piece)
{
    return piece >= PIECE_WIRE && piece < PIECE_BASE;
}

/* Sides that face each other add up to this. */
static Side opposite(Side side)
{
    return (Side)(SIDE_WEST - side);
}

static Link link_of(const Build *build, Point wire, Side side)
{
    const Point next = point_moved(wire, (side == SIDE_EAST) - (side == SIDE_WEST), 0,
                                   (side == SIDE_SOUTH) - (side == SIDE_NORTH));
    const Piece beside = piece_at(build, next);

    if (beside >= PIECE_REPEATER && beside < PIECE_WIRE) {
        const Side input = (Side)((beside - PIECE_REPEATER) / LONGEST_DELAY);
        return input == side || input == opposite(side) ? LINK_SIDE : LINK_NONE;
    }
    if (is_wire(piece_at(build, point_moved(next, 0, 1, 0))) &&
        piece_at(build, point_moved(wire, 0, 1, 0)) == PIECE_AIR)
        return LINK_UP;
    return is_wire(beside) || beside == PIECE_BUTTON ||
                   (beside == PIECE_AIR && is_wire(piece_at(build, point_moved(next, 0, -1, 0))))
               ? LINK_SIDE
               : LINK_NONE;
}

/* A wire that is linked along only one axis runs right across its block. */
static Piece shape_wire(const Build *build, Point wire)
{
    Link links[SIDE_COUNT];
    unsigned shape = 0;

    for (Side side = 0; side < SIDE_COUNT; side++)
        links[side] = link_of(build, wire, side);
    const bool runs_east = links[SIDE_EAST] || links[SIDE_WEST];
    const bool runs_north = links[SIDE_NORTH] || links[SIDE_SOUTH];
    for (Side side = SIDE_COUNT; side-- > 0;) {
        const bool is_crossed = side == SIDE_EAST || side == SIDE_WEST ? runs_north : runs_east;
        shape = shape * 3 + (links[side] || is_crossed ? links[side] : LINK_SIDE);
    }
    return (Piece)(PIECE_WIRE + shape);
}

void build_connect_wires(Build *build)
{
    for (Point at = {0}; at.y < build->size.y; at.y++)
        for (at.z = 0; at.z < build->size.z; at.z++)
            for (at.x = 0; at.x < build->size.x; at.x++)
                if (is_wire(*build_at(build, at)))
                    *build_at(build, at) = shape_wire(build, at);
}

static PieceState wire_state(unsigned shape)
{
    static const char *const link_names[] = {"none", "side", "up"};
    return (PieceState){"redstone_wire",
                        {{"east", link_names[shape % 3]},
                         {"north", link_names[shape / 3 % 3]},
                         {"power", "0"},
                         {"south", link_names[shape / 9 % 3]},
                         {"west", link_names[shape / 27]}},
                        5};
}

PieceState piece_state(Piece piece)
{
    static const char *const numbers[GAME_KEYS] = {
        "0",  "1",  "2",  "3",  "4",  "5",  "6",  "7",  "8",  "9",  "10", "11", "12",
        "13", "14", "15", "16", "17", "18", "19", "20", "21", "22", "23", "24"};
    static const PieceState plain[] = {
        {"air"},
        {"stone"},
        {"diamond_block"},
        {"stone_button", {{"face", "floor"}, {"facing", "east"}, {"powered", "false"}}, 3}};

    if (piece < PIECE_REPEATER)
        return plain[piece];
    if (piece < PIECE_WIRE)
        return (PieceState){"repeater",
                            {{"delay", numbers[1 + (piece - PIECE_REPEATER) % LONGEST_DELAY]},
                             {"facing", side_names[(piece - PIECE_REPEATER) / LONGEST_DELAY]},
                             {"locked", "false"},
                             {"powered", "false"}},
                            4};
    if (piece < PIECE_BASE)
        return wire_state((unsigned)(piece - PIECE_WIRE));
    if (piece < PIECE_NOTE) {
        const char *name = builtins[piece - PIECE_BASE].block;
        return (PieceState){
            name,
            {{"axis", "y"}},
            bytes_fit_any_pattern(bytes_of(name), bytes_of("bone_block hay_block"))};
    }
    return (PieceState){"note_block",
                        {{"instrument", builtins[(piece - PIECE_NOTE) / GAME_KEYS].sound},
                         {"note", numbers[(piece - PIECE_NOTE) % GAME_KEYS]},
                         {"powered", "false"}},
                        3};
}
