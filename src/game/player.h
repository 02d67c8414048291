/* Telling a player's tags from others, in either edition. */
#ifndef NBEDIT_GAME_PLAYER_H
#define NBEDIT_GAME_PLAYER_H

#include "base/uuid.h"
#include "model/place.h"

typedef enum { EDITION_JAVA, EDITION_BEDROCK } Edition;

/* The player that `place` is or lies in, or that a level.dat holds; NULL if there is none. */
const Place *player_around(const Place *place, Place room[2]);

bool player_is_at(const Place *place);

/* From UUID, or before 1.16 from UUIDMost and UUIDLeast. */
bool player_uuid(const Tag *player, Uuid *uuid);

/* From an array of four ints, which may be NULL. */
bool uuid_of_array(const Tag *array, Uuid *uuid);

#endif
