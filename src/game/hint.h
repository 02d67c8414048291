/* What Minecraft's values mean. Hints are for showing only; all text is safe for a terminal. */
#ifndef NBEDIT_GAME_HINT_H
#define NBEDIT_GAME_HINT_H

#include "game/tables.h"
#include "model/place.h"

/* Appends the meaning of the value at `place`, or nothing. */
void hint_put(Buffer *out, const Place *place, Dialect dialect);

/* The rows of choices_table that name the values it can take: returns how many, from `*first`. */
size_t hint_choices(const Place *place, TableRow **first);

/* Whether the value is a colour; `rgb` is then 0xRRGGBB. */
bool hint_colour(const Place *place, uint32_t *rgb);

/* Appends "5 min 3 s"; nothing for no time. */
void hint_put_duration(Buffer *out, int64_t ticks);

/* Appends "Java 1.21.11" or "Bedrock 1.20.81", if the root says so. */
void hint_put_edition(Buffer *out, const Tag *root);

#endif
