/* Which chunks a dimension has, in each of its three folders. It reads only regions' headers. */
#ifndef NBEDIT_WORLD_ATLAS_H
#define NBEDIT_WORLD_ATLAS_H

#include "world/slots.h"
#include "world/world.h"

/* Some servers keep regions in a format of their own, which must not pass for missing land. */
#define LINEAR_EXTENSION ".linear"

typedef struct {
    ChunkPosition corner;
    SlotSet present[CHUNK_KIND_COUNT];
    uint64_t headers[CHUNK_KIND_COUNT]; /* hashed; 0 for a file that is open or missing */
    SlotSet selected;
} AtlasRegion;

typedef struct {
    const World *world;
    FilePath folders[CHUNK_KIND_COUNT];
    const char *extension; /* "mca", or "mcr" in a world that has only those */
    Buffer regions;        /* of AtlasRegion, from north to south and then west to east */
} Atlas;

/* Regions have no magic number, so one that is badly damaged has to be told what it is. */
extern const StorageChoice atlas_region_choice;

/* Lists the regions, reading none. Borrows `world`. Free it whatever happens. */
bool atlas_list(Atlas *atlas, const World *world, const Dimension *dimension, Error *error);

/* Fills in one region's `present`. */
bool atlas_read_region(const Atlas *atlas, AtlasRegion *region, Error *error);

/* Both of those, for all. */
bool atlas_read(Atlas *atlas, const World *world, const Dimension *dimension, Error *error);
void atlas_free(Atlas *atlas);

static inline size_t atlas_count(const Atlas *atlas)
{
    return BUFFER_COUNT(&atlas->regions, AtlasRegion);
}

static inline AtlasRegion *atlas_at(const Atlas *atlas, size_t index)
{
    return &BUFFER_ITEMS(&atlas->regions, AtlasRegion)[index];
}

/* NULL if there is none. */
AtlasRegion *atlas_find(const Atlas *atlas, ChunkPosition corner);

/* The same for a chunk's tag, by its name. */
AtlasRegion *atlas_find_chunk(const Atlas *atlas, const Tag *chunk, unsigned *slot);

/*
 * An atlas, with no files, in which the children of `holder` are the land. Free it whatever
 * happens.
 */
bool atlas_of_chunks(const Tag *holder, Atlas *atlas, Error *error);

/* Gives it an empty region wherever only `other` has one. */
bool atlas_extend(Atlas *atlas, const Atlas *other, Error *error);

/* The places that any of the three folders has something for. */
SlotSet atlas_occupied(const AtlasRegion *region);

bool atlas_path(const Atlas *atlas, ChunkKind kind, ChunkPosition corner, FilePath *path,
                Error *error);

/* Fails if the file, just read, is not the one whose header the atlas saw. */
bool atlas_check_unchanged(const AtlasRegion *region, ChunkKind kind, const OpenFile *file,
                           Error *error);

/* A region that is open for reading. */
typedef struct {
    Loan loan;
    Tag *chunks[REGION_SLOTS]; /* NULL for an empty slot */
} OpenRegion;

/* One that has no chunks is not opened. End with loan_end(), whatever happens. */
bool atlas_open(const Atlas *atlas, const AtlasRegion *region, ChunkKind kind, OpenRegion *open,
                Error *error);

/* Points each slot of `chunks` at its tag, or NULL. */
void region_index_chunks(const Document *document, Tag *chunks[REGION_SLOTS]);

/* What a region file's header lists. A missing file has nothing. */
bool region_read_slots(const World *world, const char *path, SlotSet *present, Error *error);

#endif
