#include "store/database/db_users.h"

#include "store/io.h"

#include <dirent.h>
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

/* Not CURRENT, which is what other nbedits hold as they take turns. */
static bool is_kept_open_by_game(const char *text)
{
    const Bytes name = bytes_of(text);
    return bytes_start_with(name, "MANIFEST-") || bytes_end_with(name, ".log") ||
           bytes_end_with(name, ".ldb") || bytes_are(name, "LOCK") || bytes_are(name, "LOG");
}

/* A container has other paths to the same files, so only the name is taken from the link. */
static bool leads_into(const char *link, const char *folder)
{
    FilePath target;
    FilePath own;
    Error ignored;
    const ssize_t size = readlink(link, target.text, sizeof target.text - 1);

    if (size <= 0)
        return false;
    target.text[size] = '\0';
    const char *name = file_path_name(target.text);
    return is_kept_open_by_game(name) && file_path_format(&own, &ignored, "%s/%s", folder, name) &&
           io_is_same_file(link, own.text);
}

static bool process_uses(const char *process, const char *folder)
{
    FilePath path;
    Error ignored;
    DIR *descriptors =
        file_path_format(&path, &ignored, "/proc/%s/fd", process) ? opendir(path.text) : NULL;
    bool does = false;

    if (!descriptors)
        return false;
    for (const struct dirent *entry = readdir(descriptors); entry && !does;
         entry = readdir(descriptors))
        does = file_path_format(&path, &ignored, "/proc/%s/fd/%s", process, entry->d_name) &&
               leads_into(path.text, folder);
    closedir(descriptors);
    return does;
}

bool db_is_open_elsewhere(const char *folder)
{
    DIR *processes = opendir("/proc");
    bool is_open = false;

    if (!processes)
        return false;
    for (const struct dirent *entry = readdir(processes); entry && !is_open;
         entry = readdir(processes))
        is_open = is_digit(entry->d_name[0]) && strtol(entry->d_name, NULL, 10) != getpid() &&
                  process_uses(entry->d_name, folder);
    closedir(processes);
    return is_open;
}

/* A plain POSIX lock: it is not held against our own checks, which must come before it. */
int db_keep_game_out(const char *folder)
{
    struct flock lock = {.l_type = F_WRLCK, .l_whence = SEEK_SET};
    FilePath path;
    Error ignored;
    const int descriptor = file_path_format(&path, &ignored, "%s/LOCK", folder)
                               ? open(path.text, O_RDWR | O_CLOEXEC | O_NONBLOCK)
                               : -1;
    if (descriptor >= 0)
        (void)fcntl(descriptor, F_SETLK, &lock); /* a forced save goes on without it */
    return descriptor;
}
