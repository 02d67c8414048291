#include "store/io.h"

#include "base/compress.h"
#include "base/memory.h"
#include "base/number.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>

enum { STEP_SIZE = 64 << 10, MOST_LINKS = 40 };

bool file_path_format(FilePath *path, Error *error, const char *format, ...)
{
    FilePath made; /* an argument may be the old path */
    va_list arguments;
    va_start(arguments, format);
    const int size = vsnprintf(made.text, sizeof made.text, format, arguments);
    va_end(arguments);
    if (size < 0 || (size_t)size >= sizeof made.text)
        return FAIL(error, "a file name is too long");
    memcpy(path->text, made.text, (size_t)size + 1);
    return true;
}

const char *file_path_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

Bytes file_path_without_extension(const char *path)
{
    const char *dot = strrchr(file_path_name(path), '.');
    return (Bytes){(const uint8_t *)path, dot ? (size_t)(dot - path) : strlen(path)};
}

bool file_path_is_within(const char *path, const char *folder)
{
    const size_t size = strlen(folder);
    return strncmp(path, folder, size) == 0 &&
           (path[size] == '\0' || path[size] == '/' || bytes_end_with(bytes_of(folder), "/"));
}

bool file_path_beside(FilePath *beside, const char *path, const char *name, Error *error)
{
    return file_path_format(beside, error, "%.*s%s", (int)(file_path_name(path) - path), path,
                            name);
}

bool file_path_folder(FilePath *folder, const char *path, Error *error)
{
    const int size = (int)(file_path_name(path) - path);
    return size == 0 ? file_path_format(folder, error, ".")
                     : file_path_format(folder, error, "%.*s", MAX(size - 1, 1), path);
}

bool file_path_resolve(FilePath *resolved, const char *path, Error *error)
{
    FilePath missing;
    FilePath other;

    if (realpath(path, resolved->text))
        return true;
    if (errno != ENOENT)
        return FAIL_SYSTEM(error, "cannot find the file");
    if (!file_path_format(&missing, error, "%s", path))
        return false;
    /* A link to a file that is yet to be made says where to make it. */
    for (int i = 0; i < MOST_LINKS; i++) {
        const ssize_t size = readlink(missing.text, other.text, sizeof other.text - 1);
        if (size < 0)
            break;
        other.text[size] = '\0';
        if (!file_path_beside(&missing, other.text[0] == '/' ? "" : missing.text, other.text,
                              error))
            return false;
    }
    if (!file_path_beside(&other, missing.text, ".", error))
        return false;
    if (!realpath(other.text, resolved->text))
        return FAIL_SYSTEM(error, "cannot find the file's folder");
    return file_path_format(resolved, error, "%s/%s", resolved->text[1] ? resolved->text : "",
                            file_path_name(missing.text));
}

bool file_path_resolve_planned(FilePath *resolved, const char *path, Error *error)
{
    FilePath folder;
    FilePath outer;

    if (!file_path_folder(&folder, path, error))
        return false;
    if (io_exists(folder.text) || io_is_link(folder.text) || strlen(folder.text) >= strlen(path))
        return file_path_resolve(resolved, path, error);
    return file_path_resolve_planned(&outer, folder.text, error) &&
           file_path_format(resolved, error, "%s/%s", outer.text, file_path_name(path));
}

/* The shell keeps the way by which it came to the current folder in PWD. */
static bool start_of_path(FilePath *start, const char *path, Error *error)
{
    const char *current = getenv("PWD");
    start->text[0] = '\0';
    if (path[0] == '/')
        return true;
    if (current && current[0] == '/' && io_is_same_file(current, "."))
        return file_path_format(start, error, "%s", current);
    return getcwd(start->text, sizeof start->text) ||
           FAIL_SYSTEM(error, "cannot find the current folder");
}

bool file_path_as_named(FilePath *absolute, const char *path, Error *error)
{
    if (!start_of_path(absolute, path, error))
        return false;
    for (Bytes rest = bytes_of(path); rest.size > 0;) {
        const Bytes name = bytes_split(&rest, '/');
        FilePath longer;
        if (name.size == 0 || bytes_are(name, "."))
            continue;
        if (!file_path_format(&longer, error, "%s/%.*s",
                              strcmp(absolute->text, "/") == 0 ? "" : absolute->text,
                              (int)name.size, (const char *)name.data))
            return false;
        if (!bytes_are(name, ".."))
            *absolute = longer;
        else if (!file_path_resolve(absolute, longer.text, error))
            return false;
    }
    return absolute->text[0] != '\0' || file_path_format(absolute, error, "/");
}

bool io_exists(const char *path)
{
    return access(path, F_OK) == 0;
}

bool io_is_folder(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

bool io_is_regular(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

bool io_is_link(const char *path)
{
    struct stat status;
    return lstat(path, &status) == 0 && S_ISLNK(status.st_mode);
}

bool io_find_above(const char *path, const char *name, FilePath *found)
{
    Error ignored;
    for (size_t size = strlen(path); size-- > 0;)
        if (path[size] == '/' &&
            file_path_format(found, &ignored, "%.*s/%s", (int)size, path, name) &&
            io_exists(found->text))
            return true;
    return false;
}

bool io_is_same_file(const char *a, const char *b)
{
    struct stat first;
    struct stat second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

bool io_check_room(const char *folder, uint64_t size, Error *error)
{
    struct statvfs disk;
    if (statvfs(folder, &disk) != 0 || disk.f_blocks == 0) /* some file systems do not say */
        return true;
    const uint64_t room = (uint64_t)(geteuid() == 0 ? disk.f_bfree : disk.f_bavail) * disk.f_frsize;
    return size <= room || FAIL(error, "the disk is too full: %s is needed, and %s is free",
                                number_size_text(size).text, number_size_text(room).text);
}

bool io_sync_folder_of(const char *path, Error *error)
{
    FilePath folder;
    if (!file_path_beside(&folder, path, ".", error))
        return false;
    const int descriptor = open(folder.text, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return errno == EACCES || FAIL_SYSTEM(error, "cannot sync the folder");
    const bool ok =
        fsync(descriptor) == 0 || errno == EINVAL || FAIL_SYSTEM(error, "cannot sync the folder");
    close(descriptor);
    return ok;
}

bool io_read_descriptor(int descriptor, size_t limit, Buffer *out, Error *error)
{
    struct stat status;
    const bool has_size = fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode);

    if (has_size && (uint64_t)status.st_size > limit)
        return compress_refuse_size(limit, error);
    buffer_clear(out);
    if (has_size && buffer_reserve(out, (size_t)status.st_size + 1))
        memory_prepare(out->data, (size_t)status.st_size);
    for (size_t room = has_size ? (size_t)status.st_size + 1 : STEP_SIZE; buffer_reserve(out, room);
         room = 1) {
        const ssize_t size = read(descriptor, out->data + out->size, out->capacity - 1 - out->size);
        if (size == 0)
            return true;
        if (size < 0)
            return errno == EINTR ? FAIL_AS(error, ERROR_STOPPED, "stopped")
                                  : FAIL_SYSTEM(error, "cannot read");
        out->size += (size_t)size;
        if (out->size > limit)
            return compress_refuse_size(limit, error);
    }
    return FAIL_MEMORY(error);
}

bool io_read_file(const char *path, size_t limit, Buffer *out, Error *error)
{
    const int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return errno == ENOENT ? FAIL_AS(error, ERROR_MISSING, "no such file")
                               : FAIL_SYSTEM(error, "cannot open");
    const bool ok = io_read_descriptor(descriptor, limit, out, error);
    close(descriptor);
    return ok;
}

bool io_read_start(const char *path, uint8_t *start, size_t size, Error *error)
{
    const int descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    ssize_t step = 1;

    if (descriptor < 0)
        return errno == ENOENT ? FAIL_AS(error, ERROR_MISSING, "no such file")
                               : FAIL_SYSTEM(error, "cannot open");
    memset(start, 0, size);
    for (size_t done = 0; done < size && step > 0; done += step > 0 ? (size_t)step : 0)
        step = read(descriptor, start + done, size - done);
    const bool ok = step >= 0 || FAIL_SYSTEM(error, "cannot read");
    close(descriptor);
    return ok;
}

bool io_write_all(int descriptor, Bytes bytes)
{
    while (bytes.size > 0) {
        const ssize_t size = write(descriptor, bytes.data, bytes.size);
        if (size < 0 && errno != EINTR)
            return false;
        bytes = bytes_from(bytes, size > 0 ? (size_t)size : 0);
    }
    return true;
}

bool io_descriptor_holds(int descriptor, Bytes bytes)
{
    uint8_t block[STEP_SIZE];
    for (size_t at = 0;;) {
        const ssize_t size = pread(descriptor, block, sizeof block, (off_t)at);
        if (size <= 0)
            return size == 0 && at == bytes.size;
        if ((size_t)size > bytes.size - at || memcmp(block, bytes.data + at, (size_t)size) != 0)
            return false;
        at += (size_t)size;
    }
}

bool io_file_holds(const char *path, Bytes bytes)
{
    const int descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (descriptor < 0)
        return false;
    const bool holds = io_descriptor_holds(descriptor, bytes);
    close(descriptor);
    return holds;
}

static int is_shown(const struct dirent *entry)
{
    return entry->d_name[0] != '.';
}

static int compare_names(const struct dirent **a, const struct dirent **b)
{
    return strcmp((*a)->d_name, (*b)->d_name);
}

bool io_list_folder(const char *folder, NameVisitor *visit, void *context, Error *error)
{
    struct dirent **entries = NULL;
    const int count = scandir(folder, &entries, is_shown, compare_names);
    if (count < 0)
        return errno == ENOENT || FAIL_SYSTEM(error, "cannot list the folder");
    bool ok = true;
    for (int i = 0; i < count; i++) {
        ok = ok && visit(folder, entries[i]->d_name, context, error);
        free(entries[i]);
    }
    free(entries);
    return ok;
}

static bool note_entry(const char *folder, const char *name, void *has_any, Error *error)
{
    (void)folder, (void)name, (void)error;
    return *(bool *)has_any = true;
}

bool io_folder_has_entries(const char *path)
{
    bool has_any = false;
    io_list_folder(path, note_entry, &has_any, &(Error){0});
    return has_any;
}
