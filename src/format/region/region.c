#include "format/region/region.h"

#include "base/lz4_block.h"
#include "base/number.h"

#include <stdio.h>

enum { FARTHEST_CHUNK = 1 << 30 };

ChunkName chunk_name(ChunkPosition position)
{
    ChunkName name;
    snprintf(name.text, sizeof name.text, "%d,%d", position.x, position.z);
    return name;
}

bool chunk_position_parse(Bytes name, ChunkPosition *position)
{
    int64_t x = 0;
    int64_t z = 0;
    if (!number_parse_integer(bytes_split(&name, ','), &x) || !number_parse_integer(name, &z) ||
        x < -FARTHEST_CHUNK || x > FARTHEST_CHUNK || z < -FARTHEST_CHUNK || z > FARTHEST_CHUNK)
        return false;
    *position = (ChunkPosition){(int32_t)x, (int32_t)z};
    return true;
}

bool chunk_stated_position(const Tag *chunk, ChunkPosition *position)
{
    const Tag *level = tag_lookup(chunk, "Level");
    const Tag *x = tag_lookup(level ? level : chunk, "xPos");
    const Tag *z = tag_lookup(level ? level : chunk, "zPos");
    const Tag *pair = tag_lookup(chunk, "Position");
    if (x && z && x->type == TAG_INT && z->type == TAG_INT)
        *position = (ChunkPosition){(int32_t)x->integer, (int32_t)z->integer};
    else if (pair && pair->type == TAG_INT_ARRAY && pair->count == 2)
        *position = (ChunkPosition){(int32_t)tag_element(pair, 0).integer,
                                    (int32_t)tag_element(pair, 1).integer};
    else
        return false;
    return true;
}

ChunkPosition region_slot_position(const Region *region, unsigned slot)
{
    return (ChunkPosition){region->corner.x + (int32_t)(slot % REGION_WIDTH),
                           region->corner.z + (int32_t)(slot / REGION_WIDTH)};
}

bool region_slot_of_name(const Region *region, Bytes name, unsigned *slot)
{
    ChunkPosition position;

    if (!chunk_position_parse(name, &position))
        return false;
    const int64_t x = (int64_t)position.x - region->corner.x;
    const int64_t z = (int64_t)position.z - region->corner.z;

    *slot = (unsigned)(x + z * REGION_WIDTH);
    return x >= 0 && x < REGION_WIDTH && z >= 0 && z < REGION_WIDTH &&
           bytes_are(name, chunk_name(position).text);
}

bool region_corner_of_name(const char *name, ChunkPosition *corner)
{
    Bytes rest = bytes_of(name ? name : "");
    int64_t x = 0;
    int64_t z = 0;
    if (!bytes_are(bytes_split(&rest, '.'), "r") ||
        !number_parse_integer(bytes_split(&rest, '.'), &x) ||
        !number_parse_integer(bytes_split(&rest, '.'), &z) || MAX(x, z) >= FARTHEST_REGION ||
        MIN(x, z) <= -FARTHEST_REGION)
        return false;
    *corner = (ChunkPosition){(int32_t)x * REGION_WIDTH, (int32_t)z * REGION_WIDTH};
    return true;
}

bool region_corner_of_document(const Document *document, ChunkPosition *corner)
{
    const Tag *root = &document->root;

    if (document_is_region(document))
        *corner = region_of(document)->corner;
    else if (root->type == TAG_COMPOUND && root->count > 0 &&
             chunk_position_parse(tag_name(tag_item(root, 0)), corner))
        *corner = (ChunkPosition){corner->x & -REGION_WIDTH, corner->z & -REGION_WIDTH};
    else
        return false;
    return true;
}

RegionName region_name_at(ChunkPosition corner)
{
    RegionName name;
    snprintf(name.text, sizeof name.text, "r.%d.%d.mca", corner.x / REGION_WIDTH,
             corner.z / REGION_WIDTH);
    return name;
}

void region_name_external(const Region *region, unsigned slot, Sibling *sibling)
{
    const ChunkPosition position = region_slot_position(region, slot);
    snprintf(sibling->name, sizeof sibling->name, "c.%d.%d.mcc", position.x, position.z);
}

bool chunk_inflate(const Chunk *chunk, size_t limit, Buffer *out, Wrapping *wrapping, Error *error)
{
    *wrapping = (Wrapping){.method = COMPRESSION_NONE};
    if (chunk->damage)
        return FAIL(error, "%s", chunk->damage);
    if (chunk->method == CHUNK_LZ4 && !lz4_block_is_possible(error))
        return FAIL_WITHIN(error, "it uses LZ4" UNSUPPORTED_PART);
    if (chunk->method == CHUNK_LZ4)
        return lz4_block_unpack(out, chunk->payload, limit, error);
    if (chunk->method == CHUNK_UNCOMPRESSED) {
        buffer_clear(out);
        buffer_put_bytes(out, chunk->payload);
        return buffer_ok(out, error);
    }
    wrapping->method = chunk->method == CHUNK_GZIP ? COMPRESSION_GZIP : COMPRESSION_ZLIB;
    return compress_unpack(out, chunk->payload, wrapping, limit, error);
}

bool region_has_external(const Document *document)
{
    for (unsigned i = 0; document_is_region(document) && i < REGION_SLOTS; i++)
        if (region_of(document)->chunks[i].is_external)
            return true;
    return false;
}

int region_find_overlap(const Region *region, unsigned slot)
{
    const Chunk *chunk = &region->chunks[slot];
    for (unsigned i = 0; chunk->used_sectors > 0 && i < REGION_SLOTS; i++) {
        const Chunk *other = &region->chunks[i];
        if (i != slot && other->used_sectors > 0 && other->first_sector >= chunk->first_sector &&
            other->first_sector <
                chunk->first_sector + MAX(chunk->sector_count, chunk->used_sectors))
            return (int)i;
    }
    return -1;
}
