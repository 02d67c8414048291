/* Stacks of items, and the lists of slots that hold them. */
#ifndef NBEDIT_GAME_INVENTORY_H
#define NBEDIT_GAME_INVENTORY_H

#include "game/player.h"
#include "model/edit.h"

/* The most bytes of items that a server can send at once. */
enum { LARGEST_PACKET = 2 << 20 };

typedef struct {
    const Place *holder; /* a player, a block entity or an entity */
    const char *list;    /* its key there, which an empty container may lack */
    uint32_t slots;      /* that take any item, from 0 */
} Inventory;

/* The nearest one at or around `place`. `room` must last as long as the result. */
bool inventory_around(const Place *place, Place room[2], Inventory *inventory, Error *error);

/* Whether it is a list of stacks that each say their slot. It may be empty. */
bool inventory_is_list(const Place *place);

/* With the game's namespace if it has none. The result lives in `arena`. */
bool item_parse_id(Arena *arena, Bytes text, Bytes *id, Error *error);

/* False, with the nearest name, if no version of the game is known to have it. A mod's passes. */
bool item_check_id(Bytes id, Error *problem);

uint32_t item_stack_size(Bytes id);

/*
 * Puts stacks in the first free slots, in the layout of their version. `*first` is the first slot.
 */
bool inventory_give(Edit *edit, Edition edition, const Inventory *inventory, Bytes id,
                    uint32_t count, uint32_t *first, Error *error);

#endif
