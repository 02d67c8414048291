/* A world's players. Listing them is quick; each is then read on its own. */
#ifndef NBEDIT_WORLD_ROSTER_H
#define NBEDIT_WORLD_ROSTER_H

#include "game/player.h"
#include "game/position.h"
#include "world/player_names.h"

#include <time.h>

typedef struct {
    const char *path; /* of the file that the game reads the player from */
    const char *part; /* in Bedrock, the player's name in that database; else NULL */
    bool is_in_level; /* then that is level.dat */
    bool is_local;    /* the one who plays it in single player */
    bool has_uuid;
    Uuid uuid;
    PlayerName name;
    time_t saved; /* 0 if that is not known */

    /* From roster_read(). */
    bool is_read;
    bool is_damaged;
    bool has_position;
    BlockPosition position;
    Dimension dimension;
    PlayerName last_known_name; /* Bukkit's */
    uint64_t size;              /* of the tags, uncompressed */
} RosterEntry;

/* Zero is empty. */
typedef struct {
    Buffer entries; /* of RosterEntry, the last saved first */
    PlayerNames names;
    Arena paths;
} Roster;

/* Free it whatever happens. `notices` takes lines. */
bool roster_list(Roster *roster, const World *world, Buffer *notices, Error *error);
void roster_free(Roster *roster);

static inline size_t roster_count(const Roster *roster)
{
    return BUFFER_COUNT(&roster->entries, RosterEntry);
}

static inline RosterEntry *roster_at(const Roster *roster, size_t index)
{
    return &BUFFER_ITEMS(&roster->entries, RosterEntry)[index];
}

/* Safe on several threads for different entries. After a failure the entry is damaged. */
bool roster_read(const World *world, RosterEntry *entry, Error *error);

/* Whether the player has, or has had, that name in any case. The entry must have been read. */
bool roster_has_name(const Roster *roster, const RosterEntry *entry, Bytes name);

/* The UUID in a name such as "5627dd98-e6be-3c21-b8a8-e92344183641.dat". */
bool roster_uuid_of_file(const char *name, Uuid *uuid);

/*
 * Finds the player in the document of its file, and reads it. `room` must last as long as the
 * result.
 */
bool roster_find_tag(const RosterEntry *entry, Document *document, Place room[2],
                     const Place **player, Error *error);

/* Of a player's tags, as they stand in a file of that form. */
Edition edition_of(const Document *document);

Dimension dimension_of_player(const Tag *player);

#endif
