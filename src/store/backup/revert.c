#include "store/backup/revert.h"

#include "store/backends.h"
#include "store/backup/backup.h"
#include "store/backup/mark.h"
#include "store/database/db_backend.h"
#include "store/lock.h"
#include "store/refusal.h"
#include "store/replace.h"
#include "store/state.h"
#include "store/write_files.h"

#include <unistd.h>

/* All the changes to one file and its siblings. The first is the file's own first. */
typedef struct {
    const FileChange *changes;
    size_t count;
    const StoreBackend *backend;
    Fingerprint found; /* what the file held when it was looked at */
    RunFinding finding;
} Group;

static bool path_of(FilePath *path, const FileChange *change, Error *error)
{
    return change->sibling[0] ? file_path_beside(path, change->main, change->sibling, error)
                              : file_path_format(path, error, "%s", change->main);
}

static bool backup_of(FilePath *path, const FileChange *change, Error *error)
{
    return state_folder_for(path, KEPT_BACKUPS, change->main, error) &&
           file_path_format(path, error, "%s/%s", path->text, change->backup) &&
           (!change->sibling[0] || backup_name_sibling(path, path->text, change->sibling, error));
}

static bool has_backup(const FileChange *change)
{
    FilePath path;
    Fingerprint found;
    Error ignored;
    return !change->before.exists ||
           (backup_of(&path, change, &ignored) && fingerprint_file(path.text, &found, &ignored) &&
            fingerprint_equal(found, change->before));
}

static bool is_first_change_of_file(const Group *group, size_t index)
{
    return index == 0 ||
           strcmp(group->changes[index].sibling, group->changes[index - 1].sibling) != 0;
}

/* A run that was cut off may have left the file as any of its writes found it or made it. */
static bool was_left_by_run(const Group *group, const char *sibling, Fingerprint found)
{
    for (size_t i = 0; i < group->count; i++) {
        const FileChange *change = &group->changes[i];
        if (strcmp(change->sibling, sibling) == 0 &&
            (fingerprint_equal(found, change->before) || fingerprint_equal(found, change->after)))
            return true;
    }
    return false;
}

static RunWrites writes_of(const Revert *revert, const Group *group, Buffer *notices)
{
    return (RunWrites){
        group->changes,  group->count,   past_run_named_path(revert->run, group->changes->main),
        revert->journal, revert->forces, notices};
}

static bool examine_by_backend(const Revert *revert, Group *group, Error *error)
{
    const RunWrites writes = writes_of(revert, group, NULL);

    if (!group->backend->examine_run(&writes, &group->finding, error))
        return FAIL_WITHIN(error, "%s", group->changes->main);
    if (group->finding.has_changed_since)
        revert->say(revert->context, group->changes->main,
                    bytes_of("what that run wrote has changed since"));
    return true;
}

static bool examine_files(const Revert *revert, Group *group, Error *error)
{
    Mark mark;
    const bool was_cut_off = mark_find(group->changes->main, &mark) &&
                             strcmp(mark.run.text, revert->run->stamp.text) == 0;

    for (size_t i = 0; i < group->count; i++) {
        const FileChange *change = &group->changes[i];
        FilePath path;
        Fingerprint found;
        if (!is_first_change_of_file(group, i))
            continue;
        if (!path_of(&path, change, error) || !fingerprint_file(path.text, &found, error))
            return FAIL_WITHIN(error, "%s", change->main);
        if (i == 0)
            group->found = found;
        group->finding.needs_writing |= !fingerprint_equal(found, change->before);
        if (!was_cut_off && !was_left_by_run(group, change->sibling, found)) {
            group->finding.has_changed_since = true;
            revert->say(revert->context, path.text, bytes_of("has changed since that run"));
        }
    }
    for (size_t i = 0; group->finding.needs_writing && i < group->count; i++)
        group->finding.lacks_backup |=
            is_first_change_of_file(group, i) && !has_backup(&group->changes[i]);
    return true;
}

static bool examine(const Revert *revert, Group *group, Error *error)
{
    /* A link may have given a database its name, and nothing else that is saved is a folder. */
    group->backend =
        io_is_folder(group->changes->main) ? &database_backend : backend_of(group->changes->main);
    if (!(group->backend->examine_run ? examine_by_backend : examine_files)(revert, group, error))
        return false;
    if (group->finding.lacks_backup)
        revert->say(revert->context, group->changes->main,
                    bytes_of("cannot be put back: its backup was not kept, or is gone or altered"));
    return true;
}

static bool may_go_on(const Revert *revert, Error *error)
{
    return !*revert->stop || FAIL_AS(error, ERROR_STOPPED, "stopped");
}

static bool gather_groups(const Revert *revert, Buffer *groups, Error *error)
{
    const FileChange *changes = BUFFER_ITEMS(&revert->run->changes, FileChange);
    const size_t count = BUFFER_COUNT(&revert->run->changes, FileChange);

    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && strcmp(changes[end].main, changes[first].main) == 0)
            end++;
        Group group = {&changes[first], .count = end - first};
        if (!may_go_on(revert, error) || !examine(revert, &group, error))
            return false;
        if (group.finding.needs_writing)
            BUFFER_PUSH(groups, group);
    }
    return buffer_ok(groups, error);
}

static void say_lines(const Revert *revert, const char *path, Buffer *lines)
{
    for (Bytes rest = buffer_bytes(lines); rest.size > 0;)
        revert->say(revert->context, path, bytes_split(&rest, '\n'));
    buffer_free(lines);
}

static bool check_groups(const Revert *revert, const Group *groups, size_t count, Error *error)
{
    size_t refused = 0;
    for (size_t i = 0; i < count; i++) {
        const char *path = groups[i].changes->main;
        Refusals refusals = {0};
        Buffer lines = {0};
        refusals_check_target(&refusals, past_run_named_path(revert->run, path), path, &lines);
        refusals_put(&lines, &refusals);
        say_lines(revert, path, &lines);
        refused += groups[i].finding.has_changed_since || groups[i].finding.lacks_backup ||
                   refusals_any(&refusals);
    }
    return refused == 0 || revert->forces ||
           FAIL_AS(error, ERROR_NEEDS_FORCE,
                   "nothing was put back, because of %s; 'revert --force' does what it can anyway",
                   refused == 1 ? "that file" : "those files");
}

/* `old` gets the siblings as they were, and `all` just the names of every one. */
static bool read_siblings(const Group *group, Buffer *old, Buffer *all, Error *error)
{
    Buffer bytes = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < group->count; i++) {
        const FileChange *change = &group->changes[i];
        const Bytes name = bytes_of(change->sibling);
        FilePath backup;
        if (name.size == 0 || !is_first_change_of_file(group, i))
            continue;
        ok = siblings_add(all, name, (Bytes){0}, error);
        if (ok && change->before.exists)
            ok = backup_of(&backup, change, error) &&
                 io_read_file(backup.text, SIZE_MAX, &bytes, error) &&
                 siblings_add(old, name, buffer_bytes(&bytes), error);
    }
    buffer_free(&bytes);
    return ok;
}

static bool is_as_examined(const Group *group, Error *error)
{
    Fingerprint found;
    return fingerprint_file(group->changes->main, &found, error) &&
           (fingerprint_equal(found, group->found) ||
            FAIL(error, "another program changed the file meanwhile"));
}

static bool put_files_back(const Revert *revert, const Group *group, Error *error)
{
    const FileChange *first = group->changes;
    FilePath backup = {""};
    const Contents contents = contents_of_file(backup.text, first->before.size);
    Buffer siblings = {0};
    Buffer former = {0};
    Buffer notices = {0};
    const FileWrite write = {
        .journal = revert->journal,
        .path = past_run_named_path(revert->run, first->main),
        .real_path = first->main,
        .contents = first->before.exists ? &contents : NULL,
        .new_owner = first->owner,
        .siblings = &siblings,
        .former_siblings = &former,
        .removes_former_siblings = true,
        .may_be_open = revert->forces || lock_is_open_for_writing(first->main),
        .notices = &notices,
    };
    bool has_changed = false;

    const int lock = lock_for_saving(first->main);
    const bool ok = is_as_examined(group, error) &&
                    (!first->before.exists || owner_make_folders(first->main, error)) &&
                    backup_of(&backup, first, error) &&
                    read_siblings(group, &siblings, &former, error) &&
                    write_files(&write, &has_changed, error);
    if (lock >= 0)
        close(lock);
    say_lines(revert, first->main, &notices);
    siblings_free(&siblings);
    siblings_free(&former);
    return ok;
}

static bool put_back(const Revert *revert, const Group *group, Error *error)
{
    if (!group->backend->take_back_run)
        return put_files_back(revert, group, error);

    Buffer notices = {0};
    const RunWrites writes = writes_of(revert, group, &notices);
    const bool ok = group->backend->take_back_run(&writes, error);
    say_lines(revert, group->changes->main, &notices);
    return ok;
}

/* What a kill can leave besides the files themselves. */
static void remove_leftovers(const PastRun *run)
{
    const RunFile *files = BUFFER_ITEMS(&run->files, RunFile);
    for (size_t i = 0; i < BUFFER_COUNT(&run->files, RunFile); i++) {
        const char *path = files[i].real_path;
        const size_t folder = (size_t)(file_path_name(path) - path);
        const char *previous = i > 0 ? files[i - 1].real_path : "";
        if (strncmp(path, previous, folder) != 0 || file_path_name(previous) != previous + folder)
            replace_remove_leftovers(path, stamp_process(run->stamp.text));
        backup_drop_links(path);
    }
}

/* A file may have been marked, and then not touched. */
static void clear_marks(const PastRun *run)
{
    for (size_t i = 0; kept_any(KEPT_MARKS) && i < BUFFER_COUNT(&run->files, RunFile); i++) {
        const char *path = BUFFER_ITEMS(&run->files, RunFile)[i].real_path;
        Mark mark;
        if (mark_find(path, &mark) && strcmp(mark.run.text, run->stamp.text) == 0)
            mark_clear(path);
    }
}

static bool put_all_back(const Revert *revert, const Group *groups, size_t count,
                         RevertTally *tally, Error *error)
{
    tally->left = count;
    for (size_t i = 0; i < count && may_go_on(revert, error); i++) {
        const FileChange *first = groups[i].changes;
        if (groups[i].finding.lacks_backup)
            continue;
        if (revert->journal->is_dry) {
            revert->say(revert->context, first->main,
                        bytes_of(first->before.exists ? "would be put back" : "would be removed"));
        } else if (!put_back(revert, &groups[i], error)) {
            revert->say(revert->context, first->main, bytes_of(error->message));
            continue;
        }
        tally->left--;
        ++*(first->before.exists ? &tally->put_back : &tally->removed);
    }
    return tally->left == 0 ||
           (may_go_on(revert, error) &&
            FAIL(error, "%zu file%s could not be put back", tally->left, plural(tally->left)));
}

bool revert_run(const Revert *revert, RevertTally *tally, Error *error)
{
    Buffer groups = {0};
    const bool is_dry = revert->journal->is_dry;

    *tally = (RevertTally){0};
    if (journal_is_being_written(&revert->run->stamp))
        return FAIL(error, "that run is still going");
    bool ok = gather_groups(revert, &groups, error);
    const Group *all = BUFFER_ITEMS(&groups, Group);
    const size_t count = BUFFER_COUNT(&groups, Group);

    ok = ok && check_groups(revert, all, count, error);
    if (ok && !is_dry)
        remove_leftovers(revert->run);
    ok = ok && put_all_back(revert, all, count, tally, error);
    if (ok && !is_dry)
        clear_marks(revert->run);
    buffer_free(&groups);
    return ok;
}
