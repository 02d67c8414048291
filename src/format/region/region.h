/*
 * Region files. The document is a compound of sealed chunks named "X,Z", each with its slot + 1 as
 * its origin. The whole file and its external chunks are read at once, still compressed, so the
 * game can rewrite them afterwards without the document noticing.
 */
#ifndef NBEDIT_FORMAT_REGION_REGION_H
#define NBEDIT_FORMAT_REGION_REGION_H

#include "format/codec.h"
#include "model/edit.h"

enum {
    CHUNK_WIDTH = 16,  /* in blocks */
    REGION_WIDTH = 32, /* in chunks */
    REGION_SLOTS = REGION_WIDTH * REGION_WIDTH,
    SECTOR_SIZE = 4096,
    HEADER_SECTORS = 2,
    MAX_CHUNK_SECTORS = 255,
    CHUNK_PREFIX_SIZE = 5,
    EXTERNAL_FLAG = 128,
    FARTHEST_REGION = 1 << 22,
};

typedef enum { CHUNK_GZIP = 1, CHUNK_ZLIB, CHUNK_UNCOMPRESSED, CHUNK_LZ4 } ChunkMethod;

typedef struct {
    int32_t x;
    int32_t z;
} ChunkPosition;

/* A slot as the file has it. */
typedef struct {
    uint32_t first_sector;
    uint32_t sector_count;
    uint32_t used_sectors; /* by its record, which may be fewer or more, past 255 too; 0 if it has
                              none */
    uint32_t timestamp;
    ChunkMethod method;
    bool is_external;
    Bytes payload;
    const char *damage; /* why it cannot even be inflated, or NULL */
} Chunk;

typedef struct {
    ChunkPosition corner; /* of slot 0 */
    Bytes file;
    Chunk chunks[REGION_SLOTS];
    const Chunk *adopted; /* from other files; their origins follow those of the slots */
    uint32_t adopted_count;
    unsigned jobs;        /* threads for packing */
    Tag wants_compacting; /* an edit sets it, so it is a tag, which undo restores */
} Region;

extern const DocumentRules region_rules;

static inline bool document_is_region(const Document *document)
{
    return document->rules == &region_rules;
}

static inline const Region *region_of(const Document *document)
{
    return document->source;
}

/* The slot that a chunk's tag was read from; false for one that came from elsewhere. */
static inline bool region_origin_slot(const Tag *chunk, unsigned *slot)
{
    *slot = chunk->origin - 1U;
    return chunk->origin > 0 && chunk->origin <= REGION_SLOTS;
}

/* How it was stored; NULL for one that was made by an edit. */
static inline const Chunk *region_stored_chunk(const Region *region, const Tag *chunk)
{
    if (chunk->origin > REGION_SLOTS)
        return &region->adopted[chunk->origin - REGION_SLOTS - 1];
    return chunk->origin > 0 ? &region->chunks[chunk->origin - 1] : NULL;
}

/* What it takes on disk, with its .mcc file. */
static inline uint64_t chunk_stored_size(const Chunk *chunk)
{
    return (uint64_t)chunk->used_sectors * SECTOR_SIZE +
           (chunk->is_external ? chunk->payload.size : 0);
}

static inline bool chunk_is_present(const Chunk *chunk)
{
    return chunk->first_sector != 0 || chunk->sector_count != 0;
}

/* Spigot and Forge keep a chunk of any size inside: their count of 255 means "see its length". */
static inline bool chunk_is_oversized(const Chunk *chunk)
{
    return chunk->sector_count == MAX_CHUNK_SECTORS && chunk->used_sectors > MAX_CHUNK_SECTORS;
}

typedef enum { REGION_UNLIKELY, REGION_POSSIBLE, REGION_CERTAIN } RegionLikelihood;
RegionLikelihood region_detect(Bytes input);

FormatReader region_read;
FormatWriter region_write;
CopyChecker region_check_copy;

/*
 * Makes sealed tags, without names, of chunks from another file, so that they are never packed
 * again. Their payloads must last as long as the document.
 */
bool region_adopt(Document *document, const Chunk *chunks, size_t count, Tag *tags, Error *error);

/*
 * Has saves leave out the free sectors, for as long as this edit stands; but not while a damaged
 * chunk stays, whose lost bytes may lie there. `*is_granted` says which.
 */
bool region_request_compacting(Edit *edit, bool *is_granted, Error *error);

/* "X,Z" */
typedef struct {
    char text[24];
} ChunkName;
ChunkName chunk_name(ChunkPosition position);
bool chunk_position_parse(Bytes name, ChunkPosition *position);

/* Where a chunk's own tags say it is. */
bool chunk_stated_position(const Tag *chunk, ChunkPosition *position);

ChunkPosition region_slot_position(const Region *region, unsigned slot);

/* False when the name is no position in this region. */
bool region_slot_of_name(const Region *region, Bytes name, unsigned *slot);

/* The corner that a file name such as "r.-1.2.mca" or "r.-1.2.old" states. */
bool region_corner_of_name(const char *name, ChunkPosition *corner);

/* The name under which the game looks for this region. */
typedef struct {
    char text[32];
} RegionName;
RegionName region_name_at(ChunkPosition corner);

static inline RegionName region_game_name(const Region *region)
{
    return region_name_at(region->corner);
}

/* Of a region, or of a compound whose first key names a chunk. */
bool region_corner_of_document(const Document *document, ChunkPosition *corner);

/* "c.X.Z.mcc" */
void region_name_external(const Region *region, unsigned slot, Sibling *sibling);

/* Replaces the contents of `out`. `wrapping` is filled in as by compress_unpack(). */
bool chunk_inflate(const Chunk *chunk, size_t limit, Buffer *out, Wrapping *wrapping, Error *error);

/* Memory for packing chunks one after another. Zero is ready for use. */
typedef struct {
    Buffer plain;
    Buffer original;
    Buffer packed; /* has room to spare, which the copy that is kept has not */
    bool is_bulk;  /* see Wrapping */
} ChunkPacker;

/*
 * Makes `*chunk` hold `tag`, a chunk of that region, stored in the way that it was. Its payload is
 * in `packed`, which stays empty if nothing has changed. Safe to call from several threads.
 */
bool chunk_pack(ChunkPacker *packer, const Document *region, const Tag *tag, Chunk *chunk,
                Buffer *packed, Error *error);
void chunk_packer_free(ChunkPacker *packer);

/* Whether the document is a region that came with external chunks. */
bool region_has_external(const Document *document);

/* The slot whose sectors this one's run into, or -1. */
int region_find_overlap(const Region *region, unsigned slot);

#endif
