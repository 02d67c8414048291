/* land X Z: prints region X,Z of a made-up world, with hills, lakes, woods and ore. */
#include "base/compress.h"
#include "format/region/region.h"
#include "game/bit_array.h"
#include "model/type.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    SIDE = 16,
    BLOCKS = SIDE * SIDE * SIDE,
    SECTIONS = 8,
    SEA_LEVEL = 62,
    TREE_LINE = 88,
    SNOW_LINE = 98,
    TREE_SPACING = 5
};

typedef enum { AIR, STONE, GRASS, SAND, WATER, LEAVES, SNOW, ORE, KINDS } Kind;

static const char *const names[KINDS] = {"air",   "stone",      "grass_block", "sand",
                                         "water", "oak_leaves", "snow_block",  "diamond_ore"};

/* From 0 to 1. */
static double scatter(int64_t x, int64_t z, uint64_t seed)
{
    uint64_t hash = (uint64_t)x * 0x9e3779b97f4a7c15U + (uint64_t)z * 0xc2b2ae3d27d4eb4fU + seed;
    hash = (hash ^ hash >> 31) * 0xbf58476d1ce4e5b9U;
    return (double)((hash ^ hash >> 29) & 0xffff) / 0xffff;
}

/* From -1 to 1, changing over about that many blocks. */
static double noise(int32_t x, int32_t z, int32_t width)
{
    const double across = (double)x / width;
    const double down = (double)z / width;
    const double shares[] = {(1 - cos(M_PI * (across - floor(across)))) / 2,
                             (1 - cos(M_PI * (down - floor(down)))) / 2};
    double sum = 0;

    for (int corner = 0; corner < 4; corner++)
        sum += scatter((int64_t)floor(across) + corner % 2, (int64_t)floor(down) + corner / 2,
                       (uint64_t)width) *
               (corner % 2 ? shares[0] : 1 - shares[0]) * (corner / 2 ? shares[1] : 1 - shares[1]);
    return 2 * sum - 1;
}

static void make_column(int32_t x, int32_t z, uint16_t *column)
{
    const double land = 26 * noise(x, z, 90) + 12 * noise(x, z, 37) + 4 * noise(x, z, 13) + 6;
    const int ground = SEA_LEVEL + (int)(land > 0 ? land * (0.4 + land / 32) : land / 2);
    const bool has_tree =
        ground > SEA_LEVEL + 2 && ground < TREE_LINE - 6 &&
        scatter(x / TREE_SPACING, z / TREE_SPACING, 1) < 0.25 + 1.3 * noise(x, z, 61);
    const Kind top = ground <= SEA_LEVEL  ? SAND
                     : ground > SNOW_LINE ? SNOW
                     : ground > TREE_LINE ? STONE
                                          : GRASS;

    for (int y = 0; y < SECTIONS * SIDE; y++) {
        const Kind below = y < SIDE && scatter(x, z, (uint64_t)y << 40) < 0.001 ? ORE : STONE;
        const Kind above = y < SEA_LEVEL ? WATER : has_tree && y == ground + 4 ? LEAVES : AIR;
        column[(size_t)y * SIDE * SIDE] = (uint16_t)(y < ground    ? below
                                                     : y == ground ? top
                                                                   : above);
    }
}

static void put_head(Buffer *out, TagType type, const char *name)
{
    buffer_put(out, (int)type);
    buffer_put_big(out, 2, strlen(name));
    buffer_puts(out, name);
}

static void put_number(Buffer *out, TagType type, const char *name, int64_t value)
{
    put_head(out, type, name);
    buffer_put_big(out, type_info(type)->width, (uint64_t)value);
}

static void put_name(Buffer *out, const char *name)
{
    buffer_put_big(out, 2, strlen("minecraft:") + strlen(name));
    buffer_printf(out, "minecraft:%s", name);
}

static void start_list(Buffer *out, const char *name, TagType type, size_t count)
{
    put_head(out, TAG_LIST, name);
    buffer_put(out, (int)type);
    buffer_put_big(out, 4, count);
}

static void put_section(Buffer *out, int y, const uint16_t *blocks)
{
    uint8_t packed[BLOCKS / 2];

    put_number(out, TAG_BYTE, "Y", y);
    put_head(out, TAG_COMPOUND, "biomes");
    start_list(out, "palette", TAG_STRING, 1);
    put_name(out, "forest");
    buffer_put(out, TAG_END);
    put_head(out, TAG_COMPOUND, "block_states");
    start_list(out, "palette", TAG_COMPOUND, KINDS);
    for (size_t i = 0; i < KINDS; i++) {
        put_head(out, TAG_STRING, "Name");
        put_name(out, names[i]);
        buffer_put(out, TAG_END);
    }
    bit_array_pack((Packing){PACKED_IN_LONGS, 4}, blocks, BLOCKS, packed);
    put_head(out, TAG_LONG_ARRAY, "data");
    buffer_put_big(out, 4, sizeof packed / 8);
    buffer_append(out, packed, sizeof packed);
    buffer_repeat(out, TAG_END, 2);
}

static void put_chunk(Buffer *out, ChunkPosition at)
{
    static uint16_t blocks[SECTIONS * BLOCKS];

    for (int i = 0; i < SIDE * SIDE; i++)
        make_column(at.x * SIDE + i % SIDE, at.z * SIDE + i / SIDE, blocks + i);
    put_head(out, TAG_COMPOUND, "");
    put_number(out, TAG_INT, "DataVersion", 3837);
    put_number(out, TAG_INT, "xPos", at.x);
    put_number(out, TAG_INT, "zPos", at.z);
    put_number(out, TAG_LONG, "InhabitedTime", 0);
    put_head(out, TAG_STRING, "Status");
    put_name(out, "full");
    start_list(out, "sections", TAG_COMPOUND, SECTIONS);
    for (int y = 0; y < SECTIONS; y++)
        put_section(out, y, blocks + (size_t)y * BLOCKS);
    buffer_put(out, TAG_END);
}

int main(int count, char **arguments)
{
    Region region = {{0}};
    Buffer file = {0};
    Buffer plain = {0};
    bool ok = count == 3;

    if (ok)
        region.corner = (ChunkPosition){(int32_t)strtol(arguments[1], NULL, 10) * REGION_WIDTH,
                                        (int32_t)strtol(arguments[2], NULL, 10) * REGION_WIDTH};
    buffer_repeat(&file, 0, (size_t)HEADER_SECTORS * SECTOR_SIZE);
    for (unsigned slot = 0; ok && slot < REGION_SLOTS; slot++) {
        const size_t start = file.size;
        buffer_clear(&plain);
        put_chunk(&plain, region_slot_position(&region, slot));
        buffer_put_big(&file, CHUNK_PREFIX_SIZE, CHUNK_ZLIB);
        ok = compress_pack(&file, buffer_bytes(&plain),
                           &(Wrapping){COMPRESSION_ZLIB, .is_bulk = true}, &(Error){0});
        if (!ok)
            break;
        store_big(file.data + start, 4, file.size - start - 4);
        buffer_repeat(&file, 0, -file.size % SECTOR_SIZE);
        store_big(file.data + (size_t)4 * slot, 4,
                  start / SECTOR_SIZE << 8 | (file.size - start) / SECTOR_SIZE);
    }
    ok = ok && fwrite(file.data, 1, file.size, stdout) == file.size;
    buffer_free(&file);
    buffer_free(&plain);
    return ok ? EXIT_SUCCESS : EXIT_FAILURE;
}
