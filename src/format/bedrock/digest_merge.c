#include "format/bedrock/digest_merge.h"

#include "format/bedrock/actor_id.h"

bool digest_merge(KeyChange *change, KeyValue expected, Arena *arena, Error *error)
{
    const Bytes now = change->before.bytes;
    const Bytes wanted = change->after.bytes;
    Buffer ids = {0};

    if (bedrock_key_classify(change->key).kind != BEDROCK_KEY_DIGEST || !expected.exists ||
        key_value_equal(expected, change->before))
        return true;
    for (size_t slot = 0; slot < digest_count(wanted); slot++) {
        const uint64_t id = digest_id(wanted, slot);
        if (digest_has(now, id) || !digest_has(expected.bytes, id))
            buffer_put_big(&ids, BEDROCK_ACTOR_ID_SIZE, id);
    }
    for (size_t slot = 0; slot < digest_count(now); slot++) {
        const uint64_t id = digest_id(now, slot);
        if (!digest_has(expected.bytes, id) && !digest_has(wanted, id))
            buffer_put_big(&ids, BEDROCK_ACTOR_ID_SIZE, id);
    }
    change->after = (KeyValue){buffer_bytes(&ids), change->after.exists || ids.size > 0};
    const bool ok = buffer_ok(&ids, error) && keep_bytes(arena, &change->after.bytes, error);
    buffer_free(&ids);
    return ok;
}
