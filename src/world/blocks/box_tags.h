/* What the formats of volumes share in reading boxes from tags, and in storing them. */
#ifndef NBEDIT_WORLD_BLOCKS_BOX_TAGS_H
#define NBEDIT_WORLD_BLOCKS_BOX_TAGS_H

#include "game/bit_array.h"
#include "world/blocks/volume.h"

bool volume_make_boxes(Volume *volume, uint32_t count, Error *error);

/* A chunk's, with no tags yet, from one height in sections to another. */
bool volume_make_sections(Volume *volume, int32_t lowest, int32_t highest, Error *error);

/* Sets both, unless they are out of reason. */
bool box_place(Box *box, BlockPosition corner, BlockPosition size, Error *error);

/* The Width, Height and Length of a schematic. */
bool box_place_by_shorts(Box *box, const Tag *compound, Error *error);

/* Room for that many nameless entries. */
bool box_make_palette(Volume *volume, Box *box, uint64_t count, Error *error);

/* From a list of entries, which may be NULL. */
bool box_read_palette(Volume *volume, Box *box, const Tag *list, Error *error);

/* `longs` may be NULL. */
bool box_unpack_longs(Box *box, const Tag *longs, Packing packing, Error *error);

/* The results of these three live in `arena`, but for the entries that were stored already. */
bool box_pack_longs(Arena *arena, const Box *box, Packing packing, Tag *longs, Error *error);
bool palette_make_java(Arena *arena, const BlockState *states, uint32_t count, int32_t version,
                       Tag *list, Error *error);
bool palette_make_bedrock(Arena *arena, const Box *box, int32_t version, Tag *list, Error *error);

/* The newest `version` in a Bedrock palette goes to the volume, as does its being too old. */
void volume_note_bedrock_palette(Volume *volume, const Box *box);

/*
 * Removes from the list of that name, if there is one, those whose blocks lose them. Positions
 * count from the corner of `box`; if that is NULL they are a chunk's.
 */
bool volume_remove_entities(const Volume *volume, const Box *box, Edit *edit, const Place *holder,
                            const char *key, uint64_t *removed, Error *error);

#endif
