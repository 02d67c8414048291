/*
 * The top of a database's tree: its groups, and the names of the parts in them. A part is known by
 * one key. A chunk has many, and is known by that of its digest, whether or not it has one.
 */
#ifndef NBEDIT_FORMAT_BEDROCK_GROUPS_H
#define NBEDIT_FORMAT_BEDROCK_GROUPS_H

#include "base/buffer.h"
#include "format/leveldb/leveldb_key.h"

/* The dimensions are in the order of their ids. */
typedef enum {
    GROUP_PLAYERS,
    GROUP_OVERWORLD,
    GROUP_NETHER,
    GROUP_END,
    GROUP_MAPS,
    GROUP_VILLAGES,
    GROUP_STRUCTURES,
    GROUP_ORPHANS,
    GROUP_OTHER,
    GROUP_COUNT,
} Group;

#define LOCAL_PLAYER_KEY "~local_player"

typedef struct {
    const char *name;
    const char *prefix; /* of its keys, which a part's name completes; NULL if there is none */
} GroupInfo;

extern const GroupInfo group_table[GROUP_COUNT];

static inline bool group_is_dimension(Group group)
{
    return group >= GROUP_OVERWORLD && group <= GROUP_END;
}

/* GROUP_OTHER for a dimension that the game does not have by itself. */
Group group_of_dimension(int32_t dimension);

/* For an entity it gives GROUP_ORPHANS, as its key cannot tell whether a chunk lists it. */
Group group_of_key(Bytes key);

/* Both replace the contents of their buffer. Orphans have no names. */
void part_name_of_key(Group group, Bytes key, Buffer *name);
bool part_key_of_name(Group group, Bytes name, Buffer *key, Error *error);

#endif
