#include "format/leveldb/leveldb_key.h"

#define ACTOR_PREFIX "actorprefix"
#define DIGEST_PREFIX "digp"

enum { OVERWORLD_PLACE_SIZE = 8, PLACE_SIZE = 12 };

static const char *const tag_names[UINT8_MAX + 1] = {
    [43] = "data_3d",
    [44] = "version",
    [45] = "data_2d",
    [46] = "data_2d_legacy",
    [47] = "sub_chunks",
    [48] = "legacy_terrain",
    [49] = "block_entities",
    [50] = "entities",
    [51] = "pending_ticks",
    [52] = "legacy_block_extra_data",
    [53] = "biome_state",
    [54] = "finalized_state",
    [55] = "conversion_data",
    [56] = "border_blocks",
    [57] = "hardcoded_spawners",
    [58] = "random_ticks",
    [59] = "checksums",
    [60] = "generation_seed",
    [61] = "generated_pre_caves_and_cliffs_blending",
    [62] = "blending_biome_height",
    [63] = "meta_data_hash",
    [64] = "blending_data",
    [65] = "actor_digest_version",
    [118] = "legacy_version",
    [119] = "aabb_volumes",
};

/* The first that fits counts. */
static const struct {
    const char *prefix;
    BedrockKeyKind kind;
} prefixes[] = {
    {"player_server_", BEDROCK_KEY_SERVER_PLAYER},
    {"player_", BEDROCK_KEY_PLAYER_LINK},
    {"VILLAGE_", BEDROCK_KEY_VILLAGE},
    {"structuretemplate_", BEDROCK_KEY_STRUCTURE},
};

const char *bedrock_tag_name(uint8_t tag)
{
    return tag_names[tag];
}

bool bedrock_tag_by_name(Bytes name, uint8_t *tag)
{
    for (size_t i = 0; i < COUNT_OF(tag_names); i++)
        if (tag_names[i] && bytes_are(name, tag_names[i])) {
            *tag = (uint8_t)i;
            return true;
        }
    return false;
}

static bool has_prefix(Bytes key, const char *prefix, Bytes *rest)
{
    if (bytes_at(key, 0) != prefix[0] || !bytes_start_with(key, prefix))
        return false;
    *rest = bytes_from(key, strlen(prefix));
    return true;
}

static bool is_whole_number(Bytes text)
{
    const size_t start = bytes_at(text, 0) == '-';
    size_t end = start;
    while (is_digit(bytes_at(text, end)))
        end++;
    return end > start && end == text.size;
}

/* Covers every name, known or not: as a chunk's x, text would be far past the edge of the world. */
static bool is_text(Bytes key)
{
    for (size_t i = 0; i < key.size; i++)
        if (key.data[i] < ' ' || key.data[i] > '~')
            return false;
    return true;
}

static int32_t load_coordinate(const uint8_t *at)
{
    return (int32_t)sign_extend(load_little(at, 4), 4);
}

/* The Overworld is never spelt out, so a key that does so is some other record. */
static bool read_place(Bytes place, BedrockChunk *chunk)
{
    if (place.size != OVERWORLD_PLACE_SIZE && place.size != PLACE_SIZE)
        return false;
    *chunk = (BedrockChunk){load_coordinate(place.data), load_coordinate(place.data + 4),
                            place.size == PLACE_SIZE ? load_coordinate(place.data + 8) : 0};
    return place.size == OVERWORLD_PLACE_SIZE || chunk->dimension != 0;
}

static bool read_chunk_key(Bytes key, BedrockKey *parsed)
{
    const size_t tag_at = key.size > PLACE_SIZE ? PLACE_SIZE : OVERWORLD_PLACE_SIZE;
    if (key.size <= tag_at)
        return false;
    const uint8_t tag = key.data[tag_at];
    const bool has_height = tag == BEDROCK_TAG_SUB_CHUNK;
    if (key.size != tag_at + 1 + has_height || !tag_names[tag] || is_text(key))
        return false;
    *parsed = (BedrockKey){BEDROCK_KEY_CHUNK, .tag = tag, .name = key};
    if (has_height)
        parsed->height = (int8_t)sign_extend(key.data[tag_at + 1], 1);
    return read_place(bytes_slice(key, 0, tag_at), &parsed->chunk);
}

BedrockKey bedrock_key_classify(Bytes key)
{
    BedrockKey parsed = {0};
    Bytes rest = {0};

    if (bytes_are(key, "~local_player"))
        return (BedrockKey){BEDROCK_KEY_LOCAL_PLAYER, .name = key};
    if (has_prefix(key, ACTOR_PREFIX, &rest) && rest.size == BEDROCK_ACTOR_ID_SIZE)
        return (BedrockKey){BEDROCK_KEY_ACTOR, .name = rest};
    if (has_prefix(key, DIGEST_PREFIX, &rest) && read_place(rest, &parsed.chunk))
        return (BedrockKey){BEDROCK_KEY_DIGEST, parsed.chunk, .name = rest};
    if (has_prefix(key, "map_", &rest) && is_whole_number(rest))
        return (BedrockKey){BEDROCK_KEY_MAP, .name = rest};
    for (size_t i = 0; i < COUNT_OF(prefixes); i++)
        if (has_prefix(key, prefixes[i].prefix, &rest) && rest.size > 0)
            return (BedrockKey){prefixes[i].kind, .name = rest};
    return read_chunk_key(key, &parsed) ? parsed : (BedrockKey){BEDROCK_KEY_OTHER, .name = key};
}

static void put_number(BedrockKeyBytes *key, size_t width, int64_t value)
{
    store_little(key->data + key->size, width, (uint64_t)value);
    key->size += width;
}

static void put_place(BedrockKeyBytes *key, BedrockChunk chunk)
{
    put_number(key, 4, chunk.x);
    put_number(key, 4, chunk.z);
    if (chunk.dimension != 0)
        put_number(key, 4, chunk.dimension);
}

BedrockKeyBytes bedrock_chunk_key(BedrockChunk chunk, uint8_t tag, int8_t height)
{
    BedrockKeyBytes key = {0};
    put_place(&key, chunk);
    put_number(&key, 1, tag);
    if (tag == BEDROCK_TAG_SUB_CHUNK)
        put_number(&key, 1, height);
    return key;
}

BedrockKeyBytes bedrock_digest_key(BedrockChunk chunk)
{
    BedrockKeyBytes key = {DIGEST_PREFIX, sizeof DIGEST_PREFIX - 1};
    put_place(&key, chunk);
    return key;
}

BedrockKeyBytes bedrock_actor_key(const uint8_t id[BEDROCK_ACTOR_ID_SIZE])
{
    BedrockKeyBytes key = {ACTOR_PREFIX, sizeof ACTOR_PREFIX - 1};
    memcpy(key.data + key.size, id, BEDROCK_ACTOR_ID_SIZE);
    key.size += BEDROCK_ACTOR_ID_SIZE;
    return key;
}
