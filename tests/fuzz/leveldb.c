#include "leveldb.h"

#include "../leveldb/builder.h"
#include "../leveldb/fake_folder.h"
#include "format/leveldb/leveldb_crc.h"
#include "format/leveldb/leveldb_cursor.h"
#include "format/leveldb/leveldb_key.h"
#include "format/leveldb/leveldb_log.h"
#include "format/leveldb/leveldb_record.h"

#include <stdio.h>
#include <stdlib.h>

enum { SIZE_LIMIT = 1 << 20, MOST_LOOKUPS = 50 };

static const char *file_of(const char *target)
{
    if (strcmp(target, "manifest") == 0)
        return "MANIFEST-000001";
    if (strcmp(target, "log") == 0)
        return "000005.log";
    return strcmp(target, "table") == 0 ? "000004.ldb" : NULL;
}

bool fuzz_is_leveldb(const char *target)
{
    return file_of(target) != NULL;
}

static void require(bool holds, const char *what)
{
    if (holds)
        return;
    fprintf(stderr, "%s\n", what);
    abort();
}

/* If there is a `replacement`, it takes the table's place, and the manifest gives its size. */
static void add_table(FakeFolder *folder, int number, const Bytes *replacement)
{
    static const char *const keys[] = {"", "a", "ab", "abc", "digp12345678", "map_-1", "\xff\xff"};
    TableBuilder table = {LEVELDB_PLAIN, 40};
    Buffer edit = {0};
    char name[32];

    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        static const LevelDbCompression methods[] = {LEVELDB_DEFLATE, LEVELDB_ZLIB, LEVELDB_PLAIN};
        table.compression = number == 4 ? methods[i / 3] : LEVELDB_PLAIN;
        table_builder_add(&table,
                          (LevelDbEntry){bytes_of(keys[i]), bytes_of("valuevalue"),
                                         leveldb_stamp((uint64_t)number * 10 + i,
                                                       i == 2 ? LEVELDB_DELETE : LEVELDB_PUT)});
    }
    table_builder_finish(&table, 4 - number, (uint64_t)number, &edit);
    if (replacement) {
        buffer_clear(&edit);
        buffer_append(&edit, (uint8_t[]){MANIFEST_TABLE_ADDED, 0, (uint8_t)number}, 3);
        buffer_put_varint(&edit, replacement->size);
        leveldb_put_string(&edit, buffer_bytes(&table.first_key));
        leveldb_put_string(&edit, buffer_bytes(&table.data.last_key));
    }
    snprintf(name, sizeof name, "%06d.ldb", number);
    buffer_put_bytes(fake_folder_file(folder, name), buffer_bytes(&table.file));
    fake_folder_commit(folder, &edit);
    table_builder_free(&table);
}

static void make_sample(FakeFolder *folder, const Bytes *table)
{
    const LevelDbChange changes[] = {{LEVELDB_PUT, bytes_of("ab"), bytes_of("new")},
                                     {LEVELDB_DELETE, bytes_of("abc")}};
    Buffer edit = {0};
    Error error;

    for (int number = 2; number <= 4; number++)
        add_table(folder, number, number == 4 ? table : NULL);
    buffer_append(&edit, (uint8_t[]){MANIFEST_TABLE_REMOVED, 2, 2}, 3);
    put_manifest_counters(&edit, 5, 6, 99);
    fake_folder_commit(folder, &edit);
    require(leveldb_log_encode(fake_folder_file(folder, "000005.log"), 100, changes,
                               COUNT_OF(changes), &error),
            "bad sample");
}

Buffer fuzz_leveldb_seed(const char *target)
{
    FakeFolder folder = {0};
    Buffer seed = {0};
    make_sample(&folder, NULL);
    buffer_put_bytes(&seed, buffer_bytes(fake_folder_file(&folder, file_of(target))));
    fake_folder_free(&folder);
    return seed;
}

static void mend_fragments(Buffer *file)
{
    for (size_t at = 0; file->size - at >= LEVELDB_FRAGMENT_HEADER_SIZE;) {
        uint8_t *header = file->data + at;
        const size_t length = (size_t)load_little(header + 4, 2);
        at += LEVELDB_FRAGMENT_HEADER_SIZE + length;
        if (at > file->size)
            break;
        store_little(header, 4, leveldb_crc((Bytes){header + 6, length + 1}));
    }
}

/* Only the reader knows where the blocks are, so each is mended as it is asked for. */
static bool read_mended(void *folder, const char *name, uint64_t offset, size_t size, Buffer *out,
                        Error *error)
{
    if (!fake_folder_source(folder).read_range(folder, name, offset, size, out, error))
        return false;
    const bool is_footer = offset + size == fake_folder_file(folder, name)->size;
    if (!is_footer && out->size >= LEVELDB_TRAILER_SIZE)
        store_little(out->data + out->size - 4, 4, leveldb_crc((Bytes){out->data, out->size - 4}));
    return true;
}

static void check_lookup(LevelDbCursor *cursor, const LevelDbItem *scanned)
{
    LevelDbItem found;
    Error error;
    require(leveldb_get(cursor, scanned->key, &found, &error) == LEVELDB_PAIR &&
                bytes_equal(found.value, scanned->value),
            "a lookup disagrees with the scan");
}

static bool scan(LevelDb *db)
{
    LevelDbCursor *cursor = NULL;
    LevelDbCursor *other = NULL;
    Buffer previous = {0};
    Buffer cuts = {0};
    LevelDbItem item;
    size_t count = 0;
    bool is_sound = !leveldb_log_damage(db);
    Error error;

    require(leveldb_cursor_new(db, &cursor, &error) && leveldb_cursor_new(db, &other, &error) &&
                leveldb_split(db, 3, &cuts, &error),
            "out of memory");
    for (LevelDbStep step; (step = leveldb_next(cursor, &item, &error)) != LEVELDB_END;) {
        require(step != LEVELDB_FAILED, "out of memory");
        is_sound &= step == LEVELDB_PAIR;
        if (step != LEVELDB_PAIR)
            continue;
        require(count == 0 || bytes_compare(buffer_bytes(&previous), item.key) < 0, "out of order");
        buffer_clear(&previous);
        buffer_put_bytes(&previous, item.key);
        bedrock_key_classify(item.key);
        if (count++ < MOST_LOOKUPS)
            check_lookup(other, &item);
    }
    buffer_free(&previous);
    buffer_free(&cuts);
    leveldb_cursor_free(cursor);
    leveldb_cursor_free(other);
    return is_sound;
}

bool fuzz_leveldb(const char *target, Bytes input)
{
    const bool is_table = strcmp(target, "table") == 0;
    FakeFolder folder = {0};
    LevelDbSource source = fake_folder_source(&folder);
    LevelDb *db = NULL;
    Error error;

    make_sample(&folder, is_table ? &input : NULL);
    Buffer *file = fake_folder_file(&folder, file_of(target));
    buffer_clear(file);
    buffer_put_bytes(file, input);
    if (is_table)
        source.read_range = read_mended;
    else
        mend_fragments(file);
    const bool ok = leveldb_open(&source, SIZE_LIMIT, &db, &error) && scan(db);
    leveldb_close(db);
    fake_folder_free(&folder);
    return ok;
}
