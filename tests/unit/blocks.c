/* Blocks: palettes of every width in every format, and the tables about them. */
#include "support.h"

#include "../fuzz/blocks.h"
#include "game/bit_array.h"
#include "game/block_colour.h"
#include "game/map.h"
#include "game/text_table.h"
#include "world/blocks/replacing.h"

#include <stdio.h>

enum { SIDE = 16, LARGEST_PALETTE = 600 };

static void open_volume(Document *document, Arena *arena, Volume *volume)
{
    Error error;
    *volume = (Volume){.root = &document->root, .arena = arena, .is_strict = true};
    ASSERT_OK(volume_open(volume, &error));
}

static BlockPosition place_of(uint32_t index)
{
    return (BlockPosition){(int32_t)index % SIDE, (int32_t)index / SIDE / SIDE,
                           (int32_t)index / SIDE % SIDE};
}

typedef struct {
    char text[24];
} KindName;

/* Kind 0 is what the samples start with. */
static KindName name_of(uint32_t kind)
{
    KindName name = {"minecraft:air"};
    if (kind > 0)
        snprintf(name.text, sizeof name.text, "mod:b%u", kind);
    return name;
}

static void set_block(Document *document, uint32_t index, uint32_t kind)
{
    const BlockPosition at = place_of(index);
    const Selection selection = {.has_area = true,
                                 .area = {at.x, at.z, at.x, at.z},
                                 .has_heights = true,
                                 .bottom = at.y,
                                 .top = at.y};
    const KindName name = name_of(kind);
    ReplacementTally tally = {0};
    Edit edit = edit_begin(document);
    Arena arena = {0};
    Volume volume;
    Error error;

    open_volume(document, &arena, &volume);
    ASSERT_OK(
        volume_replace(&volume,
                       &(Replacement){&selection, NULL, &(BlockState){bytes_of(name.text)}}, &tally,
                       &error) &&
        (tally.changed == 0 || volume_write(&volume, &edit, &document->top, &tally, &error)) &&
        edit_commit(&edit, bytes_of("set"), &error));
    arena_free(&arena);
}

/* Its palette must hold what is in use, and at most the air that a litematic keeps. */
static void assert_holds(Document *document, const uint32_t *kinds)
{
    bool is_used[LARGEST_PALETTE + 1] = {false};
    uint32_t used = 0;
    uint32_t wrong = 0;
    Arena arena = {0};
    Volume volume;
    Error error;

    open_volume(document, &arena, &volume);
    for (uint32_t i = 0; i < SECTION_BLOCKS; i++) {
        const BlockState *state = NULL;
        wrong += !volume_get_block(&volume, place_of(i), &state, &error) ||
                 !bytes_are(state ? state->name : air_state.name, name_of(kinds[i]).text);
        used += state && !is_used[kinds[i]];
        is_used[kinds[i]] |= state != NULL;
    }
    ck_assert_uint_eq(wrong, 0);
    ck_assert_uint_eq(volume.boxes->palette_count, used);
    arena_free(&arena);
}

/* The palette grows through each width up to ten bits, and then shrinks through them again. */
START_TEST(random_blocks_read_back_at_every_width)
{
    Random random = {(uint64_t)_i + 1};
    Buffer text = blocks_sample((size_t)_i);
    Document *document = document_of_snbt(buffer_string(&text));
    uint32_t kinds[SECTION_BLOCKS] = {0};
    uint32_t places[LARGEST_PALETTE];

    for (uint32_t step = 0; step < 2 * LARGEST_PALETTE; step++) {
        const uint32_t count = step < LARGEST_PALETTE ? step + 1 : 2 * LARGEST_PALETTE - step - 1;
        uint32_t *place = &places[step < LARGEST_PALETTE ? step : count];
        while (step < LARGEST_PALETTE &&
               kinds[ *place = random_below(&random, SECTION_BLOCKS)] != 0)
            continue;
        kinds[*place] = step < LARGEST_PALETTE ? count : 0;
        set_block(document, *place, kinds[*place]);
        if ((count & (count + 1)) == 0 || (count & (count - 1)) == 0)
            assert_holds(document, kinds);
    }
    buffer_free(&text);
    document_free(document);
}
END_TEST

/* Against packing bit by bit. */
START_TEST(arrays_of_every_width_are_packed_from_the_low_end)
{
    enum { COUNT = 333 };
    Random random = {7};

    for (unsigned bits = 1; bits <= 16; bits++) {
        const Packing packing = {(PackingKind)_i, bits};
        const unsigned unit = packing.kind == PACKED_IN_WORDS ? 32 : 64;
        uint8_t expected[2 * COUNT + 256] = {0};
        uint8_t packed[sizeof expected] = {0};
        uint16_t values[COUNT];
        uint16_t again[COUNT];
        size_t at = 0;
        for (size_t i = 0; i < COUNT; i++) {
            values[i] = (uint16_t)random_below(&random, 1U << bits);
            if (packing.kind != PACKED_ACROSS_LONGS && at % unit + bits > unit)
                at += unit - at % unit;
            for (unsigned bit = 0; bit < bits; bit++, at++)
                expected[unit == 32 ? at / 8 : (at / 8) ^ 7] |=
                    (uint8_t)((values[i] >> bit & 1) << at % 8);
        }
        bit_array_pack(packing, values, COUNT, packed);
        bit_array_unpack(packing, expected, again, COUNT);
        ck_assert_uint_eq(bit_array_size(packing, COUNT), (at + unit - 1) / unit * unit / 8);
        ck_assert_mem_eq(packed, expected, sizeof packed);
        ck_assert_mem_eq(again, values, sizeof values);
    }
}
END_TEST

static void assert_colour(const char *name, const char *colour)
{
    static ColourMemory memory;
    const BlockColour found = block_colour(&memory, EDITION_JAVA, &(BlockState){bytes_of(name)});
    ck_assert_msg(found.colour == map_colour_named(bytes_of(colour)), "%s is not %s", name, colour);
}

START_TEST(blocks_have_their_colours_and_others_a_guess)
{
    static const char *const pairs[][2] = {
        {"minecraft:grass_block", "grass"},   {"minecraft:cave_air", "none"},
        {"minecraft:red_sand", "orange"},     {"minecraft:light_blue_wool", "light_blue"},
        {"minecraft:blue_ice", "ice"},        {"minecraft:dark_oak_stairs", "brown"},
        {"minecraft:spruce_leaves", "plant"}, {"minecraft:red_terracotta", "red_clay"},
        {"minecraft:copper_ore", "stone"},    {"mod:maple_log", "wood"},
        {"mod:maple_leaves", "plant"},        {"mod:thing", "stone"}};

    for (size_t i = 0; i < COUNT_OF(pairs); i++)
        assert_colour(pairs[i][0], pairs[i][1]);
    for (Bytes rest = colours_text; rest.size > 0;) {
        const Bytes colour = block_list_take(&rest);
        ck_assert(map_colour_named(colour) != MAP_NO_COLOUR || bytes_are(colour, "none"));
    }
}
END_TEST

START_TEST(every_line_of_a_sorted_table_is_found)
{
    const Bytes tables[] = {java_blocks_text, bedrock_blocks_text, java_numbers_text,
                            bedrock_numbers_text, biomes_text};
    size_t missing = 0;
    Bytes columns;

    for (size_t i = 0; i < COUNT_OF(tables); i++) {
        for (Bytes rest = tables[i]; rest.size > 0;)
            missing += !text_table_find(tables[i], block_list_take(&rest), &columns);
        ck_assert(!text_table_find(tables[i], bytes_of("no such"), &columns));
    }
    ck_assert_uint_eq(missing, 0);
}
END_TEST

Suite *blocks_suite(void)
{
    Suite *suite = suite_create("blocks");
    TCase *cases = tcase_create("blocks");
    TCase *slow = tcase_create("random blocks");

    tcase_set_tags(slow, "slow");
    tcase_add_loop_test(slow, random_blocks_read_back_at_every_width, 0, BLOCK_SAMPLES);
    tcase_add_loop_test(cases, arrays_of_every_width_are_packed_from_the_low_end, 0,
                        PACKED_IN_WORDS + 1);
    tcase_add_test(cases, blocks_have_their_colours_and_others_a_guess);
    tcase_add_test(cases, every_line_of_a_sorted_table_is_found);
    suite_add_tcase(suite, cases);
    suite_add_tcase(suite, slow);
    return suite;
}
