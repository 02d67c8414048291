/*
 * The tables in data/blocks, as lines with tabs between their columns. They are too long to be
 * arrays of pointers, which would have to be set up at every start.
 */
#ifndef NBEDIT_GAME_TEXT_TABLE_H
#define NBEDIT_GAME_TEXT_TABLE_H

#include "base/bytes.h"

extern const Bytes bedrock_blocks_text, bedrock_numbers_text, biomes_text, colours_text,
    entity_kinds_text, item_names_text, java_blocks_text, java_numbers_text;

/* In a table sorted by its first column: the other columns of the line with that key. */
bool text_table_find(Bytes table, Bytes key, Bytes *columns);

#endif
