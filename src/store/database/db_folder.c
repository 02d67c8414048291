#include "store/database/db_folder.h"

#include "format/format.h"
#include "store/io.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct {
    FilePath path;
    size_t size_limit;
} Folder;

typedef struct {
    LevelDbFileVisitor *visit;
    void *visitor;
} Listing;

bool db_folder_is_at(const char *path)
{
    FilePath other;
    Error ignored;

    if (format_of_name(file_path_name(path), &(Format){0}) || /* spares most files a system call */
        !file_path_format(&other, &ignored, "%s/CURRENT", path) || !io_exists(other.text))
        return false;
    return strcmp(file_path_name(path), "db") == 0 || bytes_end_with(bytes_of(path), "/db/") ||
           strcmp(path, "db/") == 0 ||
           (file_path_resolve(&other, path, &ignored) &&
            strcmp(file_path_name(other.text), "db") == 0);
}

static bool list_one(const char *folder, const char *name, void *context, Error *error)
{
    const Listing *listing = context;
    (void)folder;
    return listing->visit(listing->visitor, name, error);
}

static bool list(void *context, LevelDbFileVisitor *visit, void *visitor, Error *error)
{
    const Folder *folder = context;
    return io_list_folder(folder->path.text, list_one, &(Listing){visit, visitor}, error);
}

static bool read_file(void *context, const char *name, Buffer *out, Error *error)
{
    const Folder *folder = context;
    FilePath path;
    return file_path_format(&path, error, "%s/%s", folder->path.text, name) &&
           io_read_file(path.text, folder->size_limit, out, error);
}

static bool read_at(int descriptor, uint64_t offset, size_t size, Buffer *out, Error *error)
{
    while (out->size < size) {
        const ssize_t got =
            pread(descriptor, out->data + out->size, size - out->size, (off_t)(offset + out->size));
        if (got == 0)
            break;
        if (got < 0 && errno != EINTR)
            return FAIL_SYSTEM(error, "cannot read");
        out->size += got > 0 ? (size_t)got : 0;
    }
    return true;
}

static bool read_range(void *context, const char *name, uint64_t offset, size_t size, Buffer *out,
                       Error *error)
{
    const Folder *folder = context;
    FilePath path;

    buffer_clear(out);
    if (!file_path_format(&path, error, "%s/%s", folder->path.text, name))
        return false;
    if (!buffer_reserve(out, size))
        return FAIL_MEMORY(error);
    const int descriptor = open(path.text, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (descriptor < 0 && errno == ENOENT)
        return FAIL(error, "it has gone since the database was opened; 'reload' reads it afresh");
    if (descriptor < 0)
        return FAIL_SYSTEM(error, "cannot open");
    const bool ok = read_at(descriptor, offset, size, out, error);
    close(descriptor);
    return ok;
}

bool db_folder_read(const char *path, size_t size_limit, Reading **reading, Error *error)
{
    Folder *folder = malloc(sizeof *folder);

    *reading = NULL;
    if (!folder)
        return FAIL_MEMORY(error);
    folder->size_limit = size_limit;
    if (!file_path_format(&folder->path, error, "%s", path)) {
        free(folder);
        return false;
    }
    return reading_open((DatabaseFiles){{folder, list, read_file, read_range}, free}, size_limit,
                        reading, error);
}
