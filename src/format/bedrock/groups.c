#include "format/bedrock/groups.h"

#include "base/number.h"

#include <inttypes.h>

#define LOCAL_NAME "local"
#define HEX_PREFIX "0x"

const GroupInfo group_table[GROUP_COUNT] = {
    [GROUP_PLAYERS] = {"players", "player_server_"},
    [GROUP_OVERWORLD] = {"overworld"},
    [GROUP_NETHER] = {"nether"},
    [GROUP_END] = {"end"},
    [GROUP_MAPS] = {"maps", "map_"},
    [GROUP_VILLAGES] = {"villages", "VILLAGE_"},
    [GROUP_STRUCTURES] = {"structures", "structuretemplate_"},
    [GROUP_ORPHANS] = {"orphans"},
    [GROUP_OTHER] = {"other"},
};

Group group_of_dimension(int32_t dimension)
{
    const bool is_known = dimension >= 0 && dimension <= GROUP_END - GROUP_OVERWORLD;
    return is_known ? (Group)(GROUP_OVERWORLD + dimension) : GROUP_OTHER;
}

Group group_of_key(Bytes key)
{
    const BedrockKey parsed = bedrock_key_classify(key);
    switch (parsed.kind) {
    case BEDROCK_KEY_CHUNK:
    case BEDROCK_KEY_DIGEST:
        return group_of_dimension(parsed.chunk.dimension);
    case BEDROCK_KEY_ACTOR:
        return GROUP_ORPHANS;
    case BEDROCK_KEY_LOCAL_PLAYER:
        return GROUP_PLAYERS;
    case BEDROCK_KEY_SERVER_PLAYER:
        return bytes_are(parsed.name, LOCAL_NAME) ? GROUP_OTHER : GROUP_PLAYERS;
    case BEDROCK_KEY_MAP:
        return GROUP_MAPS;
    case BEDROCK_KEY_VILLAGE:
        return GROUP_VILLAGES;
    case BEDROCK_KEY_STRUCTURE:
        return GROUP_STRUCTURES;
    default:
        return GROUP_OTHER;
    }
}

static bool needs_hex(Bytes key)
{
    for (size_t i = 0; i < key.size; i++)
        if (key.data[i] < ' ' || key.data[i] > '~')
            return true;
    return key.size == 0 || bytes_start_with(key, HEX_PREFIX);
}

void part_name_of_key(Group group, Bytes key, Buffer *name)
{
    buffer_clear(name);
    if (group_is_dimension(group)) {
        const BedrockChunk chunk = bedrock_key_classify(key).chunk;
        buffer_printf(name, "%" PRId32 ",%" PRId32, chunk.x, chunk.z);
    } else if (bytes_are(key, LOCAL_PLAYER_KEY)) {
        buffer_puts(name, LOCAL_NAME);
    } else if (group_table[group].prefix) {
        buffer_put_bytes(name, bytes_from(key, strlen(group_table[group].prefix)));
    } else if (group == GROUP_OTHER && needs_hex(key)) {
        buffer_puts(name, HEX_PREFIX);
        buffer_put_hex(name, key);
    } else if (group == GROUP_OTHER) {
        buffer_put_bytes(name, key);
    }
}

static void put_chunk_key(Buffer *key, Group group, Bytes name)
{
    int64_t x = 0;
    int64_t z = 0;
    if (!number_parse_integer(bytes_split(&name, ','), &x) || !number_parse_integer(name, &z))
        return;
    const BedrockKeyBytes digest = bedrock_digest_key(
        (BedrockChunk){(int32_t)x, (int32_t)z, (int32_t)group - GROUP_OVERWORLD});
    buffer_put_bytes(key, bedrock_key_bytes(&digest));
}

/* For a name that is not well formed it makes some key whose name is another. */
static void guess_key(Group group, Bytes name, Buffer *key)
{
    if (group_is_dimension(group)) {
        put_chunk_key(key, group, name);
    } else if (group == GROUP_PLAYERS && bytes_are(name, LOCAL_NAME)) {
        buffer_puts(key, LOCAL_PLAYER_KEY);
    } else if (group_table[group].prefix) {
        buffer_puts(key, group_table[group].prefix);
        buffer_put_bytes(key, name);
    } else if (bytes_start_with(name, HEX_PREFIX)) {
        for (size_t i = strlen(HEX_PREFIX); i + 1 < name.size; i += 2)
            buffer_put(key, (hex_value(name.data[i]) * 16 + hex_value(name.data[i + 1])) & 0xff);
    } else {
        buffer_put_bytes(key, name);
    }
}

static const char *naming_rule(Group group)
{
    if (group_is_dimension(group))
        return "a chunk is named X,Z";
    if (group == GROUP_MAPS)
        return "a map is named by its id, a whole number";
    if (group == GROUP_OTHER)
        return "that is not how a key is spelt here, or the key belongs in another group";
    return "the name cannot be empty";
}

bool part_key_of_name(Group group, Bytes name, Buffer *key, Error *error)
{
    Buffer again = {0};

    buffer_clear(key);
    guess_key(group, name, key);
    if (!buffer_ok(key, error))
        return false;
    const Group found = group_of_key(buffer_bytes(key));
    /* The entities of an unknown dimension are among the other keys. */
    const bool belongs = found == group || (found == GROUP_ORPHANS && group == GROUP_OTHER);
    if (belongs)
        part_name_of_key(group, buffer_bytes(key), &again);
    const bool ok =
        buffer_ok(&again, error) && ((belongs && bytes_equal(buffer_bytes(&again), name)) ||
                                     FAIL(error, "%s", naming_rule(group)));
    buffer_free(&again);
    return ok;
}
