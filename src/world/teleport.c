#include "world/teleport.h"

#include "game/version.h"
#include "world/bedrock.h"
#include "world/roster.h"

#include <math.h>

static bool read_spawn(const Tag *level, Spot *spot)
{
    static const char *const old_keys[] = {"SpawnX", "SpawnY", "SpawnZ"};
    const Tag *data = tag_lookup(level, "Data");
    const Tag *triple = tag_lookup(level, "Data.spawn.pos");
    const Tag *dimension = tag_lookup(level, "Data.spawn.dimension");
    const bool is_triple = triple && tag_is_sequence(triple) && triple->count == 3;

    for (uint32_t i = 0; i < 3; i++) {
        const Tag *old = tag_lookup(data ? data : level, old_keys[i]);
        const Tag number = is_triple ? tag_element(triple, i) : old ? *old : (Tag){0};
        if (tag_kind(&number) != KIND_INTEGER)
            return false;
        spot->at[i] = (double)number.integer + (i == 1 ? 0 : 0.5);
    }
    spot->dimension = dimension_of_number(0);
    return !dimension || (dimension->type == TAG_STRING &&
                          dimension_parse(tag_bytes(dimension), &spot->dimension, &(Error){0}));
}

bool teleport_find_spawn(const World *world, Spot *spot, Error *error)
{
    Loan level;
    const bool ok =
        world_borrow_level(world, &level, error) &&
        (read_spawn(&level.file->document->root, spot) ||
         FAIL(error, "%s gives no spawn; name a place: teleport X Y Z", level.file->path.text));
    loan_end(&level);
    if (!ok || world->kind != WORLD_BEDROCK || spot->at[1] != INT16_MAX)
        return ok;

    /* That height is Bedrock's way to say "on top". */
    int32_t ground = 0;
    if (!bedrock_find_ground(world, (int32_t)floor(spot->at[0]), (int32_t)floor(spot->at[2]),
                             &ground, error))
        return false;
    spot->at[1] = ground;
    return true;
}

static bool put(Edit *edit, const Place *player, const char *key, Tag value, Error *error)
{
    const Tag *old = tag_lookup(player->tag, key);
    if (old) {
        const Place place = place_of_child(player, old);
        return edit_assign(edit, &place, value, error);
    }
    tag_set_name(&value, bytes_of(key));
    return edit_insert(edit, player, player->tag->count, value, error);
}

static bool put_triple(Edit *edit, Edition edition, const Place *player, const char *key,
                       const double at[3], Error *error)
{
    const TagType type = edition == EDITION_BEDROCK ? TAG_FLOAT : TAG_DOUBLE;
    const Tag numbers[] = {tag_from_real(type, at[0]), tag_from_real(type, at[1]),
                           tag_from_real(type, at[2])};
    Tag list;
    return tag_make_container(&edit->document->arena, TAG_LIST, numbers, 3, &list, error) &&
           put(edit, player, key, list, error);
}

static bool put_dimension(Edit *edit, const Place *player, const Dimension *dimension, Error *error)
{
    const Tag *old = tag_lookup(player->tag, "Dimension");
    const bool has_ids = old ? old->type == TAG_STRING : version_at(player) >= VERSION_1_16;
    int32_t number = 0;
    Tag id;

    if (has_ids ? !strchr(dimension->id, ':') : !dimension_number(dimension, &number))
        return FAIL(error, "this player's version names dimensions %s, not %s",
                    has_ids ? "by ids such as mod:name" : "by numbers such as DIM7", dimension->id);
    if (!has_ids)
        return put(edit, player, "Dimension", tag_int(number), error);
    return tag_make_bytes(&edit->document->arena, TAG_STRING, bytes_of(dimension->id), &id,
                          error) &&
           put(edit, player, "Dimension", id, error);
}

/* Bukkit's uid.dat is sixteen raw bytes, in the world's folder that holds the dimension. */
static bool read_bukkit_id(const World *world, const Dimension *dimension, Uuid *uuid)
{
    FilePath folder;
    FilePath path;
    Error ignored;
    int32_t number = 0;

    if (!world || !world_dimension_folder(world, dimension, &folder, &ignored))
        return false;
    const bool is_inside = dimension_number(dimension, &number) && number != 0 &&
                           bytes_start_with(bytes_of(file_path_name(folder.text)), "DIM");
    if (is_inside && (!file_path_folder(&folder, folder.text, &ignored) ||
                      io_is_same_file(folder.text, world->root.text)))
        return false;
    return file_path_format(&path, &ignored, "%s/uid.dat", folder.text) &&
           io_read_start(path.text, uuid->bytes, UUID_SIZE, &ignored);
}

/* Bukkit goes by these before Dimension, and so would put the player back in the old world. */
static bool put_bukkit_world(Edit *edit, const Place *player, const World *world,
                             const Dimension *dimension, Error *error)
{
    Uuid uuid;

    if (!tag_lookup(player->tag, "WorldUUIDMost"))
        return true;
    if (!read_bukkit_id(world, dimension, &uuid))
        return edit_remove_key(edit, player, "WorldUUIDMost", error) &&
               edit_remove_key(edit, player, "WorldUUIDLeast", error);
    return put(edit, player, "WorldUUIDMost", tag_from_bits(TAG_LONG, load_big(uuid.bytes, 8)),
               error) &&
           put(edit, player, "WorldUUIDLeast", tag_from_bits(TAG_LONG, load_big(uuid.bytes + 8, 8)),
               error);
}

static bool come_to_rest(Edit *edit, Edition edition, const Place *player, Error *error)
{
    static const char *const zeroed[] = {"FallDistance", "fall_distance", "FallFlying", "Sleeping"};
    /* A vehicle or a bed would pull the player back. */
    static const char *const dropped[] = {"RootVehicle", "Riding",       "SleepingX", "SleepingY",
                                          "SleepingZ",   "sleeping_pos", "RideID"};
    static const double still[3] = {0, 0, 0};
    const Tag *modern = tag_lookup(player->tag, "RootVehicle.Entity.id");
    const Tag *vehicle = modern ? modern : tag_lookup(player->tag, "Riding.id");

    if (vehicle && vehicle->type == TAG_STRING)
        document_notice(edit->document,
                        "the %.*s that the player rode was kept only in this file, and goes with "
                        "all it carried",
                        BYTES_ARGS(tag_bytes(vehicle)));
    for (size_t i = 0; i < COUNT_OF(zeroed); i++) {
        const Tag *old = tag_lookup(player->tag, zeroed[i]);
        if (old && type_is_number(old->type) &&
            !put(edit, player, zeroed[i], tag_from_bits(old->type, 0), error))
            return false;
    }
    for (size_t i = 0; i < COUNT_OF(dropped); i++)
        if (!edit_remove_key(edit, player, dropped[i], error))
            return false;
    return !tag_lookup(player->tag, "Motion") ||
           put_triple(edit, edition, player, "Motion", still, error);
}

static bool teleport_in_bedrock(Edit *edit, const Place *player, const Spot *spot, Error *error)
{
    const double eyes[3] = {spot->at[0], spot->at[1] + BEDROCK_EYE_HEIGHT, spot->at[2]};
    int32_t id = 0;

    if (!bedrock_dimension_id(&spot->dimension, &id))
        return FAIL(error, "a Bedrock world has only the overworld, the nether and the end");
    return put_triple(edit, EDITION_BEDROCK, player, "Pos", eyes, error) &&
           put(edit, player, "DimensionId", tag_int(id), error) &&
           come_to_rest(edit, EDITION_BEDROCK, player, error);
}

bool teleport_player(Edit *edit, Edition edition, const Place *player, const World *world,
                     const Spot *spot, Error *error)
{
    if (edition == EDITION_BEDROCK)
        return teleport_in_bedrock(edit, player, spot, error);
    return put_triple(edit, edition, player, "Pos", spot->at, error) &&
           put_dimension(edit, player, &spot->dimension, error) &&
           put_bukkit_world(edit, player, world, &spot->dimension, error) &&
           come_to_rest(edit, edition, player, error);
}
