/* The game keeps no name in a player's file. These come from the lists that lie around a world. */
#ifndef NBEDIT_WORLD_PLAYER_NAMES_H
#define NBEDIT_WORLD_PLAYER_NAMES_H

#include "base/uuid.h"
#include "world/world.h"

typedef struct {
    char text[64]; /* UTF-8 that has yet to be escaped; empty if it is not known */
} PlayerName;

typedef struct {
    Uuid uuid;
    PlayerName name;
    size_t rank; /* of one player's names, the lowest is the most trusted */
} KnownName;

/* Zero knows none. */
typedef struct {
    Buffer known; /* of KnownName, in order of UUID and rank */
} PlayerNames;

/* A list that cannot be read gets a line in `notices`. */
void player_names_read(PlayerNames *names, const World *world, Buffer *notices);
void player_names_free(PlayerNames *names);

/* Returns how many names the UUID has, from `*first` on. */
size_t player_names_of(const PlayerNames *names, const Uuid *uuid, const KnownName **first);

PlayerName player_name_from(Bytes text);

/* The UUID that a server in offline mode gives that very spelling. False if built without libmd. */
bool player_offline_uuid(Bytes name, Uuid *uuid);

#endif
