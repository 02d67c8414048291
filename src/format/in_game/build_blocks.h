/* The blocks of a redstone build, in a box of air. */
#ifndef NBEDIT_FORMAT_IN_GAME_BUILD_BLOCKS_H
#define NBEDIT_FORMAT_IN_GAME_BUILD_BLOCKS_H

#include "format/in_game/note_line.h"

typedef struct {
    int32_t x;
    int32_t y;
    int32_t z;
} Point;

/* In the order in which the game lists a wire's sides. */
typedef enum { SIDE_EAST, SIDE_NORTH, SIDE_SOUTH, SIDE_WEST, SIDE_COUNT } Side;

enum { LONGEST_DELAY = 4, WIRE_SHAPES = 3 * 3 * 3 * 3 };

/* A kind of block, plus what tells its states apart. */
typedef uint16_t Piece;
enum {
    PIECE_AIR,
    PIECE_STONE,
    PIECE_MARK, /* where to stand */
    PIECE_BUTTON,
    PIECE_REPEATER, /* + side of its input × 4 + delay - 1 */
    PIECE_WIRE = PIECE_REPEATER + SIDE_COUNT * LONGEST_DELAY, /* + its shape */
    PIECE_BASE = PIECE_WIRE + WIRE_SHAPES,                    /* + voice */
    PIECE_NOTE = PIECE_BASE + BUILTIN_COUNT,                  /* + voice × 25 + clicks */
    PIECE_LIMIT = PIECE_NOTE + BUILTIN_COUNT * GAME_KEYS,
};

/* Zero is empty. */
typedef struct {
    Point size;
    Buffer pieces; /* of Piece: x runs fastest, then z, then y */
    Point mark;
    uint64_t unheard; /* note blocks out of earshot of it */
    bool has_trumpets;
} Build;

static inline Point point_moved(Point point, int32_t x, int32_t y, int32_t z)
{
    return (Point){point.x + x, point.y + y, point.z + z};
}

static inline size_t build_volume(const Build *build)
{
    return BUFFER_COUNT(&build->pieces, Piece);
}

/* All air. */
bool build_start(Build *build, Point size, Error *error);
void build_free(Build *build);

/* NULL outside the box. */
Piece *build_at(const Build *build, Point point);

/* Gives each wire the shape that the game would, which not every way of placing it does. */
void build_connect_wires(Build *build);

typedef struct {
    const char *name; /* without the namespace */
    const char *properties[5][2];
    size_t count;
} PieceState;

PieceState piece_state(Piece piece);

#endif
