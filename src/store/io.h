/* Whole files, and their names. */
#ifndef NBEDIT_STORE_IO_H
#define NBEDIT_STORE_IO_H

#include "base/buffer.h"

#include <limits.h>

#ifndef PATH_MAX
#define PATH_MAX 4096
#endif

/* Held by value, so that paths need no owner. */
typedef struct {
    char text[PATH_MAX];
} FilePath;

bool file_path_format(FilePath *path, Error *error, const char *format, ...) PRINTF_LIKE(3, 4);

/* The file called `name` in the folder that holds `path`. */
bool file_path_beside(FilePath *beside, const char *path, const char *name, Error *error);

/* The folder that holds `path`, with no slash at its end unless it is the root. */
bool file_path_folder(FilePath *folder, const char *path, Error *error);

/* An absolute path without symbolic links, also for a file that does not exist yet. */
bool file_path_resolve(FilePath *resolved, const char *path, Error *error);

/* The same, when folders on the way to it may be missing too. */
bool file_path_resolve_planned(FilePath *resolved, const char *path, Error *error);

/* An absolute path that keeps the symbolic links by which the user got there. */
bool file_path_as_named(FilePath *absolute, const char *path, Error *error);

/* Whether `path` is `folder` or lies beneath it, going by their spelling alone. */
bool file_path_is_within(const char *path, const char *folder);

/* What follows the last slash. */
const char *file_path_name(const char *path);

/* Up to the last dot of its name. */
Bytes file_path_without_extension(const char *path);

bool io_exists(const char *path);
bool io_is_folder(const char *path);
bool io_folder_has_entries(const char *path);
bool io_is_regular(const char *path);
bool io_is_link(const char *path);

/* Finds the nearest file of that name in the folders that hold the absolute `path`. */
bool io_find_above(const char *path, const char *name, FilePath *found);

/* Whether the two names lead to one file. */
bool io_is_same_file(const char *a, const char *b);

/* Fails, saying how much is missing, unless the disk that holds `folder` can take `size` more. */
bool io_check_room(const char *folder, uint64_t size, Error *error);

/* Makes the names in the folder that holds `path` survive a power cut. */
bool io_sync_folder_of(const char *path, Error *error);

/* Both replace the contents of `out`. A file that is not there is an ERROR_MISSING. */
bool io_read_descriptor(int descriptor, size_t limit, Buffer *out, Error *error);
bool io_read_file(const char *path, size_t limit, Buffer *out, Error *error);

/* Reads its first `size` bytes, or as many as it has; the rest of `start` is zeroed. */
bool io_read_start(const char *path, uint8_t *start, size_t size, Error *error);

/* Leaves the cause in errno. */
bool io_write_all(int descriptor, Bytes bytes);

/* Whether the file holds exactly `bytes`. Needs no memory. */
bool io_descriptor_holds(int descriptor, Bytes bytes);
bool io_file_holds(const char *path, Bytes bytes);

/* Calls `visit` with each name in a folder that does not start with a dot, in byte order. */
typedef bool NameVisitor(const char *folder, const char *name, void *context, Error *error);
bool io_list_folder(const char *folder, NameVisitor *visit, void *context, Error *error);

#endif
