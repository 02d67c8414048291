#include "support.h"

#include "../fuzz/targets.h"
#include "format/detect.h"
#include "format/nbs/nbs.h"
#include "format/verify.h"
#include "model/diff.h"
#include "model/snbt.h"
#include "song/notes.h"

enum { SEEDS = 400 };

static bool refuse_difference(const Place *before, const Place *after, void *context, Error *error)
{
    (void)context;
    return FAIL(error, "differs") || place_blame(before ? before : after, TEXT_JAVA, error);
}

/* Reads it back with nothing but its content to go by. */
static void check_survives(Document *document, Storage storage, uint64_t seed)
{
    Buffer bytes = encode(document, &storage);
    Document *copy = NULL;
    Error error;
    const bool ok = detect_and_borrow(buffer_bytes(&bytes), &(ReadOptions){0}, &copy, &error) &&
                    diff_documents(&(Diff){document, copy, refuse_difference, NULL, NULL}, &error);

    ck_assert_msg(ok, "seed %d, format %d, encoding %d, root %d: %s", (int)seed, storage.format,
                  storage.nbt.encoding, storage.nbt.root, error.message);
    if (storage.format == FORMAT_NBT) {
        Buffer again = encode(copy, copy->storage);
        ck_assert(bytes_equal(buffer_bytes(&again), buffer_bytes(&bytes)));
        buffer_free(&again);
    }
    document_free(copy);
    buffer_free(&bytes);
}

START_TEST(random_trees_survive_every_encoding)
{
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        Document *document =
            random_document(&(Random){seed}, seed % 2 ? TYPES_EXTENDED : TYPES_OF_GAME);
        /*
         * A number that reads differently in each encoding, lest the tree be one that fits several.
         */
        const Bytes name = bytes_of("a key that is long enough to tell");
        document->root.items[0] = (Tag){.type = TAG_LIST,
                                        .item_type = TAG_INT,
                                        .items = &(Tag){.type = TAG_INT, .integer = 7},
                                        .count = 1};
        tag_set_name(document->root.items, name);
        for (Encoding encoding = ENCODING_BIG; encoding <= ENCODING_VARINT; encoding++)
            for (RootNaming root = ROOT_NAMED; root <= ROOT_NAMELESS; root++)
                check_survives(document,
                               (Storage){FORMAT_NBT,
                                         {.method = (Compression)(seed % 3)},
                                         .nbt = {encoding, .root = root}},
                               seed);
        check_survives(document,
                       (Storage){FORMAT_NBT, .nbt = {ENCODING_LITTLE, .has_header = true,
                                                     .header_version = 10}},
                       seed);
        document_free(document);
    }
}
END_TEST

START_TEST(random_trees_survive_the_text_formats)
{
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        Document *document =
            random_document(&(Random){seed}, seed % 2 ? TYPES_EXTENDED : TYPES_OF_GAME);
        const TextForm form = {(TextUnits)(seed % 3), (Newline)(seed % 2), true};
        document->root.items[0] =
            tag_from_bits(TAG_BYTE, 1); /* with no suffix anywhere it might be JSON */
        check_survives(
            document, (Storage){FORMAT_NORBERT, .text = {form, .uses_slash = seed % 4 == 0}}, seed);
        for (SnbtLayout layout = SNBT_COMPACT; layout <= SNBT_OLD_FTB; layout++)
            check_survives(document, (Storage){FORMAT_SNBT, .text = {form, .layout = layout}},
                           seed);
        document_free(document);
    }
}
END_TEST

START_TEST(exact_snbt_keeps_every_bit)
{
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        Document *document = random_document(&(Random){seed}, TYPES_EXTENDED);
        Buffer text = {0};
        Tag copy;
        Error error;
        document->text = (TextEncoding)(seed % 3);
        snbt_write(&text, &document->root,
                   &(SnbtStyle){document_dialect(document), SNBT_PRETTY, .fidelity = SNBT_EXACT});
        SnbtReader reader = {&document->arena, document_dialect(document), SNBT_TYPED,
                             .text = buffer_bytes(&text)};
        ASSERT_OK(snbt_read_all(&reader, NULL, &copy, &error));
        ck_assert_msg(tag_identical(&copy, &document->root), "seed %d changed", (int)seed);
        buffer_free(&text);
        document_free(document);
    }
}
END_TEST

/* fuzz_run() aborts on a wrong round trip, and the sanitizers on anything worse. */
START_TEST(damaged_input_gives_an_error_or_a_document)
{
    const size_t target = (size_t)_i;
    Buffer seed = seed_for(target);
    Random random = {target};
    size_t refused = 0;

    ck_assert(target > FORMAT_TYPED_JSON || fuzz_run(target, buffer_bytes(&seed)));
    for (size_t size = 0; size < seed.size;
         size += size < 600 || (size > 8190 && size < 8400) ? 1 : 97) {
        Buffer prefix = {0}; /* its own block, so that reading past the end is caught */
        buffer_append(&prefix, seed.data, size);
        refused += !fuzz_run(target, buffer_bytes(&prefix));
        buffer_free(&prefix);
    }
    for (int round = 0; round < 1500; round++) {
        const size_t at = target == FORMAT_REGION
                              ? (round % 8 ? 8192 : 0) + random_below(&random, 100)
                              : random_below(&random, (uint32_t)seed.size);
        const uint8_t before = seed.data[at];
        seed.data[at] = (uint8_t)random_bits(&random);
        refused += !fuzz_run(target, buffer_bytes(&seed));
        seed.data[at] = before;
    }
    ck_assert(refused > 0 || target == FORMAT_REGION); /* whose damage is its chunks' */
    buffer_free(&seed);
}
END_TEST

START_TEST(a_declared_loss_excuses_no_other_difference)
{
    Document *song = storage_new_document(&(Storage){0});
    Note note = note_new(0, 3, MIDDLE_KEY);
    Encoded encoded = {0};
    Error error;

    note.field[NOTE_VELOCITY] = 50;
    ASSERT_OK(nbs_start(song, &(ReadOptions){0}, &error));
    Edit edit = edit_begin(song);
    ASSERT_OK(notes_place(&edit, 0, note, &error) && edit_commit(&edit, bytes_of("note"), &error));
    const Storage old = {FORMAT_NBS, .song = {3, .extent = SONG_IS_COMPLETE, .ticks = UINT32_MAX}};
    ASSERT_OK(format_write(song, &old, &encoded, &error));
    ck_assert(encoded.is_lost[LOSS_NEWER_FIELDS]);
    ASSERT_OK(verify_encoded(song, &old, &encoded, &error));

    encoded.bytes.data[bytes_find(buffer_bytes(&encoded.bytes), bytes_of("\3-")) + 1]++;
    ck_assert(!verify_encoded(song, &old, &encoded, &error));
    ck_assert_ptr_nonnull(strstr(error.message, "layers[0].notes[0].key: differs"));
    encoded_free(&encoded);
    document_free(song);
}
END_TEST

START_TEST(a_dropped_chunk_excuses_no_other)
{
    enum { SECTOR = 4096 };
    static const uint8_t record[] = {0, 0, 0, 5, 3, TAG_COMPOUND, 0, 0, TAG_END};
    static uint8_t file[3 * SECTOR] = {0, 0, 2, 1, 0, 0, 9, 1}; /* 1,0 lies past the end */
    const Storage compact = {FORMAT_REGION, .compacts = true};
    Document *region = NULL;
    Encoded encoded = {0};
    Error error;

    memcpy(file + sizeof file - SECTOR, record, sizeof record);
    ASSERT_OK(detect_and_borrow((Bytes){file, sizeof file}, &(ReadOptions){.name = "r.0.0.mca"},
                                &region, &error));
    ASSERT_OK(format_write(region, &compact, &encoded, &error));
    ck_assert(encoded.is_lost[LOSS_EMPTY_CHUNKS]);
    ASSERT_OK(verify_encoded(region, &compact, &encoded, &error));

    memset(encoded.bytes.data, 0, 4);
    ck_assert(!verify_encoded(region, &compact, &encoded, &error));
    ck_assert_ptr_nonnull(strstr(error.message, "0,0: differs"));
    encoded_free(&encoded);
    document_free(region);
}
END_TEST

Suite *format_suite(void)
{
    Suite *suite = suite_create("format");
    TCase *tests = tcase_create("format");
    int targets = 0;
    while (fuzz_target_names[targets])
        targets++;
    tcase_add_test(tests, random_trees_survive_every_encoding);
    tcase_add_test(tests, random_trees_survive_the_text_formats);
    tcase_add_test(tests, exact_snbt_keeps_every_bit);
    tcase_add_loop_test(tests, damaged_input_gives_an_error_or_a_document, 0, targets);
    tcase_add_test(tests, a_declared_loss_excuses_no_other_difference);
    tcase_add_test(tests, a_dropped_chunk_excuses_no_other);
    suite_add_tcase(suite, tests);
    return suite;
}
