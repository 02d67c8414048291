/*
 * The blocks of a chunk or a schematic, whatever its format: some boxes, each with a palette and an
 * index for every block. volume.c has the table of formats.
 */
#ifndef NBEDIT_WORLD_BLOCKS_VOLUME_H
#define NBEDIT_WORLD_BLOCKS_VOLUME_H

#include "format/region/region.h"
#include "game/vanilla_blocks.h"
#include "model/edit.h"
#include "world/dimension.h"
#include "world/selection.h"

enum { SECTION_SIDE = 16, SECTION_BLOCKS = SECTION_SIDE * SECTION_SIDE * SECTION_SIDE };

typedef uint16_t BlockIndex;
enum { NO_BLOCK = UINT16_MAX }; /* a place that a structure leaves alone, unlike air */

/* What an edit does to one block, as bits. */
enum { FATE_CHANGES = 1, FATE_LOSES_ENTITY = 2, FATE_LOSES_WATER = 4 };

typedef struct {
    BlockPosition corner; /* the lowest */
    BlockPosition size;
    const Tag *tag;  /* that holds it; NULL for a section that is missing, and so is air */
    bool is_variant; /* the first box again with another palette, which only edits go into */

    /* From volume_read_palette(). An entry may be unused, and then also nameless. */
    BlockState *palette;
    uint32_t palette_count;
    bool is_uniform;    /* all its blocks are the first entry */
    const void *parsed; /* for the format itself */

    /* From volume_read_blocks(): along x, then z, then y. */
    BlockIndex *indices;

    /* From volume_replace(), if it changed anything. */
    uint8_t *fates;
} Box;

typedef struct VolumeFormat VolumeFormat;

/* It borrows its tags, and all else is in its arena. */
typedef struct {
    const VolumeFormat *format;
    const Tag *root;
    Arena *arena;
    const Dimension *dimension; /* may be NULL */
    bool is_strict;             /* refuse what can be read, but not by the game */

    Box *boxes; /* of a chunk: from the bottom up, with no gaps */
    uint32_t count;
    int32_t version; /* Java's DataVersion, or Bedrock's newest block version; 0 if unknown */
    bool is_unfinished;
    const char *too_old; /* why it cannot be edited, once its palettes are read; or NULL */
} Volume;

/* An error's message names no file or chunk. */
struct VolumeFormat {
    const char *noun; /* "chunk" */
    Edition edition;
    bool is_chunk;
    bool has_empty_places;  /* see NO_BLOCK */
    bool keeps_first_entry; /* of a palette, used or not */
    bool (*accepts)(const Tag *root);
    bool (*list_boxes)(Volume *volume, Error *error);
    bool (*read_palette)(Volume *volume, Box *box, Error *error);

    /* All that follows may be NULL. */
    /*
     * Fills in `indices`, which has room. Reading the palette may do that instead, or leave it NULL
     * for air.
     */
    bool (*read_blocks)(Volume *volume, Box *box, Error *error);
    /* Stores the boxes that have fates, and adds the block entities that it removes. */
    bool (*write)(Volume *volume, Edit *edit, const Place *root, uint64_t *removed, Error *error);
    void (*put_biome)(const Volume *volume, BlockPosition block, Buffer *out);
};

/* NULL if it holds no blocks. */
const VolumeFormat *volume_format_of(const Tag *root);

/*
 * Set `root`, `arena` and perhaps the two after it. No blocks is an ERROR_MISSING. A chunk lies
 * where its name says, or else where its tags do.
 */
bool volume_open(Volume *volume, Error *error);

/* Each does nothing the second time. The second includes the first, and checks every index. */
bool volume_read_palette(Volume *volume, Box *box, Error *error);
bool volume_read_blocks(Volume *volume, Box *box, Error *error);

/* `*state` is NULL where a structure has nothing. Outside all boxes it is an ERROR_MISSING. */
bool volume_get_block(Volume *volume, BlockPosition block, const BlockState **state, Error *error);

/* False if it has no boxes. */
bool volume_find_bounds(const Volume *volume, BlockPosition *low, BlockPosition *high);

static inline size_t box_count(const Box *box)
{
    return (size_t)box->size.x * (size_t)box->size.y * (size_t)box->size.z;
}

static inline BlockPosition box_last(const Box *box)
{
    return (BlockPosition){box->corner.x + box->size.x - 1, box->corner.y + box->size.y - 1,
                           box->corner.z + box->size.z - 1};
}

static inline BlockPosition box_position(const Box *box, size_t index)
{
    const uint32_t row = (uint32_t)index / (uint32_t)box->size.x;
    return (BlockPosition){box->corner.x + (int32_t)((uint32_t)index % (uint32_t)box->size.x),
                           box->corner.y + (int32_t)(row / (uint32_t)box->size.z),
                           box->corner.z + (int32_t)(row % (uint32_t)box->size.z)};
}

/* False for a block outside it. */
bool box_index_of(const Box *box, BlockPosition block, size_t *index);

static inline Coverage box_coverage(const Box *box, const Selection *selection)
{
    return box_count(box) > 0 ? selection_covers(selection, box->corner, box_last(box))
                              : COVERS_NONE;
}

#endif
