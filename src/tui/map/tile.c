#include "tui/map/tile.h"

bool tile_start(Tile *tile, int64_t west, int64_t north, int32_t blocks_wide, int32_t blocks_long,
                int level)
{
    buffer_free(&tile->pixels);
    *tile = (Tile){west, north, level, blocks_wide >> level, blocks_long >> level};
    buffer_repeat(
        &tile->pixels, 0,
        size_times(size_times((size_t)tile->width, (size_t)tile->length), sizeof(MapPixel)));
    if (tile->pixels.failed)
        tile->width = tile->length = 0;
    return !tile->pixels.failed;
}

void tile_fill(const Tile *tile, int32_t x, int32_t z, int32_t side, MapPixel pixel)
{
    for (int32_t row = z >> tile->level; row <= (z + side - 1) >> tile->level; row++)
        for (int32_t column = x >> tile->level; column <= (x + side - 1) >> tile->level; column++)
            pixel_merge(tile_pixel(tile, column, row), pixel);
}

static MapPixel mean_of(const Surface *surface, const uint32_t *palette, int32_t west,
                        int32_t north, int32_t side)
{
    uint32_t sums[3] = {0};
    uint32_t count = 0;
    uint32_t wet = 0;
    int64_t heights = 0;

    for (int32_t z = north; z < north + side; z++) {
        const SurfaceCell *row = surface->cells + (size_t)z * (size_t)surface->width;
        for (int32_t x = west; x < west + side; x++) {
            if (row[x].colour == MAP_NO_COLOUR)
                continue;
            const uint32_t rgb =
                palette[surface_pixel(row[x], z > 0 ? &row[x - surface->width] : NULL, x, z)];
            for (size_t i = 0; i < COUNT_OF(sums); i++)
                sums[i] += rgb >> (8 * i) & 0xff;
            heights += row[x].height;
            wet += row[x].colour == MAP_WATER;
            count++;
        }
    }
    if (count == 0)
        return (MapPixel){0};
    return (MapPixel){sums[2] / count << 16 | sums[1] / count << 8 | sums[0] / count,
                      (int16_t)(heights / count), 2 * wet > count ? PIXEL_WATER : PIXEL_LAND};
}

void tile_add_surface(const Tile *tile, const Surface *surface)
{
    uint32_t palette[MAP_PIXELS];

    map_fill_palette(palette);
    for (int32_t z = 0; z < tile->length; z++)
        for (int32_t x = 0; x < tile->width; x++)
            pixel_merge(tile_pixel(tile, x, z), mean_of(surface, palette, x << tile->level,
                                                        z << tile->level, 1 << tile->level));
}
