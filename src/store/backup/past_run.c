#include "store/backup/past_run.h"

#include "format/nbt/nbt.h"
#include "store/backup/journal.h"
#include "store/backup/record.h"
#include "store/state.h"

#include <stdio.h>
#include <stdlib.h>

static bool add_stamp(const char *folder, const char *name, void *stamps, Error *error)
{
    const Bytes text = bytes_of(name);
    Stamp stamp;
    (void)folder;
    if (!bytes_end_with(text, ".nbt") || text.size >= sizeof stamp.text)
        return true;
    snprintf(stamp.text, sizeof stamp.text, "%.*s", (int)(text.size - strlen(".nbt")), name);
    BUFFER_PUSH(stamps, stamp);
    return buffer_ok(stamps, error);
}

bool past_run_list(Buffer *stamps, Error *error)
{
    FilePath folder;
    return state_path(&folder, KEPT_RUNS, error) &&
           io_list_folder(folder.text, add_stamp, stamps, error);
}

static Owner read_owner(const Tag *entry)
{
    const Tag *user = record_field(entry, "user", TAG_INT);
    const Tag *group = record_field(entry, "group", TAG_INT);
    const Tag *mode = record_field(entry, "mode", TAG_INT);
    if (!user || !group || !mode)
        return (Owner){0};
    return (Owner){true, (uid_t)user->bits, (gid_t)group->bits, (mode_t)mode->bits & 0777};
}

static void add_change(PastRun *run, FileChange change, const Tag *fingerprints)
{
    change.before = record_fingerprint(fingerprints, "before");
    change.after = record_fingerprint(fingerprints, "after");
    change.order = BUFFER_COUNT(&run->changes, FileChange);
    BUFFER_PUSH(&run->changes, change);
}

static bool read_write(PastRun *run, const char *path, const Tag *entry, Error *error)
{
    const Tag *siblings = record_field(entry, "siblings", TAG_COMPOUND);
    FileChange change = {path, "", record_string(&run->arena, entry, "backup"),
                         .owner = read_owner(entry)};
    if (!siblings || !change.backup)
        return FAIL(error, "it is damaged");

    add_change(run, change, entry);
    for (uint32_t i = 0; i < siblings->count; i++) {
        const Tag *sibling = tag_item(siblings, i);
        change.sibling = arena_copy(&run->arena, tag_name(sibling));
        if (!change.sibling)
            return FAIL_MEMORY(error);
        if (change.sibling[0] == '\0' || strchr(change.sibling, '/'))
            return FAIL(error, "it is damaged");
        add_change(run, change, sibling);
    }
    return buffer_ok(&run->changes, error);
}

/* Other threads' entries may lie between a write and its failure. */
static void call_off(PastRun *run, const char *path)
{
    FileChange *changes = BUFFER_ITEMS(&run->changes, FileChange);
    for (size_t i = BUFFER_COUNT(&run->changes, FileChange); i-- > 0;) {
        if (!changes[i].main || strcmp(changes[i].main, path) != 0)
            continue;
        changes[i].main = NULL;
        if (changes[i].sibling[0] == '\0')
            return;
    }
}

static bool read_entry(PastRun *run, const Tag *entry, Error *error)
{
    if (!run->command) {
        if (!record_check_version(entry, JOURNAL_ROOT_NAME, JOURNAL_VERSION, error))
            return false;
        run->command = record_string(&run->arena, entry, "command");
        return run->command || FAIL(error, "it is damaged");
    }
    const char *path = record_string(&run->arena, entry, "path");
    if (!path || path[0] != '/')
        return FAIL(error, "it is damaged");
    if (bytes_are(tag_name(entry), "write"))
        return read_write(run, path, entry, error);
    if (bytes_are(tag_name(entry), "failed")) {
        call_off(run, path);
        return true;
    }
    const char *named = record_string(&run->arena, entry, "named");
    const RunFile file = {path, named ? named : path};
    BUFFER_PUSH(&run->files, file);
    return buffer_ok(&run->files, error);
}

static int compare_files(const void *left, const void *right)
{
    return strcmp(((const RunFile *)left)->real_path, ((const RunFile *)right)->real_path);
}

static int compare_changes(const void *left, const void *right)
{
    const FileChange *a = left;
    const FileChange *b = right;
    int order = strcmp(a->main, b->main);
    if (order == 0)
        order = strcmp(a->sibling, b->sibling);
    return order != 0 ? order : (a->order > b->order) - (a->order < b->order);
}

static void put_in_order(PastRun *run)
{
    FileChange *changes = BUFFER_ITEMS(&run->changes, FileChange);
    RunFile *files = BUFFER_ITEMS(&run->files, RunFile);
    size_t count = 0;

    for (size_t i = 0; i < BUFFER_COUNT(&run->changes, FileChange); i++)
        if (changes[i].main)
            changes[count++] = changes[i];
    run->changes.size = count * sizeof *changes;
    if (count > 0)
        qsort(changes, count, sizeof *changes, compare_changes);

    if (run->files.size > 0)
        qsort(files, BUFFER_COUNT(&run->files, RunFile), sizeof *files, compare_files);
    count = 0;
    for (size_t i = 0; i < BUFFER_COUNT(&run->files, RunFile); i++)
        if (count == 0 || compare_files(&files[count - 1], &files[i]) != 0)
            files[count++] = files[i];
    run->files.size = count * sizeof *files;
}

bool past_run_read(const Stamp *stamp, PastRun *run, Error *error)
{
    Workspace workspace = {0};
    FilePath path;

    *run = (PastRun){.stamp = *stamp};
    if (!journal_path(&path, stamp, error))
        return false;
    bool ok = io_read_file(path.text, SIZE_MAX, &workspace.bytes, error);
    for (Bytes rest = buffer_bytes(&workspace.bytes); ok && rest.size > 0;) {
        Tag entry;
        size_t used = 0;
        arena_reset(&workspace.arena);
        if (!nbt_read_compound(&workspace.arena, rest, &entry, &used, error)) {
            ok = error->kind != ERROR_MEMORY;
            break;
        }
        ok = read_entry(run, &entry, error);
        rest = bytes_from(rest, used);
    }
    workspace_free(&workspace);
    put_in_order(run);
    return ok || FAIL_WITHIN(error, "%s", path.text);
}

void past_run_free(PastRun *run)
{
    buffer_free(&run->files);
    buffer_free(&run->changes);
    arena_free(&run->arena);
}

bool run_file_is_within(const RunFile *file, const char *path)
{
    return file_path_is_within(file->real_path, path) || file_path_is_within(file->named, path);
}

size_t past_run_count_files(const PastRun *run)
{
    const FileChange *changes = BUFFER_ITEMS(&run->changes, FileChange);
    size_t count = 0;
    for (size_t i = 0; i < BUFFER_COUNT(&run->changes, FileChange); i++)
        count += i == 0 || strcmp(changes[i].main, changes[i - 1].main) != 0;
    return count;
}

const char *past_run_named_path(const PastRun *run, const char *real_path)
{
    const size_t count = BUFFER_COUNT(&run->files, RunFile);
    const RunFile *file = count > 0 ? bsearch(&(RunFile){.real_path = real_path}, run->files.data,
                                              count, sizeof *file, compare_files)
                                    : NULL;
    return file ? file->named : real_path;
}
