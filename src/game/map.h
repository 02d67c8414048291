/* The colours of the game's maps, and the picture on a map item. */
#ifndef NBEDIT_GAME_MAP_H
#define NBEDIT_GAME_MAP_H

#include "model/tag.h"

enum { MAP_SIDE = 128 };

/* A Java pixel is MAP_SHADES times a colour, plus a shade. */
enum { MAP_NO_COLOUR = 0, MAP_WATER = 12, MAP_COLOUR_COUNT = 62, MAP_SHADES = 4 };
typedef enum { SHADE_LOW, SHADE_LEVEL, SHADE_HIGH } MapShade;

/* 0xRRGGBB; 0 for a blank pixel. */
uint32_t map_rgb(uint8_t pixel);

enum { MAP_PIXELS = UINT8_MAX + 1 };
void map_fill_palette(uint32_t palette[MAP_PIXELS]);

/* By its name in data/blocks/colours.tsv. */
uint8_t map_colour_named(Bytes name);

/* Whether the tag is a Java map's `colors`, or a Bedrock map's. */
bool map_is_picture(const Tag *tag);

/* False where the map is blank. `rgb` is 0xRRGGBB. */
bool map_pixel(const Tag *colors, unsigned x, unsigned y, uint32_t *rgb);

#endif
