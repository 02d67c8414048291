#include "game/player.h"

bool player_is_at(const Place *place)
{
    const bool is_in_level = place->depth == 2 && place->tag &&
                             bytes_are(tag_name(place->tag), "Player") &&
                             bytes_are(tag_name(place->parent->tag), "Data");
    const bool is_in_database =
        place->depth == 2 && place->tag && bytes_are(tag_name(place->parent->tag), "players");
    if (is_in_database)
        return tag_lookup(place->tag, "Pos") != NULL;
    if (is_in_level)
        return place->tag->type == TAG_COMPOUND;
    return !place->parent && tag_lookup(place->tag, "Pos") &&
           (!tag_lookup(place->tag, "id") || tag_lookup(place->tag, "foodLevel"));
}

const Place *player_around(const Place *place, Place room[2])
{
    const Place *root = place_ancestor(place, 0);
    const Tag *in_level = tag_lookup(root->tag, "Data.Player");

    if (player_is_at(root))
        return root;
    if (player_is_at(place_ancestor(place, 2)))
        return place_ancestor(place, 2);
    if (!in_level)
        return NULL;
    room[0] = place_of_child(root, tag_lookup(root->tag, "Data"));
    room[1] = place_of_child(&room[0], in_level);
    return player_is_at(&room[1]) ? &room[1] : NULL;
}

bool uuid_of_array(const Tag *array, Uuid *uuid)
{
    if (!array || array->type != TAG_INT_ARRAY || array->count != 4)
        return false;
    memcpy(uuid->bytes, array->data, UUID_SIZE);
    return true;
}

bool player_uuid(const Tag *player, Uuid *uuid)
{
    const Tag *most = tag_lookup(player, "UUIDMost");
    const Tag *least = tag_lookup(player, "UUIDLeast");

    if (uuid_of_array(tag_lookup(player, "UUID"), uuid))
        return true;
    if (!most || !least || most->type != TAG_LONG || least->type != TAG_LONG)
        return false;
    store_big(uuid->bytes, UUID_SIZE / 2, most->bits);
    store_big(uuid->bytes + UUID_SIZE / 2, UUID_SIZE / 2, least->bits);
    return true;
}
