/* The picture on a map item. */
#ifndef NBEDIT_GAME_MAP_H
#define NBEDIT_GAME_MAP_H

#include "model/tag.h"

enum { MAP_SIDE = 128 };

/* Whether the tag is a Java map's `colors`, or a Bedrock map's. */
bool map_is_picture(const Tag *tag);

/* False where the map is blank. `rgb` is 0xRRGGBB. */
bool map_pixel(const Tag *colors, unsigned x, unsigned y, uint32_t *rgb);

#endif
