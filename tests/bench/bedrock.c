/*
 * bedrock FOLDER [KEYS [ORPHANS]]: makes a Bedrock world of about that many keys, by default 4
 * million, and that many more entities which no chunk lists.
 */
#include "../leveldb/builder.h"

#include "format/leveldb/leveldb_key.h"
#include "format/leveldb/leveldb_record.h"
#include "model/type.h"
#include "store/io.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

enum {
    SUB_CHUNKS = 4,
    KEYS_PER_CHUNK = SUB_CHUNKS + 6,
    BLOCK_SIZE = 160 << 10,
    TABLE_SIZE = 2 << 20,
    LEVEL = 3,
    TAG_FINALIZED = 54,
    SIDE = 640, /* chunks in a row */
};

typedef enum { RECORD_CHUNK, RECORD_DIGEST, RECORD_ACTOR, RECORD_PLAYER } RecordKind;

/* Keys must be written in order, so all are planned first, and the values made afterwards. */
typedef struct {
    BedrockKeyBytes key;
    uint32_t chunk;
    uint8_t kind;
    uint8_t tag;
    int8_t height;
} Record;

static void write_file(const char *folder, const char *name, Buffer *bytes)
{
    FilePath path;
    Error error;
    FILE *file =
        file_path_format(&path, &error, "%s/%s", folder, name) ? fopen(path.text, "wb") : NULL;
    if (bytes->failed || !file || fwrite(bytes->data, 1, bytes->size, file) != bytes->size ||
        fclose(file) != 0) {
        perror(name);
        exit(EXIT_FAILURE);
    }
    buffer_free(bytes);
}

static void put_text(Buffer *out, const char *text)
{
    buffer_put_little(out, 2, strlen(text));
    buffer_puts(out, text);
}

static void put_head(Buffer *out, TagType type, const char *name)
{
    buffer_put(out, (int)type);
    put_text(out, name);
}

static void put_string(Buffer *out, const char *name, const char *text)
{
    put_head(out, TAG_STRING, name);
    put_text(out, text);
}

static void put_int(Buffer *out, const char *name, int32_t value)
{
    put_head(out, TAG_INT, name);
    buffer_put_little(out, 4, (uint32_t)value);
}

static BedrockChunk chunk_at(uint32_t number)
{
    return (BedrockChunk){(int32_t)(number % SIDE) - SIDE / 2, (int32_t)(number / SIDE) - SIDE / 2};
}

/* The high half is minus that of the entity's UniqueID. */
static void make_actor_id(uint8_t id[BEDROCK_ACTOR_ID_SIZE], uint32_t chunk)
{
    store_big(id, BEDROCK_ACTOR_ID_SIZE, UINT64_C(1) << 32 | (chunk + 1));
}

static void put_actor(Buffer *out, const char *identifier, BedrockChunk chunk, uint32_t serial)
{
    const float position[] = {(float)chunk.x * 16 + 8, 64, (float)chunk.z * 16 + 8};
    put_head(out, TAG_COMPOUND, "");
    put_string(out, "identifier", identifier);
    put_head(out, TAG_LONG, "UniqueID");
    buffer_put_little(out, 8, (uint64_t)UINT32_MAX << 32 | serial);
    put_head(out, TAG_LIST, "Pos");
    buffer_put(out, TAG_FLOAT);
    buffer_put_little(out, 4, COUNT_OF(position));
    for (size_t i = 0; i < COUNT_OF(position); i++) {
        uint32_t bits = 0;
        memcpy(&bits, &position[i], sizeof bits);
        buffer_put_little(out, 4, bits);
    }
    buffer_put(out, TAG_END);
}

/* Version 9, with one layer of 2 bits a block. */
static void put_sub_chunk(Buffer *out, const Record *record)
{
    static const char *const blocks[] = {"minecraft:stone", "minecraft:dirt", "minecraft:iron_ore"};
    enum { WORDS_SIZE = 1024 };
    const uint8_t head[] = {9, 1, (uint8_t)record->height, 2 * 2};
    const size_t ore_at =
        (size_t)(bytes_hash(bedrock_key_bytes(&record->key), BYTES_HASH_SEED) % WORDS_SIZE);

    buffer_append(out, head, sizeof head);
    buffer_repeat(out, 0, ore_at);
    buffer_put(out, 0x26);
    buffer_repeat(out, 0, WORDS_SIZE - 1 - ore_at);
    buffer_put_little(out, 4, COUNT_OF(blocks));
    for (size_t i = 0; i < COUNT_OF(blocks); i++) {
        put_head(out, TAG_COMPOUND, "");
        put_string(out, "name", blocks[i]);
        put_head(out, TAG_COMPOUND, "states");
        buffer_put(out, TAG_END);
        put_int(out, "version", 18100737);
        buffer_put(out, TAG_END);
    }
}

static void put_chunk_value(Buffer *out, const Record *record)
{
    const BedrockChunk chunk = chunk_at(record->chunk);
    switch (record->tag) {
    case BEDROCK_TAG_SUB_CHUNK:
        put_sub_chunk(out, record);
        break;
    case BEDROCK_TAG_DATA_3D:
        for (int column = 0; column < 256; column++)
            buffer_put_little(out, 2, 128);
        buffer_put(out, 1);
        buffer_put_little(out, 4, 1);
        buffer_repeat(out, 0xff, 23);
        break;
    case BEDROCK_TAG_BLOCK_ENTITIES:
        put_head(out, TAG_COMPOUND, "");
        put_string(out, "id", "Chest");
        put_int(out, "x", chunk.x * 16);
        put_int(out, "y", 60);
        put_int(out, "z", chunk.z * 16);
        buffer_put(out, TAG_END);
        break;
    case BEDROCK_TAG_VERSION:
        buffer_put(out, 40);
        break;
    default:
        buffer_put_little(out, 4, 2);
    }
}

static void put_value(Buffer *out, const Record *record)
{
    uint8_t id[BEDROCK_ACTOR_ID_SIZE];
    make_actor_id(id, record->chunk);
    if (record->kind == RECORD_CHUNK)
        put_chunk_value(out, record);
    else if (record->kind == RECORD_DIGEST)
        buffer_append(out, id, sizeof id);
    else if (record->kind == RECORD_ACTOR)
        put_actor(out, "minecraft:cow", chunk_at(record->chunk), record->chunk + 1);
    else
        put_actor(out, "minecraft:player", (BedrockChunk){0}, 0);
}

static void plan(Buffer *records, Record record)
{
    BUFFER_PUSH(records, record);
}

static void plan_actor(Buffer *records, uint32_t number)
{
    uint8_t id[BEDROCK_ACTOR_ID_SIZE];
    make_actor_id(id, number);
    plan(records, (Record){bedrock_actor_key(id), number, RECORD_ACTOR});
}

static void plan_chunk(Buffer *records, uint32_t number)
{
    static const uint8_t tags[] = {BEDROCK_TAG_DATA_3D, BEDROCK_TAG_VERSION,
                                   BEDROCK_TAG_BLOCK_ENTITIES, TAG_FINALIZED};
    const BedrockChunk chunk = chunk_at(number);

    for (size_t i = 0; i < COUNT_OF(tags); i++)
        plan(records,
             (Record){bedrock_chunk_key(chunk, tags[i], 0), number, RECORD_CHUNK, tags[i]});
    for (int i = 0; i < SUB_CHUNKS; i++)
        plan(records, (Record){bedrock_chunk_key(chunk, BEDROCK_TAG_SUB_CHUNK, (int8_t)i), number,
                               RECORD_CHUNK, BEDROCK_TAG_SUB_CHUNK, (int8_t)i});
    plan(records, (Record){bedrock_digest_key(chunk), number, RECORD_DIGEST});
    plan_actor(records, number);
}

static int compare_records(const void *a, const void *b)
{
    return bytes_compare(bedrock_key_bytes(&((const Record *)a)->key),
                         bedrock_key_bytes(&((const Record *)b)->key));
}

static void write_database(const char *folder, const Record *records, size_t count)
{
    TableBuilder table = {LEVELDB_DEFLATE, BLOCK_SIZE};
    Buffer edit = {0};
    Buffer bytes = {0};
    uint64_t number = 2;

    for (size_t i = 0; i < count; i++) {
        buffer_clear(&bytes);
        put_value(&bytes, &records[i]);
        table_builder_add(&table,
                          (LevelDbEntry){bedrock_key_bytes(&records[i].key), buffer_bytes(&bytes),
                                         leveldb_stamp(i + 1, LEVELDB_PUT)});
        if (table.file.size < TABLE_SIZE && i + 1 < count)
            continue;
        char name[32];
        snprintf(name, sizeof name, "db/%06" PRIu64 ".ldb", number);
        table_builder_finish(&table, LEVEL, number++, &edit);
        write_file(folder, name, &table.file);
        table_builder_free(&table);
    }
    put_manifest_counters(&edit, number, number + 1, count);
    buffer_clear(&bytes);
    leveldb_record_put(&bytes, buffer_bytes(&edit));
    write_file(folder, "db/MANIFEST-000001", &bytes);
    buffer_puts(&bytes, "MANIFEST-000001\n");
    write_file(folder, "db/CURRENT", &bytes);
    buffer_free(&edit);
}

static void write_level(const char *folder)
{
    enum { STORAGE_VERSION = 10 };
    Buffer root = {0};
    Buffer file = {0};

    put_head(&root, TAG_COMPOUND, "");
    put_string(&root, "LevelName", "Benchmark");
    put_int(&root, "StorageVersion", STORAGE_VERSION);
    buffer_put(&root, TAG_END);
    buffer_put_little(&file, 4, STORAGE_VERSION);
    buffer_put_little(&file, 4, root.size);
    buffer_put_bytes(&file, buffer_bytes(&root));
    write_file(folder, "level.dat", &file);
    buffer_puts(&file, "Benchmark");
    write_file(folder, "levelname.txt", &file);
    buffer_free(&root);
}

int main(int count, char **arguments)
{
    const unsigned long keys = count > 2 ? strtoul(arguments[2], NULL, 10) : 4000000;
    const unsigned long orphans = count > 3 ? strtoul(arguments[3], NULL, 10) : 0;
    Buffer records = {0};
    FilePath db;
    Error error;

    if (count < 2 || !file_path_format(&db, &error, "%s/db", arguments[1]) ||
        mkdir(arguments[1], 0777) != 0 || mkdir(db.text, 0777) != 0) {
        fputs("usage: bedrock NEW-FOLDER [KEYS [ORPHANS]]\n", stderr);
        return EXIT_FAILURE;
    }
    plan(&records, (Record){{"~local_player", strlen("~local_player")}, .kind = RECORD_PLAYER});
    for (uint32_t chunk = 0; chunk < keys / KEYS_PER_CHUNK; chunk++)
        plan_chunk(&records, chunk);
    for (uint32_t i = 0; i < orphans; i++)
        plan_actor(&records, (uint32_t)(keys / KEYS_PER_CHUNK) + i);
    if (!buffer_ok(&records, &error)) {
        fprintf(stderr, "%s\n", error.message);
        return EXIT_FAILURE;
    }
    qsort(records.data, BUFFER_COUNT(&records, Record), sizeof(Record), compare_records);
    write_database(arguments[1], BUFFER_ITEMS(&records, Record), BUFFER_COUNT(&records, Record));
    write_level(arguments[1]);
    buffer_free(&records);
    return EXIT_SUCCESS;
}
