/* Where a Bedrock world's database keeps what the commands for worlds speak of. */
#ifndef NBEDIT_WORLD_BEDROCK_H
#define NBEDIT_WORLD_BEDROCK_H

#include "world/atlas.h"

enum { FULLY_GENERATED = 2 }; /* a chunk's last stage */

/* A player's Pos is this far above the feet. */
#define BEDROCK_EYE_HEIGHT 1.62001

enum { BEDROCK_DIMENSIONS = 3 };

/* Bedrock numbers its dimensions 0, 1 and 2. False for any other. */
bool bedrock_dimension_id(const Dimension *dimension, int32_t *id);
Dimension bedrock_dimension_of_id(int64_t id);

/* Each reads the names in that group, if that is yet to be done. */
bool bedrock_find_players(Document *database, Place *players, Error *error);
bool bedrock_find_chunks(Document *database, const Dimension *dimension, Place *chunks,
                         Error *error);

/* Sets it if `place`, in a database, lies in a dimension. */
void bedrock_dimension_at(const Place *place, Dimension *dimension);

bool bedrock_is_selected(const Atlas *atlas, const Tag *chunk);

void bedrock_unselect(const Atlas *atlas, const Tag *chunk);

/* The height just above the overworld's highest block there. */
bool bedrock_find_ground(const World *world, int32_t x, int32_t z, int32_t *y, Error *error);

/* Whether they have one seed, as a world and its backup do. */
bool bedrock_is_same_world(const World *a, const World *b);

/* Compares the versions that two worlds were last opened with, as strcmp() does. */
int bedrock_compare_versions(const World *a, const World *b);

#endif
