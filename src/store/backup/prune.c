#include "store/backup/prune.h"

#include "base/arena.h"
#include "store/backup/backup.h"
#include "store/backup/journal.h"
#include "store/state.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

typedef struct {
    const char *path;
    uint64_t size;
    time_t time; /* of its run, if it has one */
    Stamp run;   /* empty for version 1 */
} Backup;

typedef struct {
    Arena paths;
    Buffer backups; /* of Backup */
    uint64_t size;
    time_t oldest_kept;
    Stamp newest_runs[RUNS_ALWAYS_KEPT];
} Pruning;

static bool gather_backup(const char *folder, const char *name, void *context, Error *error)
{
    Pruning *pruning = context;
    KeptFile file;
    if (!kept_describe(folder, name, &file))
        return true;

    Backup backup = {arena_copy(&pruning->paths, bytes_of(file.path.text)), file.size,
                     .time = file.time};
    if (backup_run_of(name, &backup.run))
        backup.time = stamp_time(backup.run.text);
    pruning->size += file.size;
    BUFFER_PUSH(&pruning->backups, backup);
    return backup.path ? buffer_ok(&pruning->backups, error) : FAIL_MEMORY(error);
}

static bool gather_folder(const char *folder, const char *name, void *pruning, Error *error)
{
    FilePath inner;
    return file_path_format(&inner, error, "%s/%s", folder, name) &&
           (!io_is_folder(inner.text) || io_list_folder(inner.text, gather_backup, pruning, error));
}

static int compare_ages(const void *left, const void *right)
{
    const Backup *a = left;
    const Backup *b = right;
    if (a->time != b->time)
        return a->time < b->time ? -1 : 1;
    const int order = strcmp(a->run.text, b->run.text);
    return order != 0 ? order : strcmp(file_path_name(a->path), file_path_name(b->path));
}

static bool is_among_newest(const Pruning *pruning, const Stamp *run)
{
    for (size_t i = 0; run->text[0] != '\0' && i < RUNS_ALWAYS_KEPT; i++)
        if (strcmp(pruning->newest_runs[i].text, run->text) == 0)
            return true;
    return false;
}

static void prune_backups(Pruning *pruning, time_t since)
{
    Backup *backups = BUFFER_ITEMS(&pruning->backups, Backup);
    const size_t count = BUFFER_COUNT(&pruning->backups, Backup);
    bool removes = false;

    if (count > 0)
        qsort(backups, count, sizeof *backups, compare_ages);
    for (size_t i = count, found = 0; i-- > 0 && found < RUNS_ALWAYS_KEPT;)
        if (backups[i].run.text[0] != '\0' && !is_among_newest(pruning, &backups[i].run))
            pruning->newest_runs[found++] = backups[i].run;

    for (size_t i = 0; i < count && backups[i].time < since; i++) {
        const Stamp *run = &backups[i].run;
        const bool has_run = run->text[0] != '\0';
        if (i == 0 || !has_run || strcmp(run->text, backups[i - 1].run.text) != 0) {
            if (backups[i].time >= pruning->oldest_kept &&
                pruning->size <= (uint64_t)BACKUP_MEBIBYTES << 20)
                break;
            removes = !has_run || !(is_among_newest(pruning, run) || journal_is_being_written(run));
        }
        if (removes) {
            kept_remove(backups[i].path);
            pruning->size -= backups[i].size;
        }
    }
}

/* A run's record and its marks both have names that end with its stamp. */
static bool prune_record(const char *folder, const char *name, void *context, Error *error)
{
    const Pruning *pruning = context;
    const char *dash = strrchr(name, '-');
    FilePath path;
    Stamp run;

    if (!dash || dash - name < STAMP_TIME_SIZE)
        return true;
    const char *start = dash - STAMP_TIME_SIZE;
    snprintf(run.text, sizeof run.text, "%.*s", (int)strcspn(start, "."), start);
    if (stamp_time(run.text) < pruning->oldest_kept && !is_among_newest(pruning, &run) &&
        file_path_format(&path, error, "%s/%s", folder, name))
        unlink(path.text);
    return true;
}

static bool visit_kind(const char *kind, NameVisitor *visit, Pruning *pruning)
{
    FilePath folder;
    Error ignored;
    return state_path(&folder, kind, &ignored) &&
           io_list_folder(folder.text, visit, pruning, &ignored);
}

void prune_state(time_t since)
{
    Pruning pruning = {.oldest_kept = time(NULL) - (time_t)BACKUP_DAYS * 24 * 60 * 60};
    if (visit_kind(KEPT_BACKUPS, gather_folder, &pruning)) {
        prune_backups(&pruning, since);
        visit_kind(KEPT_RUNS, prune_record, &pruning);
        visit_kind(KEPT_MARKS, prune_record, &pruning);
    }
    arena_free(&pruning.paths);
    buffer_free(&pruning.backups);
}
