/*
 * What `check` finds only in a Java world: things that are sound as NBT, but that the game trips
 * on.
 */
#ifndef NBEDIT_KIND_WORLD_CHECK_H
#define NBEDIT_KIND_WORLD_CHECK_H

#include "kind/checker.h"
#include "world/slots.h"

/* One tag of a tree, and not its children. */
void world_check_tag(Checker *checker, const Place *place);

/* The places that have land, if `file` is a region of entities or poi. */
bool world_check_find_land(const World *world, const OpenFile *file, SlotSet *land);

/* A chunk of such a region. */
void world_check_has_land(Checker *checker, const Place *chunk, const SlotSet *land);

#endif
