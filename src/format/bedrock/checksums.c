#include "format/bedrock/checksums.h"

#include "format/bedrock/part_write.h"

/* A count, then for each entry the record's tag, its height and the hash. */
enum { COUNT_SIZE = 4, TAG_SIZE = 2, HASH_AT = 3, HASH_SIZE = 8, ENTRY_SIZE = HASH_AT + HASH_SIZE };

#define PRIME_1 UINT64_C(0x9e3779b185ebca87)
#define PRIME_2 UINT64_C(0xc2b2ae3d27d4eb4f)
#define PRIME_3 UINT64_C(0x165667b19e3779f9)
#define PRIME_4 UINT64_C(0x85ebca77c2b2ae63)
#define PRIME_5 UINT64_C(0x27d4eb2f165667c5)

static uint64_t rotate(uint64_t value, unsigned bits)
{
    return value << bits | value >> (64 - bits);
}

static uint64_t mix(uint64_t lane, uint64_t input)
{
    return rotate(lane + input * PRIME_2, 31) * PRIME_1;
}

static uint64_t hash_stripes(Bytes *rest)
{
    uint64_t lanes[] = {PRIME_1 + PRIME_2, PRIME_2, 0, 0 - PRIME_1};

    for (; rest->size >= sizeof lanes; *rest = bytes_from(*rest, sizeof lanes))
        for (size_t i = 0; i < COUNT_OF(lanes); i++)
            lanes[i] = mix(lanes[i], load_little(rest->data + 8 * i, 8));
    uint64_t hash =
        rotate(lanes[0], 1) + rotate(lanes[1], 7) + rotate(lanes[2], 12) + rotate(lanes[3], 18);
    for (size_t i = 0; i < COUNT_OF(lanes); i++)
        hash = (hash ^ mix(0, lanes[i])) * PRIME_1 + PRIME_4;
    return hash;
}

/* libxxhash is optional, and a save must not depend on how nbedit was built. */
uint64_t xxh64(Bytes bytes)
{
    Bytes rest = bytes;
    uint64_t hash = (bytes.size >= 32 ? hash_stripes(&rest) : PRIME_5) + bytes.size;

    for (; rest.size >= 8; rest = bytes_from(rest, 8))
        hash = rotate(hash ^ mix(0, load_little(rest.data, 8)), 27) * PRIME_1 + PRIME_4;
    for (; rest.size >= 4; rest = bytes_from(rest, 4))
        hash = rotate(hash ^ load_little(rest.data, 4) * PRIME_1, 23) * PRIME_2 + PRIME_3;
    for (size_t i = 0; i < rest.size; i++)
        hash = rotate(hash ^ rest.data[i] * PRIME_5, 11) * PRIME_1;
    hash = (hash ^ hash >> 33) * PRIME_2;
    hash = (hash ^ hash >> 29) * PRIME_3;
    return hash ^ hash >> 32;
}

typedef struct {
    Database *database;
    BedrockChunk position;
    Bytes base_entries; /* the record as the base has it */
    KeyChanges records; /* as they will be written; sorted */
    Buffer entries;
} Update;

/*
 * An entry that is no longer the base's was updated by an earlier save, and must follow its record
 * even back to the base's value.
 */
static bool put_entry(Update *update, Bytes entry, Error *error)
{
    const BedrockKeyBytes built = bedrock_chunk_key(update->position, entry.data[0],
                                                    (int8_t)sign_extend(entry.data[TAG_SIZE], 1));
    const Bytes key = bedrock_key_bytes(&built);
    const KeyChange *record = key_changes_find(&update->records, key);
    const KeyValue now = record ? record->after : (KeyValue){0};
    KeyValue old;

    if (!database_get(update->database, key, &update->records.arena, &old, error))
        return false;
    const bool is_as_in_base =
        key_value_equal(old, now) && bytes_find(update->base_entries, entry) != SIZE_MAX;
    if (is_as_in_base || entry.data[1] != 0) {
        buffer_put_bytes(&update->entries, entry);
    } else if (now.exists) {
        buffer_append(&update->entries, entry.data, HASH_AT);
        buffer_put_little(&update->entries, HASH_SIZE, xxh64(now.bytes));
    }
    return true;
}

static bool rebuild(Update *update, Bytes value, Error *error)
{
    const BedrockKeyBytes key = bedrock_chunk_key(update->position, BEDROCK_TAG_CHECKSUMS, 0);
    KeyValue base;

    if (!database_get(update->database, bedrock_key_bytes(&key), &update->records.arena, &base,
                      error))
        return false;
    update->base_entries = base.bytes;
    key_changes_sort(&update->records);
    buffer_put_little(&update->entries, COUNT_SIZE, 0);
    for (size_t at = COUNT_SIZE; at < value.size; at += ENTRY_SIZE)
        if (!put_entry(update, bytes_slice(value, at, at + ENTRY_SIZE), error))
            return false;
    if (!buffer_ok(&update->entries, error))
        return false;
    store_little(update->entries.data, COUNT_SIZE, update->entries.size / ENTRY_SIZE);
    return true;
}

static bool is_well_formed(const Tag *tag)
{
    return tag && tag->type == TAG_BYTE_ARRAY && tag->count >= COUNT_SIZE &&
           tag->count == COUNT_SIZE + load_little(tag->data, COUNT_SIZE) * ENTRY_SIZE;
}

bool checksums_update(Edit *edit, Group group, const Place *chunk, Error *error)
{
    const Tag *tag = tag_child(chunk->tag, bytes_of(bedrock_tag_name(BEDROCK_TAG_CHECKSUMS)));
    if (!is_well_formed(tag))
        return true;

    const Place place = place_of_child(chunk, tag);
    Update update = {.database = database_of(edit->document)};
    Buffer key = {0};
    Tag value;
    bool ok = part_key(update.database, group, chunk->tag, &key, error) &&
              part_write_keys(update.database, (Seal){group, true, buffer_bytes(&key)}, chunk->tag,
                              &update.records, error);

    update.position = bedrock_key_classify(buffer_bytes(&key)).chunk;
    ok = ok && rebuild(&update, tag_bytes(tag), error);
    if (ok && !bytes_equal(buffer_bytes(&update.entries), tag_bytes(tag)))
        ok = tag_make_bytes(&edit->document->arena, TAG_BYTE_ARRAY, buffer_bytes(&update.entries),
                            &value, error) &&
             edit_replace(edit, &place, value, error);
    key_changes_free(&update.records);
    buffer_free(&update.entries);
    buffer_free(&key);
    return ok;
}
