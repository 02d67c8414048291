#include "game/position.h"

#include <math.h>

static bool to_block(const Tag *number, int32_t *coordinate)
{
    if (!number || !type_is_number(number->type) || !(fabs(tag_real(number)) < INT32_MAX))
        return false;
    *coordinate = (int32_t)floor(tag_real(number));
    return true;
}

bool position_of_triple(const Tag *triple, BlockPosition *position)
{
    if (triple && triple->type == TAG_COMPOUND)
        return to_block(tag_lookup(triple, "x"), &position->x) &&
               to_block(tag_lookup(triple, "y"), &position->y) &&
               to_block(tag_lookup(triple, "z"), &position->z);
    if (!triple || !tag_is_sequence(triple) || triple->count != 3)
        return false;
    const Tag parts[] = {tag_element(triple, 0), tag_element(triple, 1), tag_element(triple, 2)};
    return to_block(&parts[0], &position->x) && to_block(&parts[1], &position->y) &&
           to_block(&parts[2], &position->z);
}

bool position_of_thing(const Tag *compound, BlockPosition *position)
{
    if (tag_lookup(compound, "free_tickets"))
        return position_of_triple(tag_lookup(compound, "pos"), position);
    return position_of_triple(tag_lookup(compound, "Pos"), position) ||
           (compound && compound->type == TAG_COMPOUND && position_of_triple(compound, position));
}

bool position_around(const Place *place, BlockPosition *position)
{
    /* Such things are always list items, which tells them from a compass's target and the like. */
    for (; place->parent; place = place->parent)
        if (place->parent->tag->type == TAG_LIST && position_of_thing(place->tag, position))
            return true;
    return false;
}
