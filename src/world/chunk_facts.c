#include "world/chunk_facts.h"

#include "game/block_state.h"

static void copy_status(const Tag *status, ChunkFacts *facts)
{
    Bytes name = status && status->type == TAG_STRING ? tag_bytes(status) : (Bytes){0};

    name = block_short_name(name);
    for (size_t i = 0; i < MIN(name.size, sizeof facts->status - 1); i++)
        facts->status[i] = (char)(name.data[i] > ' ' && name.data[i] < 0x7f ? name.data[i] : '?');
}

ChunkFacts chunk_facts_of(const Tag *chunk)
{
    const Tag *level = tag_lookup(chunk, "Level");
    const Tag *own = level ? level : chunk;
    const Tag *inhabited = tag_lookup(own, "InhabitedTime");
    const Tag *listed = tag_lookup(own, "Entities");
    const Tag *entities = listed ? listed : tag_lookup(own, "entities");
    ChunkFacts facts = {
        .inhabited = inhabited && tag_kind(inhabited) == KIND_INTEGER ? inhabited->integer : -1,
        .entities = entities && entities->type == TAG_LIST ? (int64_t)entities->count : -1};

    copy_status(tag_lookup(own, "Status"), &facts);
    return facts;
}
