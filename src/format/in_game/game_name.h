/* Names that the game takes, made from any text. */
#ifndef NBEDIT_FORMAT_IN_GAME_GAME_NAME_H
#define NBEDIT_FORMAT_IN_GAME_GAME_NAME_H

#include "base/bytes.h"

enum { LONGEST_GAME_NAME = 48 };

/* Of a-z, 0-9, _ and -. */
typedef struct {
    char text[LONGEST_GAME_NAME + 16];
} GameName;

/* `fallback` is for text that has none of those. */
GameName game_name_from(Bytes text, const char *fallback);

/* Whether it names one of the game's own sounds, such as block.anvil.land. */
bool game_name_is_sound(Bytes text);

#endif
