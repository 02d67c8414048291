#include "format/region/region.h"

#include "base/lz4_block.h"
#include "format/nbt/nbt.h"

bool chunk_pack(ChunkPacker *packer, const Document *region, const Tag *tag, Chunk *chunk,
                Buffer *packed, Error *error)
{
    const Chunk *stored = region_stored_chunk(region_of(region), tag);
    Tag root = *tag;
    Wrapping wrapping = {.method = COMPRESSION_NONE};
    Arena arena = {0};
    Tag old = {0};
    size_t used = 0;

    *chunk = stored ? *stored : (Chunk){.method = CHUNK_ZLIB};
    const bool has_original =
        stored && chunk_inflate(chunk, region->size_limit, &packer->original, &wrapping, error) &&
        nbt_read_compound(&arena, buffer_bytes(&packer->original), &old, &used, error);
    const bool is_same = has_original && tag_identical(&old, &root);

    arena_free(&arena);
    if (stored && !has_original && error->kind == ERROR_MEMORY)
        return false;
    if (is_same)
        return true;

    tag_set_name(&root, tag_name(&old));
    packer->plain.size = 0;
    if (!nbt_write_root(&packer->plain, &root, error))
        return false;
    if (has_original)
        buffer_put_bytes(&packer->plain, bytes_from(buffer_bytes(&packer->original), used));
    wrapping = (Wrapping){chunk->method == CHUNK_GZIP   ? COMPRESSION_GZIP
                          : chunk->method == CHUNK_ZLIB ? COMPRESSION_ZLIB
                                                        : COMPRESSION_NONE,
                          .header = wrapping.header, .is_bulk = packer->is_bulk};
    const Bytes plain = buffer_bytes(&packer->plain);
    buffer_clear(&packer->packed);
    if (!buffer_ok(&packer->plain, error) ||
        !(chunk->method == CHUNK_LZ4 ? lz4_block_pack(&packer->packed, plain, error)
                                     : compress_pack(&packer->packed, plain, &wrapping, error)))
        return false;
    buffer_put_bytes(packed, buffer_bytes(&packer->packed));
    const bool stays_inside = chunk_is_oversized(chunk); /* its server may not know of .mcc files */
    *chunk = (Chunk){.method = chunk->method, .payload = buffer_bytes(packed)};
    chunk->is_external = !stays_inside && chunk->payload.size + CHUNK_PREFIX_SIZE >
                                              (size_t)MAX_CHUNK_SECTORS * SECTOR_SIZE;
    chunk->used_sectors =
        (uint32_t)(((chunk->is_external ? 0 : packed->size) + CHUNK_PREFIX_SIZE + SECTOR_SIZE - 1) /
                   SECTOR_SIZE);
    chunk->sector_count = MIN(chunk->used_sectors, (uint32_t)MAX_CHUNK_SECTORS);
    return buffer_ok(packed, error);
}

void chunk_packer_free(ChunkPacker *packer)
{
    buffer_free(&packer->plain);
    buffer_free(&packer->original);
    buffer_free(&packer->packed);
}
