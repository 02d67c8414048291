#include "game/map.h"

enum { PIXELS = MAP_SIDE * MAP_SIDE, RGBA_SIZE = 4 };

/* A Java pixel is four times one of these, plus a shade. */
static const uint32_t base_colours[] = {
    0x000000, 0x7fb238, 0xf7e9a3, 0xc7c7c7, 0xff0000, 0xa0a0ff, 0xa7a7a7, 0x007c00, 0xffffff,
    0xa4a8b8, 0x976d4d, 0x707070, 0x4040ff, 0x8f7748, 0xfffcf5, 0xd87f33, 0xb24cd8, 0x6699d8,
    0xe5e533, 0x7fcc19, 0xf27fa5, 0x4c4c4c, 0x999999, 0x4c7f99, 0x7f3fb2, 0x334cb2, 0x664c33,
    0x667f33, 0x993333, 0x191919, 0xfaee4d, 0x5cdbd5, 0x4a80ff, 0x00d93a, 0x815631, 0x700200,
    0xd1b1a1, 0x9f5224, 0x95576c, 0x706c8a, 0xba8524, 0x677535, 0xa04d4e, 0x392923, 0x876b62,
    0x575c5c, 0x7a4958, 0x4c3e5c, 0x4c3223, 0x4c522a, 0x8e3c2e, 0x251610, 0xbd3031, 0x943f61,
    0x5c191d, 0x167e86, 0x3a8e8c, 0x562c3e, 0x14b485, 0x646464, 0xd8af93, 0x7fa796,
};

static const uint32_t shades[] = {180, 220, 255, 135};

bool map_is_picture(const Tag *tag)
{
    return tag && tag->type == TAG_BYTE_ARRAY && bytes_are(tag_name(tag), "colors") &&
           (tag->count == PIXELS || tag->count == PIXELS * RGBA_SIZE);
}

bool map_pixel(const Tag *colors, unsigned x, unsigned y, uint32_t *rgb)
{
    const size_t index = (size_t)y * MAP_SIDE + x;
    if (colors->count != PIXELS) {
        *rgb = (uint32_t)load_big(colors->data + index * RGBA_SIZE, 3);
        return colors->data[index * RGBA_SIZE + 3] != 0;
    }
    const unsigned base = colors->data[index] / 4U;
    *rgb = 0;
    if (base == 0 || base >= COUNT_OF(base_colours))
        return false;
    for (unsigned shift = 0; shift < 24; shift += 8)
        *rgb |= (base_colours[base] >> shift & 0xff) * shades[colors->data[index] % 4] / 255
                << shift;
    return true;
}
