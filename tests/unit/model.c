#include "support.h"

#include "model/align.h"
#include "model/edit.h"
#include "model/match.h"

enum { SEEDS = 300, STEPS = 24 };

static const Place *random_place(Random *random, Document *document)
{
    uint32_t indices[4];
    for (size_t i = 0; i < COUNT_OF(indices); i++)
        indices[i] = random_below(random, 5);
    return document_follow(document, (Trail){indices, 1 + random_below(random, COUNT_OF(indices))},
                           &document->arena);
}

static bool random_change(Random *random, Edit *edit, Error *error)
{
    Document *document = edit->document;
    const Place *place = random_place(random, document);
    const Place *parent = place->parent ? place->parent : place;
    const uint32_t count = parent->tag->count;
    const TagType type =
        parent->tag->type == TAG_COMPOUND ? TAG_END : tag_element_type(parent->tag);
    const Tag value = random_tag(random, &document->arena, type, TYPES_OF_GAME, 2);
    const uint32_t ends[] = {0, count - 1};

    switch (place->parent ? random_below(random, 7) : 0) {
    case 0:
        return edit_insert(edit, parent, random_below(random, count + 1), value, error);
    case 1:
        return edit_replace(edit, place, value, error);
    case 2:
        return edit_assign(edit, place, value, error);
    case 3:
        return edit_remove(edit, parent, &place->index, 1, error);
    case 4:
        return edit_remove(edit, parent, ends, MIN(count, 2U), error);
    case 5:
        return edit_move(edit, parent, place->index, random_below(random, count), error);
    default:
        return parent->tag->type != TAG_COMPOUND ||
               edit_rename(edit, place, bytes_of("renamed"), error);
    }
}

static void check_bytes(Document *document, const Buffer *expected)
{
    Buffer bytes = encode(document, document->storage);
    ck_assert(bytes_equal(buffer_bytes(&bytes), buffer_bytes(expected)));
    buffer_free(&bytes);
}

/* Edits, rollbacks, undos and redos in any order: each revision always has the same bytes. */
static void wander(Random *random, Document *document, Buffer revisions[STEPS + 1])
{
    History *history = &document->history;
    Error error;

    for (int step = 0; step < STEPS; step++) {
        const size_t before = history->done;
        const uint32_t choice = random_below(random, 6);
        Edit edit = edit_begin(document);
        for (uint32_t i = choice > 1 ? 1 + random_below(random, 3) : 0; i > 0; i--)
            ASSERT_OK(random_change(random, &edit, &error));
        if (choice == 0)
            history_undo(history);
        else if (choice == 1)
            history_redo(history);
        else if (choice == 2)
            edit_rollback(&edit);
        else
            ASSERT_OK(edit_commit(&edit, bytes_of("random"), &error));
        if (choice > 2 && history->done > before) {
            buffer_free(&revisions[history->done]);
            revisions[history->done] = encode(document, document->storage);
        }
        check_bytes(document, &revisions[history->done]);
    }
}

START_TEST(random_edits_undo_to_the_original_bytes)
{
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        Random random = {seed};
        Document *document = random_document(&random, TYPES_OF_GAME);
        Buffer revisions[STEPS + 1] = {encode(document, document->storage)};
        wander(&random, document, revisions);
        while (history_undo(&document->history))
            check_bytes(document, &revisions[document->history.done]);
        ck_assert(!document_is_modified(document));
        while (history_redo(&document->history))
            check_bytes(document, &revisions[document->history.done]);
        for (size_t i = 0; i < COUNT_OF(revisions); i++)
            buffer_free(&revisions[i]);
        document_free(document);
    }
}
END_TEST

START_TEST(unsaved_marks_follow_undo_across_a_save)
{
    Random random = {7};
    Document *document = random_document(&random, TYPES_OF_GAME);
    const Place first = place_item(&document->top, 0);
    Edit edit = edit_begin(document);
    Error error;

    ASSERT_OK(edit_replace(&edit, &first, tag_int(123456789), &error) &&
              edit_commit(&edit, bytes_of("set"), &error));
    ck_assert(document_tag_is_unsaved(document, first.tag) &&
              !document_tag_is_unsaved(document, &document->root.items[1]));
    history_mark_saved(&document->history);
    ck_assert(!document_tag_is_unsaved(document, first.tag));
    history_undo(&document->history);
    ck_assert(document_is_modified(document) && document_tag_is_unsaved(document, first.tag));
    history_redo(&document->history);
    ck_assert(!document_is_modified(document) &&
              !document_tag_is_unsaved(document, &document->root));
    document_free(document);
}
END_TEST

static bool is_shadowed(const Place *place)
{
    return place->parent && (is_shadowed(place->parent) ||
                             (place->parent->tag->type == TAG_COMPOUND &&
                              tag_child(place->parent->tag, tag_name(place->tag)) != place->tag));
}

static bool check_path_leads_back(const Place *place, void *context, Error *error)
{
    Document *document = context;
    Matches matches = {.arena = &document->arena};
    Buffer text = {0};
    Path path;

    if (is_shadowed(place))
        return true;
    place_put_path(&text, place, document->text);
    const bool ok = path_parse(&document->arena, buffer_bytes(&text), document_dialect(document),
                               &path, error) &&
                    match_walk(&(Walk){document, matches_add, &matches, NULL, false},
                               &document->top, &path, error) &&
                    ((matches_count(&matches) == 1 && matches_at(&matches, 0)->tag == place->tag) ||
                     FAIL(error, "%s leads elsewhere", buffer_string(&text)));
    matches_free(&matches);
    buffer_free(&text);
    return ok;
}

START_TEST(printed_paths_can_be_typed_back)
{
    const Path everything = {ORIGIN_ROOT, &(Step){.kind = STEP_ANY_DEPTH}, 1};
    Error error;
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        Document *document = random_document(&(Random){seed}, TYPES_OF_GAME);
        ASSERT_OK(match_walk(&(Walk){document, check_path_leads_back, document, NULL, false},
                             &document->top, &everything, &error));
        document_free(document);
    }
}
END_TEST

enum { MOST_ITEMS = 4000 };

/* Checks that the pairs are sound, and counts them. */
static uint32_t count_pairs(Sequence left, Sequence right)
{
    uint32_t partners[MOST_ITEMS];
    Arena arena = {0};
    Error error;
    uint32_t pairs = 0;
    int64_t last = -1;

    ASSERT_OK(align_in_order(&arena, left, right, partners, &error));
    for (uint32_t i = 0; i < left.count; i++) {
        if (partners[i] == UNPAIRED)
            continue;
        ck_assert(partners[i] > last && partners[i] < right.count &&
                  left.keys[i] == right.keys[partners[i]]);
        last = partners[i];
        pairs++;
    }
    arena_free(&arena);
    return pairs;
}

START_TEST(alignment_is_a_longest_common_subsequence)
{
    enum { SIZE = 14 };
    Random random = {3};

    for (int round = 0; round < 2000; round++) {
        uint64_t a[SIZE];
        uint64_t b[SIZE];
        uint32_t longest[SIZE + 1][SIZE + 1] = {{0}};
        const Sequence left = {a, random_below(&random, SIZE + 1)};
        const Sequence right = {b, random_below(&random, SIZE + 1)};
        for (size_t i = 0; i < SIZE; i++) {
            a[i] = random_below(&random, 4);
            b[i] = random_below(&random, 4);
        }
        for (size_t i = 0; i < SIZE; i++)
            for (size_t j = 0; j < SIZE; j++)
                longest[i + 1][j + 1] =
                    a[i] == b[j] ? longest[i][j] + 1 : MAX(longest[i][j + 1], longest[i + 1][j]);
        ck_assert_uint_eq(count_pairs(left, right), longest[left.count][right.count]);
    }
}
END_TEST

START_TEST(alignment_finds_every_other_item_of_a_long_list)
{
    uint64_t all[MOST_ITEMS];
    uint64_t half[MOST_ITEMS / 2];
    for (size_t i = 0; i < MOST_ITEMS; i++)
        all[i] = half[i / 2] = i;
    ck_assert_uint_eq(count_pairs((Sequence){all, MOST_ITEMS}, (Sequence){half, MOST_ITEMS / 2}),
                      MOST_ITEMS / 2);
    ck_assert_uint_eq(count_pairs((Sequence){half, MOST_ITEMS / 2}, (Sequence){all, MOST_ITEMS}),
                      MOST_ITEMS / 2);
}
END_TEST

Suite *model_suite(void)
{
    Suite *suite = suite_create("model");
    TCase *tests = tcase_create("model");
    tcase_add_test(tests, random_edits_undo_to_the_original_bytes);
    tcase_add_test(tests, unsaved_marks_follow_undo_across_a_save);
    tcase_add_test(tests, printed_paths_can_be_typed_back);
    tcase_add_test(tests, alignment_is_a_longest_common_subsequence);
    tcase_add_test(tests, alignment_finds_every_other_item_of_a_long_list);
    suite_add_tcase(suite, tests);
    return suite;
}
