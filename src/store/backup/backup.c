#include "store/backup/backup.h"

#include "store/backup/snapshot.h"
#include "store/state.h"

#include <stdio.h>
#include <unistd.h>

#define SUFFIX ".v2"

bool backup_name(FilePath *backup, const char *real_path, const Stamp *run, Error *error)
{
    return state_folder_for(backup, KEPT_BACKUPS, real_path, error) &&
           file_path_format(backup, error, "%s/%s-%.*s" SUFFIX, backup->text, stamp_now().text,
                            STAMP_TIME_SIZE, run->text);
}

bool backup_name_sibling(FilePath *path, const char *backup, const char *sibling, Error *error)
{
    return file_path_format(path, error, "%s.%s", backup, sibling);
}

bool backup_run_of(const char *name, Stamp *run)
{
    const char *suffix = strstr(name, SUFFIX);
    if (!suffix || suffix - name <= STAMP_TIME_SIZE)
        return false;
    snprintf(run->text, sizeof run->text, "%.*s-%ld", STAMP_TIME_SIZE, suffix - STAMP_TIME_SIZE,
             stamp_process(name));
    return true;
}

bool backup_keep(const char *backup, const char *real_path, const Contents *contents, BackupWay way,
                 Error *error)
{
    FilePath folder;
    if (!state_make_folders(backup, error) || !file_path_beside(&folder, backup, ".", error))
        return false;
    /* A clone comes first: a program that still has the file open could write to a link. */
    if (replace_private_by_clone(backup, real_path))
        return true;
    if (way == BACKUP_MAY_LINK && link(real_path, backup) == 0)
        return io_sync_folder_of(backup, error);
    return io_check_room(folder.text, contents_size(contents), error) &&
           replace_private(backup, contents, SYNC_NOW, error);
}

void backup_make_private(const char *backup)
{
    struct stat status;
    if (stat(backup, &status) == 0 && status.st_nlink == 1 && (status.st_mode & 07777) != 0600)
        (void)chmod(backup, 0600);
}

typedef struct {
    const char *backup; /* its name */
    Buffer *siblings;   /* to read them into; NULL to remove them */
} SiblingVisit;

static bool visit_sibling(const char *folder, const char *name, void *context, Error *error)
{
    const SiblingVisit *visit = context;
    const size_t size = strlen(visit->backup);
    FilePath path;
    Buffer bytes = {0};

    if (strncmp(name, visit->backup, size) != 0 || name[size] != '.')
        return true;
    if (!file_path_format(&path, error, "%s/%s", folder, name))
        return false;
    if (!visit->siblings) {
        unlink(path.text);
        return true;
    }
    const bool ok =
        io_read_file(path.text, SIZE_MAX, &bytes, error) &&
        siblings_add(visit->siblings, bytes_of(name + size + 1), buffer_bytes(&bytes), error);
    buffer_free(&bytes);
    return ok;
}

static bool visit_siblings(const char *backup, Buffer *siblings, Error *error)
{
    FilePath folder;
    return file_path_beside(&folder, backup, ".", error) &&
           io_list_folder(folder.text, visit_sibling,
                          &(SiblingVisit){file_path_name(backup), siblings}, error);
}

void backup_remove(const char *backup)
{
    Error ignored;
    unlink(backup); /* first, so that it is never listed without its siblings */
    visit_siblings(backup, NULL, &ignored);
    kept_remove(backup);
}

void backup_drop_links(const char *real_path)
{
    struct stat status;
    Buffer backups = {0};
    Error ignored;

    if (stat(real_path, &status) != 0 || status.st_nlink < 2)
        return;
    backup_list(&backups, real_path, &ignored);
    for (size_t i = 0; i < BUFFER_COUNT(&backups, KeptFile); i++) {
        const char *backup = BUFFER_ITEMS(&backups, KeptFile)[i].path.text;
        if (io_is_same_file(backup, real_path))
            backup_remove(backup);
    }
    buffer_free(&backups);
}

bool backup_list(Buffer *backups, const char *real_path, Error *error)
{
    if (!kept_list(backups, KEPT_BACKUPS, real_path, error))
        return false;

    KeptFile *files = BUFFER_ITEMS(backups, KeptFile);
    size_t count = 0;
    for (size_t i = 0; i < BUFFER_COUNT(backups, KeptFile); i++) {
        const char *name = file_path_name(files[i].path.text);
        if (strstr(name, SUFFIX ".")) /* a sibling */
            continue;
        if (strstr(name, SUFFIX)) /* a link keeps the old file's time */
            files[i].time = stamp_time(name);
        files[count++] = files[i];
    }
    backups->size = count * sizeof *files;
    return true;
}

bool backup_read(const char *backup, Encoded *contents, Error *error)
{
    if (!bytes_end_with(bytes_of(backup), SUFFIX))
        return snapshot_read(backup, contents, NULL, error);
    return (io_read_file(backup, SIZE_MAX, &contents->bytes, error) &&
            visit_siblings(backup, &contents->siblings, error)) ||
           FAIL_WITHIN(error, "%s", backup);
}
