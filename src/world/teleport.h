/* Moves a player, in the spelling of the player's own version. */
#ifndef NBEDIT_WORLD_TELEPORT_H
#define NBEDIT_WORLD_TELEPORT_H

#include "game/player.h"
#include "model/edit.h"
#include "world/world.h"

typedef struct {
    Dimension dimension;
    double at[3];
} Spot;

/* The middle of the block that level.dat gives as the world's spawn. */
bool teleport_find_spawn(const World *world, Spot *spot, Error *error);

/* `world` is NULL for a file that is in none. What the player leaves behind gets a notice. */
bool teleport_player(Edit *edit, Edition edition, const Place *player, const World *world,
                     const Spot *spot, Error *error);

#endif
