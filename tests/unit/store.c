/* Paths, saving through a back end, and parking. */
#include "support.h"

#include "model/edit.h"
#include "store/backends.h"
#include "store/backup/backup.h"
#include "store/park.h"

#include <unistd.h>

static Error error;

START_TEST(paths_resolve_through_links_and_missing_folders)
{
    FilePath direct;
    FilePath linked;

    make_file("real/file", "");
    ck_assert_int_eq(symlink("real", "link"), 0);
    ASSERT_OK(file_path_resolve_planned(&direct, "real/to/be/made", &error));
    ASSERT_OK(file_path_resolve_planned(&linked, "link/to/be/made", &error));
    ck_assert_str_eq(direct.text, linked.text);
    ck_assert(!file_path_resolve(&direct, "real/to/be/made", &error));
    ASSERT_OK(file_path_as_named(&linked, "./link//file", &error));
    ck_assert(bytes_end_with(bytes_of(linked.text), "/link/file"));
    ck_assert(file_path_is_within("world/a", "world") && !file_path_is_within("world2/a", "world"));
}
END_TEST

static OpenFile *open_and_set(const char *path, int value)
{
    OpenFile *file = NULL;

    ASSERT_OK(file_open(path, &(ReadOptions){0}, &file, &error));
    Edit edit = edit_begin(file->document);
    ASSERT_OK(edit_replace(&edit, place_at(file->document, "a"), tag_int(value), &error));
    ASSERT_OK(edit_commit(&edit, bytes_of("set"), &error));
    return file;
}

static bool save(OpenFile *file, Force force)
{
    Journal journal = JOURNAL_INITIALIZER;
    journal.keeps_backups = true;
    const bool ok = file->backend->commit(file, &(SaveRequest){.force = force, .journal = &journal},
                                          &(SaveResult){0}, &error);
    journal_end(&journal);
    return ok;
}

START_TEST(a_save_keeps_the_old_bytes_as_a_backup)
{
    Buffer backups = {0};
    Encoded kept = {0};

    make_file("a.snbt", "{a:1}");
    OpenFile *file = open_and_set("a.snbt", 2);
    ASSERT_OK(save(file, FORCE_NOTHING));
    ck_assert(io_file_holds("a.snbt", bytes_of("{a:2}")));
    ck_assert(!document_is_modified(file->document) && !file_changed_on_disk(file));
    ASSERT_OK(backup_list(&backups, file->real_path.text, &error));
    ck_assert_uint_eq(BUFFER_COUNT(&backups, KeptFile), 1);
    ASSERT_OK(backup_read(BUFFER_ITEMS(&backups, KeptFile)->path.text, &kept, &error));
    ck_assert(bytes_are(buffer_bytes(&kept.bytes), "{a:1}"));
    encoded_free(&kept);
    buffer_free(&backups);
    file_close(file);
}
END_TEST

START_TEST(a_persons_force_covers_only_what_was_shown)
{
    make_file("a.snbt", "{a:1}");
    OpenFile *file = open_and_set("a.snbt", 2);
    make_file("a.snbt", "{a:3}");
    ck_assert(!save(file, FORCE_WHAT_WAS_SHOWN));
    ck_assert(error.kind == ERROR_NEEDS_FORCE &&
              refusals_have(&file->refusals, REFUSAL_CHANGED_ON_DISK));
    ck_assert(io_file_holds("a.snbt", bytes_of("{a:3}")) && document_is_modified(file->document));
    ASSERT_OK(save(file, FORCE_WHAT_WAS_SHOWN));
    ck_assert(io_file_holds("a.snbt", bytes_of("{a:2}")));
    file_close(file);
}
END_TEST

START_TEST(parked_bytes_outlast_a_change_to_their_file)
{
    Buffer text = {0};
    Buffer parked = {0};

    buffer_repeat(&text, 'x', 1 << 17);
    make_file("large", buffer_string(&text));
    if (!park_file("large", SIZE_MAX, &parked)) {
        buffer_put_bytes(&parked, buffer_bytes(&text));
        park_bytes(&parked);
    }
    ck_assert(parked.is_mapped);
    make_file("large", "cut");
    park_rest(&parked);
    ck_assert(bytes_are(buffer_bytes(&text), buffer_string(&parked)));
    buffer_puts(&parked, "more");
    ck_assert(parked.failed && parked.size == text.size);
    buffer_free(&parked);
    buffer_free(&text);
}
END_TEST

Suite *store_suite(void)
{
    Suite *suite = suite_create("store");
    TCase *tests = tcase_create("store");
    tcase_add_checked_fixture(tests, enter_scratch_folder, leave_scratch_folder);
    tcase_add_test(tests, paths_resolve_through_links_and_missing_folders);
    tcase_add_test(tests, a_save_keeps_the_old_bytes_as_a_backup);
    tcase_add_test(tests, a_persons_force_covers_only_what_was_shown);
    tcase_add_test(tests, parked_bytes_outlast_a_change_to_their_file);
    suite_add_tcase(suite, tests);
    return suite;
}
