/* What values mean: hints, and numbers packed into longs. */
#include "support.h"

#include "game/hint.h"
#include "game/packed.h"

static void assert_hint(const char *snbt, const char *path, const char *expected)
{
    Document *document = document_of_snbt(snbt);
    Buffer hint = {0};

    hint_put(&hint, place_at(document, path), document_dialect(document));
    ck_assert_str_eq(buffer_string(&hint), expected);
    buffer_free(&hint);
    document_free(document);
}

START_TEST(hints_follow_the_edition_and_the_version)
{
    assert_hint("{Data:{GameType:3}}", "Data.GameType", "spectator");
    assert_hint("{Data:{GameType:6}}", "Data.GameType", "");
    assert_hint("{StorageVersion:10,GameType:6}", "GameType", "spectator");
    assert_hint("{PlayerGameMode:3}", "PlayerGameMode", "");
    assert_hint("{DataVersion:1519,e:[{CollarColor:14b}]}", "e[0].CollarColor", "red");
    assert_hint("{DataVersion:1343,e:[{CollarColor:1b}]}", "e[0].CollarColor", "red");
    assert_hint("{Level:{e:[{CollarColor:1b}]}}", "Level.e[0].CollarColor", "red");
    assert_hint("{id:'minecraft:falling_block',Time:40}", "Time", "2 s");
    assert_hint("{LevelName:x,Time:30000L}", "Time", "day 1, 12:00");
    assert_hint("{Name:x,Count:1b,tag:{ench:[{id:9s}]}}", "tag.ench[0].id", "sharpness");
    assert_hint("{id:x,Count:1b,tag:{ench:[{id:9s}]}}", "tag.ench[0].id", "");
    assert_hint("{SpawnY:32767}", "SpawnY", "on the highest block");
    assert_hint("{SpawnX:32767}", "SpawnX", "");
    assert_hint("{DataVersion:1968}", "DataVersion", "1.14.3");
    assert_hint("{DataVersion:1969}", "DataVersion", "after 1.14.3");
}
END_TEST

/* Packs bit by bit, unlike the code under test. */
static void put_packed(Buffer *out, const uint32_t *values, uint32_t count, unsigned bits,
                       bool spans)
{
    uint64_t word = 0;
    unsigned used = 0;

    buffer_puts(out, "[L;");
    for (uint32_t i = 0; i < count; i++) {
        for (unsigned bit = 0; bit < bits; bit++) {
            if (used == 64 || (!spans && bit == 0 && used + bits > 64)) {
                buffer_printf(out, "%lldL,", (long long)word);
                word = used = 0;
            }
            word |= (uint64_t)(values[i] >> bit & 1) << used++;
        }
    }
    buffer_printf(out, "%lldL]", (long long)word);
}

static void assert_unpacks(Buffer *snbt, const char *path, const uint32_t *values, uint32_t count)
{
    Document *document = document_of_snbt(buffer_string(snbt));
    Packed packed;

    ck_assert(packed_at(place_at(document, path), &packed));
    ck_assert_uint_eq(packed.count, count);
    for (uint32_t i = 0; i < count; i++)
        if (packed_get(&packed, i) != values[i])
            ck_abort_msg("value %u is %u, not %u", i, packed_get(&packed, i), values[i]);
    document_free(document);
    buffer_free(snbt);
}

START_TEST(block_states_unpack_at_every_width_in_both_packings)
{
    enum { BLOCKS = 4096 };
    static uint32_t values[BLOCKS];
    Random random = {1};

    for (unsigned width = 8; width <= 2 * 12 + 1; width++) {
        const unsigned bits = width / 2;
        const uint32_t states = (1U << (bits - 1)) + 1;
        Buffer snbt = {0};
        for (size_t i = 0; i < BLOCKS; i++)
            values[i] = random_below(&random, states);
        buffer_puts(&snbt, "{Palette:[");
        for (uint32_t i = 0; i < states; i++)
            buffer_puts(&snbt, "{},");
        buffer_puts(&snbt, "],BlockStates:");
        put_packed(&snbt, values, BLOCKS, bits, width % 2 == 0);
        buffer_put(&snbt, '}');
        assert_unpacks(&snbt, "BlockStates", values, BLOCKS);
    }
}
END_TEST

static void assert_heights(unsigned bits, uint32_t sections, uint32_t highest)
{
    enum { COLUMNS = 256 };
    uint32_t values[COLUMNS];
    Random random = {2};
    Buffer snbt = {0};

    for (size_t i = 0; i < COLUMNS; i++)
        values[i] = random_below(&random, highest);
    buffer_puts(&snbt, "{sections:[");
    for (uint32_t i = 0; i < sections; i++)
        buffer_puts(&snbt, "{block_states:{}},");
    buffer_puts(&snbt, "],Heightmaps:{WORLD_SURFACE:");
    put_packed(&snbt, values, COLUMNS, bits, false);
    buffer_puts(&snbt, "}}");
    assert_unpacks(&snbt, "Heightmaps.WORLD_SURFACE", values, COLUMNS);
}

START_TEST(heights_unpack_in_worlds_of_any_height)
{
    assert_heights(9, 24, 384);
    assert_heights(11, 127, 2032);
    assert_heights(12, 128, 100);
    assert_heights(12, 0, 4064);
}
END_TEST

START_TEST(an_array_of_the_wrong_length_is_not_unpacked)
{
    Document *document = document_of_snbt("{Palette:[{},{}],BlockStates:[L;1L,2L]}");
    ck_assert(!packed_at(place_at(document, "BlockStates"), &(Packed){0}));
    document_free(document);
}
END_TEST

Suite *game_suite(void)
{
    Suite *suite = suite_create("game");
    TCase *tests = tcase_create("game");
    tcase_add_test(tests, hints_follow_the_edition_and_the_version);
    tcase_add_test(tests, block_states_unpack_at_every_width_in_both_packings);
    tcase_add_test(tests, heights_unpack_in_worlds_of_any_height);
    tcase_add_test(tests, an_array_of_the_wrong_length_is_not_unpacked);
    suite_add_tcase(suite, tests);
    return suite;
}
