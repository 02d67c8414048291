/* A piece of the map, at one scale. */
#ifndef NBEDIT_TUI_MAP_TILE_H
#define NBEDIT_TUI_MAP_TILE_H

#include "world/blocks/surface.h"

typedef enum {
    PIXEL_NOTHING,
    PIXEL_BARE, /* a chunk with nothing to show */
    PIXEL_WATER,
    PIXEL_LAND,
    PIXEL_WEIGHT,
    PIXEL_DAMAGED,
} PixelKind;

/* Zero is nothing. Where several fall together, the last kind wins. */
typedef struct {
    uint32_t value; /* 0xRRGGBB, or a chunk's weight */
    int16_t height;
    uint8_t kind;
} MapPixel;

enum { CHUNK_LEVEL = 4, REGION_LEVEL = 9, REGION_BLOCKS = 1 << REGION_LEVEL };

/* Zero is empty. */
typedef struct {
    int64_t west; /* in blocks */
    int64_t north;
    int level; /* a pixel is two to the power of this many blocks each way */
    int32_t width;
    int32_t length;
    Buffer pixels; /* of MapPixel */
} Tile;

/* All its pixels are nothing. False when out of memory. */
bool tile_start(Tile *tile, int64_t west, int64_t north, int32_t blocks_wide, int32_t blocks_long,
                int level);

static inline MapPixel *tile_pixel(const Tile *tile, int64_t x, int64_t z)
{
    return &BUFFER_ITEMS(&tile->pixels, MapPixel)[z * tile->width + x];
}

static inline void pixel_merge(MapPixel *pixel, MapPixel other)
{
    if (other.kind > pixel->kind ||
        (other.kind == PIXEL_WEIGHT && pixel->kind == PIXEL_WEIGHT && other.value > pixel->value))
        *pixel = other;
}

/* Merges it into the pixels of a square of blocks, counted from the tile's corner. */
void tile_fill(const Tile *tile, int32_t x, int32_t z, int32_t side, MapPixel pixel);

/* Each pixel gets the mean of its blocks. The surface lies where the tile does. */
void tile_add_surface(const Tile *tile, const Surface *surface);

#endif
