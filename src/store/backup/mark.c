#include "store/backup/mark.h"

#include "format/nbt/nbt.h"
#include "store/backup/journal.h"
#include "store/backup/record.h"
#include "store/replace.h"
#include "store/state.h"

#include <stdio.h>
#include <unistd.h>

enum { MARK_VERSION = 1 };
#define ROOT_NAME "nbedit mark"

bool mark_set(const char *real_path, const Stamp *run, Error *error)
{
    Buffer record = {0};
    FilePath path;

    record_begin(&record, ROOT_NAME);
    record_put_int(&record, "version", MARK_VERSION);
    record_put_string(&record, "path", real_path);
    record_put_string(&record, "run", run->text);
    record_end(&record);
    const bool ok =
        buffer_ok(&record, error) && state_folder_for(&path, KEPT_MARKS, real_path, error) &&
        file_path_format(&path, error, "%s-%s.nbt", path.text, run->text) &&
        state_make_folders(path.text, error) &&
        replace_private(path.text, &(Contents){.bytes = buffer_bytes(&record)}, SYNC_NOW, error);
    buffer_free(&record);
    return ok;
}

static bool read_mark(const char *path, Mark *mark, Error *error)
{
    Workspace workspace = {0};
    Tag root;
    size_t used = 0;
    bool ok =
        io_read_file(path, DEFAULT_SIZE_LIMIT, &workspace.bytes, error) &&
        nbt_read_compound(&workspace.arena, buffer_bytes(&workspace.bytes), &root, &used, error) &&
        record_check_version(&root, ROOT_NAME, MARK_VERSION, error);
    const char *file = ok ? record_string(&workspace.arena, &root, "path") : NULL;
    const char *run = ok ? record_string(&workspace.arena, &root, "run") : NULL;

    ok = file && run && file_path_format(&mark->real_path, error, "%s", file);
    if (ok)
        snprintf(mark->run.text, sizeof mark->run.text, "%s", run);
    workspace_free(&workspace);
    return ok;
}

static bool was_written_later(const char *real_path, const char *mark)
{
    enum { LONGEST_OVERWRITE_SECONDS = 10 };
    struct stat file;
    struct stat marked;
    return stat(real_path, &file) == 0 && stat(mark, &marked) == 0 &&
           file.st_mtime > marked.st_mtime + LONGEST_OVERWRITE_SECONDS;
}

typedef struct {
    const char *real_path;
    Mark *found; /* NULL to remove them instead */
    bool is_found;
} MarkVisit;

static bool visit_mark(const char *folder, const char *name, void *context, Error *error)
{
    MarkVisit *visit = context;
    FilePath path;
    Mark mark;

    if (!file_path_format(&path, error, "%s/%s", folder, name) ||
        !read_mark(path.text, &mark, error) ||
        !io_is_same_file(mark.real_path.text, visit->real_path))
        return true;
    if (!visit->found) {
        unlink(path.text);
    } else if (!journal_is_being_written(&mark.run) &&
               !was_written_later(visit->real_path, path.text)) {
        *visit->found = mark;
        visit->is_found = true;
    }
    return true;
}

static bool visit_marks(MarkVisit visit)
{
    FilePath folder;
    Error ignored;
    return state_path(&folder, KEPT_MARKS, &ignored) &&
           io_list_folder(folder.text, visit_mark, &visit, &ignored) && visit.is_found;
}

bool mark_explain(const char *real_path, Buffer *advice)
{
    Mark mark;
    if (!mark_find(real_path, &mark))
        return false;
    buffer_printf(advice,
                  "a save was cut off while it was overwriting this file in place, so it may be "
                  "damaged; 'revert' on %s puts back the backup",
                  strcmp(mark.real_path.text, real_path) == 0 ? "it" : mark.real_path.text);
    return true;
}

void mark_clear(const char *real_path)
{
    visit_marks((MarkVisit){.real_path = real_path});
}

bool mark_find(const char *real_path, Mark *mark)
{
    return visit_marks((MarkVisit){real_path, .found = mark});
}
