/* Gives new entities, and copies, somewhere to be stored. */
#ifndef NBEDIT_FORMAT_BEDROCK_ENTITY_IDS_H
#define NBEDIT_FORMAT_BEDROCK_ENTITY_IDS_H

#include "model/edit.h"

/*
 * Afterwards every entity of the database has an origin. One keeps the id that it states, unless
 * another has that; then it gets a new one, in its UniqueID and StorageKey too.
 */
bool entity_ids_assign(Edit *edit, Error *error);

#endif
