#include "store/backup/kept.h"

#include "base/number.h"
#include "store/state.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

enum { SECONDS_SIZE = 12 };

Stamp stamp_now(void)
{
    struct timespec now = {0, 0};
    Stamp stamp;
    clock_gettime(CLOCK_REALTIME, &now);
    snprintf(stamp.text, sizeof stamp.text, "%012lld%09d-%d", (long long)now.tv_sec,
             (int)now.tv_nsec, (int)getpid());
    return stamp;
}

time_t stamp_time(const char *name)
{
    int64_t seconds = 0;
    number_parse_integer((Bytes){(const uint8_t *)name, strnlen(name, SECONDS_SIZE)}, &seconds);
    return (time_t)seconds;
}

long stamp_process(const char *name)
{
    const char *dash = strchr(name, '-');
    return dash ? strtol(dash + 1, NULL, 10) : 0;
}

bool kept_describe(const char *folder, const char *name, KeptFile *file)
{
    struct stat status;
    Error ignored;
    if (!strchr(name, '-') || !file_path_format(&file->path, &ignored, "%s/%s", folder, name) ||
        stat(file->path.text, &status) != 0 || !S_ISREG(status.st_mode))
        return false;
    file->time = status.st_mtime;
    file->size = (uint64_t)status.st_size;
    return true;
}

static bool list_one(const char *folder, const char *name, void *files, Error *error)
{
    KeptFile file;
    if (kept_describe(folder, name, &file))
        BUFFER_PUSH(files, file);
    return buffer_ok(files, error);
}

bool kept_list(Buffer *files, const char *kind, const char *real_path, Error *error)
{
    FilePath folder;
    return state_folder_for(&folder, kind, real_path, error) &&
           io_list_folder(folder.text, list_one, files, error);
}

bool kept_any(const char *kind)
{
    FilePath folder;
    return state_path(&folder, kind, &(Error){0}) && io_folder_has_entries(folder.text);
}

void kept_remove(const char *path)
{
    FilePath folder;
    Error ignored;
    unlink(path);
    if (file_path_beside(&folder, path, "", &ignored))
        rmdir(folder.text);
}
