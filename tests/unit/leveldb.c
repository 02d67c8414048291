/* Reading LevelDB databases, encoding a log, and Bedrock's keys. */
#include "support.h"

#include "../fuzz/leveldb.h"
#include "../leveldb/builder.h"
#include "../leveldb/fake_folder.h"
#include "base/memory.h"
#include "format/leveldb/leveldb_crc.h"
#include "format/leveldb/leveldb_cursor.h"
#include "format/leveldb/leveldb_key.h"
#include "format/leveldb/leveldb_log.h"
#include "format/leveldb/leveldb_record.h"

#include <stdio.h>

#define LITERAL(text) ((Bytes){(const uint8_t *)(text), sizeof(text) - 1})
#define ASSERT_HAS(text, part) ck_assert_msg(strstr(text, part), "%s", text)

enum { SIZE_LIMIT = 4 << 20, LOG_NUMBER = 50, BLOCK_FOR_EACH = 1 };

static FakeFolder folder;
static LevelDb *db;
static LevelDbCursor *cursor;
static LevelDbItem item;
static Buffer text;
static Error error;

static void set_up(void)
{
    Buffer edit = {0};
    put_manifest_counters(&edit, LOG_NUMBER, LOG_NUMBER + 1, 900);
    fake_folder_commit(&folder, &edit);
}

static void close_db(void)
{
    leveldb_cursor_free(cursor);
    leveldb_close(db);
    cursor = NULL;
    db = NULL;
}

static void tear_down(void)
{
    close_db();
    fake_folder_free(&folder);
    buffer_free(&text);
}

static bool open_db(void)
{
    const LevelDbSource source = fake_folder_source(&folder);
    close_db();
    folder.range_reads = 0;
    return leveldb_open(&source, SIZE_LIMIT, &db, &error) &&
           leveldb_cursor_new(db, &cursor, &error);
}

static Buffer *numbered_file(int number, const char *ending)
{
    char name[32];
    snprintf(name, sizeof name, "%06d.%s", number, ending);
    return fake_folder_file(&folder, name);
}

static Buffer *commit_table(TableBuilder *table, int level, int number)
{
    Buffer *file = numbered_file(number, "ldb");
    Buffer edit = {0};
    table_builder_finish(table, level, (uint64_t)number, &edit);
    buffer_put_bytes(file, buffer_bytes(&table->file));
    fake_folder_commit(&folder, &edit);
    table_builder_free(table);
    return file;
}

/* "a=1" is a put, and "a" a deletion. */
static LevelDbChange take_change(Bytes *words)
{
    Bytes word = bytes_split(words, ' ');
    const bool is_put = bytes_find(word, bytes_of("=")) != SIZE_MAX;
    const Bytes key = bytes_split(&word, '=');
    return (LevelDbChange){is_put ? LEVELDB_PUT : LEVELDB_DELETE, key, word};
}

/* Sequence numbers count down from `sequence`. Each entry has a block to itself. */
static Buffer *add_table(int level, int number, uint64_t sequence, const char *words)
{
    TableBuilder table = {LEVELDB_PLAIN, BLOCK_FOR_EACH};
    for (Bytes rest = bytes_of(words); rest.size > 0;) {
        const LevelDbChange change = take_change(&rest);
        table_builder_add(&table, (LevelDbEntry){change.key, change.value,
                                                 leveldb_stamp(sequence--, change.action)});
    }
    return commit_table(&table, level, number);
}

static Buffer *add_log(int number, uint64_t sequence, const char *words)
{
    LevelDbChange changes[8];
    size_t count = 0;
    for (Bytes rest = bytes_of(words); rest.size > 0;)
        changes[count++] = take_change(&rest);
    ASSERT_OK(leveldb_log_encode(numbered_file(number, "log"), sequence, changes, count, &error));
    return numbered_file(number, "log");
}

/* What is left, with "?" after a pair that may be stale, and damage as "[first,last]". */
static const char *rest_of_scan(void)
{
    buffer_clear(&text);
    for (LevelDbStep step; (step = leveldb_next(cursor, &item, &error)) != LEVELDB_END;) {
        ck_assert(step != LEVELDB_FAILED);
        buffer_puts(&text, text.size ? " " : "");
        if (step == LEVELDB_DAMAGE)
            buffer_printf(&text, "[%.*s,%.*s]", BYTES_ARGS(item.first_hidden),
                          BYTES_ARGS(item.last_hidden));
        else
            buffer_printf(&text, "%.*s=%.*s%s", BYTES_ARGS(item.key), BYTES_ARGS(item.value),
                          item.may_be_stale ? "?" : "");
    }
    return buffer_string(&text);
}

static void assert_holds(const char *expected)
{
    ASSERT_OK(open_db());
    const char *found = rest_of_scan();
    ck_assert_str_eq(found, expected);
}

static LevelDbStep get(const char *key)
{
    return leveldb_get(cursor, bytes_of(key), &item, &error);
}

static void damage(Buffer *file, const char *part)
{
    const size_t at = bytes_find(buffer_bytes(file), bytes_of(part));
    ck_assert(at != SIZE_MAX);
    file->data[at] ^= 1;
}

START_TEST(checksums_are_leveldbs)
{
    Random random = {1};
    ck_assert_uint_eq(leveldb_crc(bytes_of("123456789")), 0xc78ab0e5);
    for (int size = 0; size < 100; size++) {
        ck_assert_uint_eq(leveldb_crc(buffer_bytes(&text)),
                          leveldb_crc_portable(buffer_bytes(&text)));
        buffer_put(&text, (int)random_below(&random, 256));
    }
}
END_TEST

START_TEST(a_log_is_encoded_as_leveldb_does)
{
    ck_assert(
        bytes_equal(buffer_bytes(add_log(LOG_NUMBER, 7, "a=b c")),
                    LITERAL("\x65\xdf\xc2\x98\x14\0\1\7\0\0\0\0\0\0\0\2\0\0\0\1\1a\1b\0\1c")));
    assert_holds("a=b");
    ck_assert(!leveldb_log_encode(&text, LEVELDB_LAST_SEQUENCE + 1, NULL, 0, &error));
}
END_TEST

START_TEST(records_survive_every_way_of_meeting_a_pages_end)
{
    buffer_repeat(&text, 'x', 100000);
    for (size_t size = LEVELDB_PAGE_SIZE - 20; size < LEVELDB_PAGE_SIZE + 2; size++) {
        const size_t sizes[] = {size, 100000, 0, 5};
        Buffer file = {0};
        for (size_t i = 0; i < COUNT_OF(sizes); i++)
            leveldb_record_put(&file, (Bytes){text.data, sizes[i]});
        LevelDbRecords records = {"log", buffer_bytes(&file)};
        for (size_t i = 0; i < COUNT_OF(sizes); i++) {
            ASSERT_OK(leveldb_record_next(&records, &error) == LEVELDB_RECORD_READ);
            ck_assert(bytes_equal(buffer_bytes(&records.record), (Bytes){text.data, sizes[i]}));
        }
        ck_assert(leveldb_record_next(&records, &error) == LEVELDB_RECORD_END);
        buffer_free(&records.record);
        buffer_free(&file);
    }
}
END_TEST

START_TEST(a_torn_batch_is_dropped_whole_and_quietly)
{
    static const size_t sizes[] = {70000, 65537, 32768, 32767, 30, 7, 3, 0};
    buffer_puts(&text, "a=new b=");
    buffer_repeat(&text, 'x', 80000);
    Buffer *log = add_log(LOG_NUMBER, 1000, buffer_string(&text));
    add_table(1, 2, 10, "a=old");
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        log->size = sizes[i];
        if (log->size == LEVELDB_PAGE_SIZE)
            buffer_repeat(log, 0, 50000);
        assert_holds("a=old");
        ck_assert_ptr_null(leveldb_log_damage(db));
    }
}
END_TEST

START_TEST(a_bad_checksum_in_a_log_is_reported_and_the_rest_is_read)
{
    damage(add_log(LOG_NUMBER, 1000, "a=lost"), "lost");
    add_log(LOG_NUMBER + 1, 1001, "b=2");
    assert_holds("b=2");
    ck_assert_str_eq(leveldb_log_damage(db)->message,
                     "000050.log, at byte 0: a record has a bad checksum");
}
END_TEST

START_TEST(the_newest_version_counts)
{
    add_table(2, 2, 100, "a=2 b=2 c=2 d=2");
    add_table(2, 3, 110, "e=2 f=2 g=2");
    add_table(1, 4, 200, "b=1 b=older c f");
    add_table(0, 6, 300, "d=0 g=0");
    add_table(0, 5, 400, "c=0 d");
    add_log(LOG_NUMBER - 1, 2000, "a=stale");
    add_log(LOG_NUMBER, 1000, "e=first g e= h=log");
    assert_holds("a=2 b=1 c=0 e= h=log");
    ck_assert(get("b") == LEVELDB_PAIR && bytes_are(item.value, "1"));
    ck_assert(get("d") == LEVELDB_END && get("bb") == LEVELDB_END && get("") == LEVELDB_END);
    leveldb_seek_range(cursor, bytes_of("bb"), bytes_of("h"));
    ck_assert_str_eq(rest_of_scan(), "c=0 e=");
}
END_TEST

START_TEST(a_save_is_numbered_past_everything)
{
    assert_holds("");
    ck_assert_uint_eq(leveldb_next_file_number(db), LOG_NUMBER + 2);
    ck_assert_uint_eq(leveldb_next_sequence(db), 901);
    add_log(LOG_NUMBER, 1000, "a=1 b");
    numbered_file(1234567, "dbtmp");
    assert_holds("a=1");
    ck_assert_uint_eq(leveldb_next_file_number(db), 1234568);
    ck_assert_uint_eq(leveldb_next_sequence(db), 1002);
}
END_TEST

START_TEST(the_manifest_says_which_files_are_live)
{
    Buffer edit = {0};
    add_table(1, 2, 10, "a=removed");
    add_table(1, 3, 20, "b=sst");
    memcpy(folder.files[folder.count - 1].name, "000003.sst", sizeof "000003.sst");
    add_log(9, 1000, "c=previous");
    buffer_append(&edit, (uint8_t[]){MANIFEST_TABLE_REMOVED, 1, 2, MANIFEST_PREVIOUS_LOG, 9}, 5);
    fake_folder_commit(&folder, &edit);
    assert_holds("b=sst c=previous");
}
END_TEST

START_TEST(what_cannot_be_opened_says_why)
{
    buffer_free(add_table(1, 2, 10, "a=1"));
    folder.count--;
    ck_assert(!open_db());
    ASSERT_HAS(error.message, "000002.ldb is missing");
    damage(fake_folder_file(&folder, "MANIFEST-000001"), "Bytewise");
    ck_assert(!open_db());
    ASSERT_HAS(error.message, "MANIFEST-000001, at byte 0: a record has a bad checksum");
    store_big(fake_folder_file(&folder, "CURRENT")->data + 4, 4, 0xfcb9cf9b);
    ck_assert(!open_db());
    ASSERT_HAS(error.message, "encrypted Marketplace");
    store_big(fake_folder_file(&folder, "CURRENT")->data, 4, 0x801d3001);
    ck_assert(!open_db());
    ASSERT_HAS(error.message, "encrypted by the NetEase");
}
END_TEST

START_TEST(each_compression_is_read_or_named)
{
    static const char *const causes[] = {NULL,   "snappy", NULL,
                                         "zstd", NULL,     "unknown compression 5"};
    TableBuilder table = {(LevelDbCompression)_i, BLOCK_FOR_EACH};
    buffer_repeat(&text, 'x', SIZE_LIMIT);
    table_builder_add(&table,
                      (LevelDbEntry){bytes_of("big"), {text.data, SIZE_LIMIT / 2}, LEVELDB_PUT});
    table_builder_add(&table, (LevelDbEntry){bytes_of("huge"), buffer_bytes(&text), LEVELDB_PUT});
    commit_table(&table, 1, 2);
    ASSERT_OK(open_db());
    if (causes[_i]) {
        ck_assert(get("big") == LEVELDB_DAMAGE);
        ASSERT_HAS(error.message, causes[_i]);
    } else {
        ck_assert(get("big") == LEVELDB_PAIR && item.value.size == SIZE_LIMIT / 2);
        ck_assert(get("huge") == LEVELDB_DAMAGE && error.kind == ERROR_LIMIT);
    }
}
END_TEST

START_TEST(damage_casts_doubt_only_on_what_it_could_override)
{
    add_table(2, 2, 100, "a=old c=old cc=old d=old e=old");
    damage(add_table(1, 3, 200, "a=new b=new d=lost f=new"), "lost");
    add_log(LOG_NUMBER, 1000, "cc=log ccc");
    assert_holds("a=new b=new [b,d] c=old? cc=log d=old? e=old f=new");
    ASSERT_HAS(error.message, "000003.ldb, at byte 56: a block has a bad checksum");
    ck_assert(get("d") == LEVELDB_PAIR && item.may_be_stale && bytes_are(item.last_hidden, "d"));
    ck_assert(get("cc") == LEVELDB_PAIR && !item.may_be_stale);
    ck_assert(get("ca") == LEVELDB_DAMAGE && get("ccc") == LEVELDB_END && get("ee") == LEVELDB_END);
}
END_TEST

START_TEST(a_damaged_table_is_passed_over)
{
    add_table(1, 2, 100, "a=1 c=1")->size--;
    add_table(1, 3, 110, "d=1");
    add_table(2, 4, 10, "b=2");
    assert_holds("[a,c] b=2? d=1");
    ASSERT_HAS(error.message, "000002.ldb");
    ASSERT_HAS(error.message, "cut short");
}
END_TEST

START_TEST(a_lack_of_memory_passes_nothing_over)
{
    TableBuilder table = {LEVELDB_DEFLATE, BLOCK_FOR_EACH};
    table_builder_add(&table, (LevelDbEntry){bytes_of("a"), bytes_of("1"), LEVELDB_PUT});
    commit_table(&table, 1, 2);
    ASSERT_OK(open_db());
    memory_set_limit(1);
    const LevelDbStep step = leveldb_next(cursor, &item, &error);
    memory_set_limit(0);
    ck_assert(step == LEVELDB_FAILED && error.kind == ERROR_MEMORY);
    ck_assert_str_eq(rest_of_scan(), "a=1");
}
END_TEST

static Bytes number_key(uint8_t key[2], size_t number)
{
    store_big(key, 2, number);
    return (Bytes){key, 2};
}

START_TEST(only_what_is_needed_is_read_and_only_once)
{
    uint8_t key[2];
    size_t blocks = 0;
    for (size_t number = 0; number < 10; number++) {
        TableBuilder table = {LEVELDB_DEFLATE, 200};
        for (size_t i = 0; i < 100; i++)
            table_builder_add(&table,
                              (LevelDbEntry){number_key(key, number * 100 + i), {0}, LEVELDB_PUT});
        blocks += table.index.count + (table.data.count > 0);
        commit_table(&table, 1, (int)number + 2);
    }
    ASSERT_OK(open_db());
    ck_assert_uint_eq(folder.range_reads, 0);
    ck_assert(leveldb_get(cursor, number_key(key, 555), &item, &error) == LEVELDB_PAIR);
    ck_assert_uint_eq(folder.range_reads, 3); /* a footer, an index and a block */
    ASSERT_OK(open_db());
    for (size_t i = 0; i < 1000; i++)
        ck_assert(leveldb_get(cursor, number_key(key, i), &item, &error) == LEVELDB_PAIR);
    ck_assert_uint_eq(folder.range_reads, 20 + blocks);

    ASSERT_OK(leveldb_split(db, 4, &text, &error));
    ck_assert_uint_eq(BUFFER_COUNT(&text, Bytes), 3);
    for (size_t i = 0; i < 3; i++) {
        const uint64_t cut = load_big(BUFFER_ITEMS(&text, Bytes)[i].data, 2);
        ck_assert(cut > 250 * i + 210 && cut < 250 * i + 290);
    }
}
END_TEST

START_TEST(small_blocks_are_fetched_many_at_a_time)
{
    enum { KEYS = 1000 };
    TableBuilder table = {LEVELDB_PLAIN, BLOCK_FOR_EACH};
    uint8_t key[2];

    buffer_repeat(&text, 'x', 1000);
    for (size_t i = 0; i < KEYS; i++)
        table_builder_add(&table,
                          (LevelDbEntry){number_key(key, i), buffer_bytes(&text), LEVELDB_PUT});
    commit_table(&table, 1, 2)->data[500000] ^= 1;
    ASSERT_OK(open_db());
    size_t pairs = 0;
    for (size_t i = 0; i < KEYS; i++)
        pairs += leveldb_next(cursor, &item, &error) == LEVELDB_PAIR;
    ck_assert(leveldb_next(cursor, &item, &error) == LEVELDB_END);
    ck_assert_uint_eq(pairs, KEYS - 1);
    ck_assert_uint_lt(folder.range_reads, KEYS / 10);
}
END_TEST

START_TEST(random_levels_merge_as_a_plain_array_does)
{
    enum { KEYS = 300, TABLES = 8 };
    Random random = {(uint64_t)_i};
    uint8_t live[KEYS] = {0}; /* the table that has the key's value, or 0 */
    uint8_t key[2];

    for (int made = 0; made < TABLES; made++) {
        const uint8_t number = (uint8_t)(2 + made);
        TableBuilder table = {LEVELDB_PLAIN, 1 + random_below(&random, 300)};
        for (size_t i = random_below(&random, KEYS); i < KEYS; i += 1 + random_below(&random, 5)) {
            const LevelDbAction action = random_below(&random, 3) ? LEVELDB_PUT : LEVELDB_DELETE;
            table_builder_add(
                &table,
                (LevelDbEntry){number_key(key, i), {&number, 1}, leveldb_stamp(number, action)});
            live[i] = action == LEVELDB_PUT ? number : 0;
        }
        commit_table(&table, MAX(6 - number, 0), number);
    }
    ASSERT_OK(open_db());
    for (int round = 0; round < 50; round++) {
        const size_t start = random_below(&random, KEYS);
        leveldb_seek_range(cursor, number_key(key, start), (Bytes){0});
        for (size_t i = start; i < KEYS; i++)
            if (live[i] &&
                (leveldb_next(cursor, &item, &error) != LEVELDB_PAIR ||
                 !bytes_equal(item.key, number_key(key, i)) || item.value.data[0] != live[i]))
                ck_abort_msg("key %zu differs", i);
        ck_assert(leveldb_next(cursor, &item, &error) == LEVELDB_END);
    }
}
END_TEST

START_TEST(named_keys_come_before_chunk_keys)
{
    static const struct {
        const char *key;
        BedrockKeyKind kind;
        const char *name;
    } cases[] = {
        {"map_12345", BEDROCK_KEY_MAP, "12345"},
        {"map_-7", BEDROCK_KEY_MAP, "-7"},
        {"~local_player", BEDROCK_KEY_LOCAL_PLAYER, "~local_player"},
        {"player_server_ab", BEDROCK_KEY_SERVER_PLAYER, "ab"},
        {"player_12", BEDROCK_KEY_PLAYER_LINK, "12"},
        {"VILLAGE_ab_INFO", BEDROCK_KEY_VILLAGE, "ab_INFO"},
        {"structuretemplate_a:b", BEDROCK_KEY_STRUCTURE, "a:b"},
        {"actorprefix12345678", BEDROCK_KEY_ACTOR, "12345678"},
        {"actorprefix1", BEDROCK_KEY_OTHER, "actorprefix1"},
        {"SST_WORD1", BEDROCK_KEY_OTHER, "SST_WORD1"},
        {"", BEDROCK_KEY_OTHER, ""},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const BedrockKey key = bedrock_key_classify(bytes_of(cases[i].key));
        ck_assert_msg(key.kind == cases[i].kind && bytes_are(key.name, cases[i].name), "%s",
                      cases[i].key);
    }
}
END_TEST

START_TEST(built_keys_are_understood)
{
    uint8_t tag = 0;
    for (int32_t dimension = 0; dimension < 3; dimension++) {
        const BedrockChunk chunk = {-2, 70000, dimension};
        BedrockKeyBytes built = bedrock_chunk_key(chunk, BEDROCK_TAG_SUB_CHUNK, -4);
        BedrockKey key = bedrock_key_classify(bedrock_key_bytes(&built));
        ck_assert(key.kind == BEDROCK_KEY_CHUNK && key.height == -4 && key.chunk.x == -2 &&
                  key.chunk.z == 70000 && key.chunk.dimension == dimension);
        built = bedrock_digest_key(chunk);
        key = bedrock_key_classify(bedrock_key_bytes(&built));
        ck_assert(key.kind == BEDROCK_KEY_DIGEST && key.chunk.dimension == dimension);
    }
    BedrockKeyBytes built = bedrock_chunk_key((BedrockChunk){1, -1}, 49, 5);
    ck_assert(bytes_equal(bedrock_key_bytes(&built), LITERAL("\1\0\0\0\xff\xff\xff\xff\x31")));
    built = bedrock_actor_key((const uint8_t *)"12345678");
    ck_assert(bytes_are(bedrock_key_bytes(&built), "actorprefix12345678"));
    ck_assert(bedrock_key_classify(LITERAL("\0\0\0\0\0\0\0\0\0\0\0\0\x31")).kind ==
              BEDROCK_KEY_OTHER);
    ck_assert(bedrock_tag_by_name(bytes_of("block_entities"), &tag) && tag == 49);
    ck_assert_ptr_null(bedrock_tag_name(0));
}
END_TEST

START_TEST(the_fuzzers_seeds_are_sound)
{
    static const char *const targets[] = {"manifest", "log", "table"};
    text = fuzz_leveldb_seed(targets[_i]);
    ck_assert(fuzz_leveldb(targets[_i], buffer_bytes(&text)));
}
END_TEST

Suite *leveldb_suite(void)
{
    Suite *suite = suite_create("leveldb");
    TCase *tests = tcase_create("leveldb");
    tcase_add_checked_fixture(tests, set_up, tear_down);
    tcase_add_test(tests, checksums_are_leveldbs);
    tcase_add_test(tests, a_log_is_encoded_as_leveldb_does);
    tcase_add_test(tests, records_survive_every_way_of_meeting_a_pages_end);
    tcase_add_test(tests, a_torn_batch_is_dropped_whole_and_quietly);
    tcase_add_test(tests, a_bad_checksum_in_a_log_is_reported_and_the_rest_is_read);
    tcase_add_test(tests, the_newest_version_counts);
    tcase_add_test(tests, a_save_is_numbered_past_everything);
    tcase_add_test(tests, the_manifest_says_which_files_are_live);
    tcase_add_test(tests, what_cannot_be_opened_says_why);
    tcase_add_loop_test(tests, each_compression_is_read_or_named, 0, 6);
    tcase_add_test(tests, damage_casts_doubt_only_on_what_it_could_override);
    tcase_add_test(tests, a_damaged_table_is_passed_over);
    tcase_add_test(tests, a_lack_of_memory_passes_nothing_over);
    tcase_add_test(tests, only_what_is_needed_is_read_and_only_once);
    tcase_add_test(tests, small_blocks_are_fetched_many_at_a_time);
    tcase_add_loop_test(tests, random_levels_merge_as_a_plain_array_does, 0, 10);
    tcase_add_test(tests, named_keys_come_before_chunk_keys);
    tcase_add_test(tests, built_keys_are_understood);
    tcase_add_loop_test(tests, the_fuzzers_seeds_are_sound, 0, 3);
    suite_add_tcase(suite, tests);
    return suite;
}
