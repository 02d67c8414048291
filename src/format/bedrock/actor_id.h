/* An actor's id: the last eight bytes of its key, read as a big-endian number. */
#ifndef NBEDIT_FORMAT_BEDROCK_ACTOR_ID_H
#define NBEDIT_FORMAT_BEDROCK_ACTOR_ID_H

#include "format/leveldb/leveldb_key.h"

static inline uint64_t actor_id_of_key(Bytes key)
{
    return load_big(key.data + key.size - BEDROCK_ACTOR_ID_SIZE, BEDROCK_ACTOR_ID_SIZE);
}

static inline BedrockKeyBytes actor_key_of_id(uint64_t id)
{
    uint8_t bytes[BEDROCK_ACTOR_ID_SIZE];
    store_big(bytes, sizeof bytes, id);
    return bedrock_actor_key(bytes);
}

/* From a UniqueID to the id that goes with it, and also back: the high half changes its sign. */
static inline uint64_t actor_id_convert(uint64_t id)
{
    return (0 - (id >> 32)) << 32 | (id & UINT32_MAX);
}

/* A digest's value is a run of ids. */
static inline size_t digest_count(Bytes digest)
{
    return digest.size / BEDROCK_ACTOR_ID_SIZE;
}

static inline uint64_t digest_id(Bytes digest, size_t slot)
{
    return load_big(digest.data + slot * BEDROCK_ACTOR_ID_SIZE, BEDROCK_ACTOR_ID_SIZE);
}

static inline bool digest_has(Bytes digest, uint64_t id)
{
    for (size_t slot = 0; slot < digest_count(digest); slot++)
        if (digest_id(digest, slot) == id)
            return true;
    return false;
}

#endif
