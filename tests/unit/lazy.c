/* Compounds that are checked but not built behave as those that are. */
#include "support.h"

#include "../fuzz/lazy.h"

#include "format/detect.h"
#include "format/nbt/nbt.h"
#include "model/caseless.h"
#include "model/edit.h"
#include "model/lazy.h"
#include "model/search.h"

enum { ITEMS = 24 };

/* {list:[...]}, of random compounds that each end with `n`, their index. */
static Document *list_document(Random *random)
{
    Document *document = document_of_snbt("{list:[]}");
    Arena *arena = &document->arena;
    Tag items[ITEMS];
    Tag list;
    Error error;

    for (int i = 0; i < ITEMS; i++) {
        Tag entries[5];
        for (int j = 0; j < 5; j++) {
            entries[j] = j < 4 ? random_tag(random, arena, TAG_END, TYPES_OF_GAME, 2) : tag_int(i);
            tag_set_name(&entries[j], (Bytes){(const uint8_t *)&"abcdn"[j], 1});
        }
        ASSERT_OK(tag_make_container(arena, TAG_COMPOUND, entries, 5, &items[i], &error));
    }
    ASSERT_OK(tag_make_container(arena, TAG_LIST, items, ITEMS, &list, &error));
    tag_set_name(&list, bytes_of("list"));
    *tag_item(&document->root, 0) = list;
    return document;
}

static Storage form_for(int seed)
{
    return (Storage){FORMAT_NBT, .nbt = {seed % 2 ? ENCODING_LITTLE : ENCODING_BIG}};
}

static Document *read_back(const Buffer *bytes, const Storage *form)
{
    Document *document = NULL;
    Error error;
    ASSERT_OK(detect_and_borrow(buffer_bytes(bytes), &(ReadOptions){NULL, storage_choice_of(form)},
                                &document, &error));
    return document;
}

static int count_unbuilt(const Document *document)
{
    const Tag *list = tag_item(&document->root, 0);
    int count = 0;
    for (uint32_t i = 0; i < list->count; i++)
        count += tag_is_unbuilt(tag_item(list, i), &(Unbuilt){0});
    return count;
}

static void assert_encodes_as(Document *document, const Storage *form, const Buffer *wanted)
{
    Buffer bytes = encode(document, form);
    ck_assert(bytes_equal(buffer_bytes(&bytes), buffer_bytes(wanted)));
    buffer_free(&bytes);
}

START_TEST(damage_gets_the_same_verdict_as_from_the_parser)
{
    Random random = {(uint64_t)_i};
    const Storage form = form_for(_i);
    Document *document = list_document(&random);
    Buffer bytes = encode(document, &form);

    for (int round = 0; round < 300; round++) {
        const size_t at = random_below(&random, (uint32_t)bytes.size);
        const uint8_t before = bytes.data[at];
        fuzz_compare_parsers((Bytes){bytes.data, at}, form.nbt.encoding);
        bytes.data[at] = (uint8_t)(round % 2 ? random_bits(&random) : random_below(&random, 13));
        fuzz_compare_parsers(buffer_bytes(&bytes), form.nbt.encoding);
        bytes.data[at] = before;
    }
    buffer_free(&bytes);
    document_free(document);
}
END_TEST

static void edit_three_items(Document *document)
{
    Edit edit = edit_begin(document);
    Error error;

    ASSERT_OK(edit_replace(&edit, place_at(document, "list[3].n"), tag_int(-1), &error));
    ASSERT_OK(edit_remove_key(&edit, place_at(document, "list[9]"), "b", &error));
    ASSERT_OK(edit_put_key(&edit, place_at(document, "list[20]"), "new", tag_int(5), &error));
    ASSERT_OK(edit_move(&edit, place_at(document, "list"), 1, 22, &error));
    ASSERT_OK(edit_put_key(&edit, place_at(document, "list[22]"), "moved", tag_int(6), &error));
    ASSERT_OK(edit_commit(&edit, bytes_of("edit"), &error));
}

START_TEST(only_what_is_entered_is_built_and_edits_come_out_the_same)
{
    Random random = {(uint64_t)_i};
    const Storage form = form_for(_i);
    Document *whole = list_document(&random);
    Buffer before = encode(whole, &form);
    Document *lazy = read_back(&before, &form);
    const int unbuilt = count_unbuilt(lazy);

    ck_assert_int_gt(unbuilt, ITEMS / 2);
    assert_encodes_as(lazy, &form, &before);
    ck_assert_uint_eq(tag_survey(&lazy->root).tags, tag_survey(&whole->root).tags);
    ck_assert_int_eq(count_unbuilt(lazy), unbuilt);

    edit_three_items(whole);
    edit_three_items(lazy);
    Buffer after = encode(whole, &form);
    assert_encodes_as(lazy, &form, &after);
    ck_assert_int_ge(count_unbuilt(lazy), unbuilt - 4);
    history_undo(&lazy->history);
    assert_encodes_as(lazy, &form, &before);
    history_redo(&lazy->history);
    assert_encodes_as(lazy, &form, &after);

    buffer_free(&after);
    document_free(lazy);
    buffer_free(&before);
    document_free(whole);
}
END_TEST

START_TEST(stored_bytes_are_not_copied_into_another_encoding)
{
    Random random = {(uint64_t)_i};
    Document *whole = list_document(&random);
    Buffer big = encode(whole, &(Storage){FORMAT_NBT});
    Document *lazy = read_back(&big, &(Storage){FORMAT_NBT});

    for (Encoding encoding = ENCODING_LITTLE; encoding <= ENCODING_VARINT; encoding++) {
        const Storage form = {FORMAT_NBT, .nbt = {encoding}};
        Buffer wanted = encode(whole, &form);
        assert_encodes_as(lazy, &form, &wanted);
        buffer_free(&wanted);
    }
    document_free(lazy);
    buffer_free(&big);
    document_free(whole);
}
END_TEST

static bool count_hit(const Place *place, void *hits, Error *error)
{
    (void)place, (void)error;
    ++*(int *)hits;
    return true;
}

/* Gives the hits, and how many items it did not have to enter. */
static int search_for(const char *text, SearchSyntax syntax, int *unbuilt)
{
    Document *whole = document_of_snbt(
        "{list:[{id:'Diamond_ore',a:[1,2,3]},{diamonds:7,a:[1,2,3]},{id:'air',a:[1,2,77]},"
        "{u:[I;-1412567295,0,0,0],a:[1,2,3]},{id:'\xc3\x89t\xc3\xa9',a:[1,2,3]},"
        "{b:[B;100,105,97,109,111,110,100],a:[1,2,3]},{id:'x',a:[1,2,3]},{id:'y',a:[1,2,3]}]}");
    Buffer bytes = encode(whole, &(Storage){FORMAT_NBT});
    Document *lazy = read_back(&bytes, &(Storage){FORMAT_NBT});
    Search search;
    Error error;
    int hits = 0;

    ASSERT_OK(search_init(&search, &(Query){bytes_of(text), .syntax = syntax},
                          document_dialect(lazy), &error));
    ASSERT_OK(search_tree(&search, &lazy->top, count_hit, &hits, &error));
    *unbuilt = count_unbuilt(lazy);
    search_free(&search);
    document_free(lazy);
    buffer_free(&bytes);
    document_free(whole);
    return hits;
}

START_TEST(a_search_passes_over_only_what_cannot_hold_a_hit)
{
    int unbuilt = 0;
    ck_assert_int_eq(search_for("diamond", SYNTAX_PLAIN, &unbuilt), 2);
    ck_assert_int_eq(unbuilt, 5);
    ck_assert_int_eq(search_for("Diamond", SYNTAX_PLAIN, &unbuilt), 1);
    ck_assert_int_eq(unbuilt, 7);
    ck_assert_int_eq(search_for("77", SYNTAX_PLAIN, &unbuilt), 1);
    ck_assert_int_eq(search_for("abcdef", SYNTAX_PLAIN, &unbuilt), 1);
    ck_assert_int_eq(search_for("^a.r$", SYNTAX_REGEX, &unbuilt), 1);
    ck_assert_int_eq(search_for("t\xc3\xa9", SYNTAX_PLAIN, &unbuilt), 1);
}
END_TEST

START_TEST(text_is_found_in_any_case_at_any_offset)
{
    enum { LONGEST = 200 };
    const Bytes needle = bytes_of("o_re:1");
    uint8_t text[LONGEST];

    for (size_t size = needle.size; size <= LONGEST; size += 7) {
        for (size_t at = 0; at + needle.size <= size; at++) {
            memset(text, "oO\x7f"[at % 3], size);
            memcpy(text + at, "O_rE:1", needle.size);
            ck_assert(caseless_contains((Bytes){text, size}, needle));
            ck_assert(!caseless_contains((Bytes){text, at + needle.size - 1}, needle));
            text[at + 1] ^= 0x20; /* what is no letter has no other case */
            ck_assert(!caseless_contains((Bytes){text, size}, needle));
        }
    }
}
END_TEST

Suite *lazy_suite(void)
{
    Suite *suite = suite_create("lazy");
    TCase *tests = tcase_create("lazy");
    tcase_add_loop_test(tests, damage_gets_the_same_verdict_as_from_the_parser, 1, 7);
    tcase_add_loop_test(tests, only_what_is_entered_is_built_and_edits_come_out_the_same, 1, 9);
    tcase_add_loop_test(tests, stored_bytes_are_not_copied_into_another_encoding, 1, 4);
    tcase_add_test(tests, a_search_passes_over_only_what_cannot_hold_a_hit);
    tcase_add_test(tests, text_is_found_in_any_case_at_any_offset);
    suite_add_tcase(suite, tests);
    return suite;
}
