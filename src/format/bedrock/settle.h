/*
 * The edits that follow from a user's, so that records which belong together stay in step. They
 * wait for the save: until then an entity stays at its path while one coordinate after another is
 * set, and a player can be removed to make way for another without losing its links.
 */
#ifndef NBEDIT_FORMAT_BEDROCK_SETTLE_H
#define NBEDIT_FORMAT_BEDROCK_SETTLE_H

#include "model/edit.h"

/*
 * Moves entities to the chunks that their edited Pos is in, gives new ones ids, updates checksums
 * and removes the links to removed players. It says what it did in the document's notices.
 */
bool database_settle(Edit *edit, Error *error);

#endif
