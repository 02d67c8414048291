#include "store/file.h"

#include <stdlib.h>
#include <unistd.h>

OpenFile *file_new(const StoreBackend *backend, const char *path, Error *error)
{
    OpenFile *file = calloc(1, sizeof *file);
    if (!file) {
        error_set_memory(error);
        return NULL;
    }
    file->backend = backend;
    file->announcement = -1;
    file->copied_revision = file->recovery_revision = NO_REVISION;
    if (file_path_format(&file->path, error, "%s", path))
        return file;
    free(file);
    return NULL;
}

void file_close(OpenFile *file)
{
    if (!file)
        return;
    if (file->announcement >= 0)
        close(file->announcement);
    document_free(file->document);
    buffer_free(&file->saved);
    siblings_free(&file->siblings);
    free(file);
}

bool file_is_at(const OpenFile *file, const char *path)
{
    FilePath resolved;
    Error ignored;
    return io_is_same_file(file->real_path.text, path) ||
           (file_path_resolve(&resolved, path, &ignored) &&
            strcmp(resolved.text, file->real_path.text) == 0);
}
