#include "game/map.h"

enum { PIXELS = MAP_SIDE * MAP_SIDE, RGBA_SIZE = 4 };

static const struct {
    char name[16];
    uint32_t rgb;
} base_colours[MAP_COLOUR_COUNT] = {
    {"none", 0x000000},
    {"grass", 0x7fb238},
    {"sand", 0xf7e9a3},
    {"wool", 0xc7c7c7},
    {"fire", 0xff0000},
    {"ice", 0xa0a0ff},
    {"metal", 0xa7a7a7},
    {"plant", 0x007c00},
    {"white", 0xffffff},
    {"clay", 0xa4a8b8},
    {"dirt", 0x976d4d},
    {"stone", 0x707070},
    {"water", 0x4040ff},
    {"wood", 0x8f7748},
    {"quartz", 0xfffcf5},
    {"orange", 0xd87f33},
    {"magenta", 0xb24cd8},
    {"light_blue", 0x6699d8},
    {"yellow", 0xe5e533},
    {"lime", 0x7fcc19},
    {"pink", 0xf27fa5},
    {"gray", 0x4c4c4c},
    {"light_gray", 0x999999},
    {"cyan", 0x4c7f99},
    {"purple", 0x7f3fb2},
    {"blue", 0x334cb2},
    {"brown", 0x664c33},
    {"green", 0x667f33},
    {"red", 0x993333},
    {"black", 0x191919},
    {"gold", 0xfaee4d},
    {"diamond", 0x5cdbd5},
    {"lapis", 0x4a80ff},
    {"emerald", 0x00d93a},
    {"podzol", 0x815631},
    {"nether", 0x700200},
    {"white_clay", 0xd1b1a1},
    {"orange_clay", 0x9f5224},
    {"magenta_clay", 0x95576c},
    {"light_blue_clay", 0x706c8a},
    {"yellow_clay", 0xba8524},
    {"lime_clay", 0x677535},
    {"pink_clay", 0xa04d4e},
    {"gray_clay", 0x392923},
    {"light_gray_clay", 0x876b62},
    {"cyan_clay", 0x575c5c},
    {"purple_clay", 0x7a4958},
    {"blue_clay", 0x4c3e5c},
    {"brown_clay", 0x4c3223},
    {"green_clay", 0x4c522a},
    {"red_clay", 0x8e3c2e},
    {"black_clay", 0x251610},
    {"crimson_nylium", 0xbd3031},
    {"crimson_stem", 0x943f61},
    {"crimson_hyphae", 0x5c191d},
    {"warped_nylium", 0x167e86},
    {"warped_stem", 0x3a8e8c},
    {"warped_hyphae", 0x562c3e},
    {"warped_wart", 0x14b485},
    {"deepslate", 0x646464},
    {"raw_iron", 0xd8af93},
    {"lichen", 0x7fa796},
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
    *rgb = map_rgb(colors->data[index]);
    return *rgb != 0;
}

uint32_t map_rgb(uint8_t pixel)
{
    const unsigned base = pixel / MAP_SHADES;
    uint32_t rgb = 0;

    for (unsigned shift = 0; base < MAP_COLOUR_COUNT && shift < 24; shift += 8)
        rgb |= (base_colours[base].rgb >> shift & 0xff) * shades[pixel % MAP_SHADES] / 255 << shift;
    return rgb;
}

void map_fill_palette(uint32_t palette[MAP_PIXELS])
{
    for (size_t i = 0; i < MAP_PIXELS; i++)
        palette[i] = map_rgb((uint8_t)i);
}

uint8_t map_colour_named(Bytes name)
{
    uint8_t colour = MAP_COLOUR_COUNT - 1;
    while (colour > MAP_NO_COLOUR && !bytes_are(name, base_colours[colour].name))
        colour--;
    return colour;
}
