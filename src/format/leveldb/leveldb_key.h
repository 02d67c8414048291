/* What the keys of a Bedrock world's database mean. */
#ifndef NBEDIT_FORMAT_LEVELDB_LEVELDB_KEY_H
#define NBEDIT_FORMAT_LEVELDB_LEVELDB_KEY_H

#include "base/bytes.h"

enum { BEDROCK_ACTOR_ID_SIZE = 8, BEDROCK_LONGEST_BUILT_KEY = 19 };

/* The tags that code needs; bedrock_tag_name() knows them all. */
enum {
    BEDROCK_TAG_DATA_3D = 43,
    BEDROCK_TAG_VERSION = 44,
    BEDROCK_TAG_SUB_CHUNK = 47,
    BEDROCK_TAG_BLOCK_ENTITIES = 49,
    BEDROCK_TAG_ENTITIES = 50,
    BEDROCK_TAG_PENDING_TICKS = 51,
    BEDROCK_TAG_RANDOM_TICKS = 58,
    BEDROCK_TAG_CHECKSUMS = 59,
};

typedef enum {
    BEDROCK_KEY_OTHER,
    BEDROCK_KEY_CHUNK,
    BEDROCK_KEY_DIGEST, /* digp: the ids of a chunk's entities */
    BEDROCK_KEY_ACTOR,
    BEDROCK_KEY_LOCAL_PLAYER,
    BEDROCK_KEY_SERVER_PLAYER,
    BEDROCK_KEY_PLAYER_LINK, /* in old worlds, the player itself */
    BEDROCK_KEY_MAP,
    BEDROCK_KEY_VILLAGE,
    BEDROCK_KEY_STRUCTURE,
} BedrockKeyKind;

typedef struct {
    int32_t x;
    int32_t z;
    int32_t dimension; /* 0 Overworld, 1 Nether, 2 End */
} BedrockChunk;

typedef struct {
    BedrockKeyKind kind;
    BedrockChunk chunk; /* of a chunk key or a digest */
    uint8_t tag;        /* of a chunk key */
    int8_t height;      /* of a sub-chunk */
    Bytes name;         /* borrowed: what follows the prefix, such as an id; else the whole key */
} BedrockKey;

/* A chunk key or a digest is reported only if building it again gives the same bytes. */
BedrockKey bedrock_key_classify(Bytes key);

/* Held by value, so that it needs no owner. */
typedef struct {
    uint8_t data[BEDROCK_LONGEST_BUILT_KEY];
    size_t size;
} BedrockKeyBytes;

static inline Bytes bedrock_key_bytes(const BedrockKeyBytes *key)
{
    return (Bytes){key->data, key->size};
}

/* `height` counts only for a sub-chunk. */
BedrockKeyBytes bedrock_chunk_key(BedrockChunk chunk, uint8_t tag, int8_t height);
BedrockKeyBytes bedrock_digest_key(BedrockChunk chunk);
BedrockKeyBytes bedrock_actor_key(const uint8_t id[BEDROCK_ACTOR_ID_SIZE]);

/* In lower snake case, or NULL for a tag that is not known. */
const char *bedrock_tag_name(uint8_t tag);
bool bedrock_tag_by_name(Bytes name, uint8_t *tag);

#endif
