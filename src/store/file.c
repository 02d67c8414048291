#include "store/file.h"

#include "store/archive/archive_path.h"
#include "store/park.h"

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

void file_rest(OpenFile *file)
{
    const Document *document = file->document;

    if (file->opening.is_parked)
        park_bytes(&file->saved);
    park_rest(&file->saved);
    park_rest(&document->original);
    for (size_t i = 0; i < BUFFER_COUNT(&document->kept, Buffer); i++)
        park_rest(&BUFFER_ITEMS(&document->kept, Buffer)[i]);
}

OpenFile *file_find_among(const Buffer *files, const char *path)
{
    FilePath resolved;
    Error ignored;

    if (files->size == 0 || !(archive_path_resolve(&resolved, path, &ignored) ||
                              file_path_resolve_planned(&resolved, path, &ignored)))
        return NULL;
    for (size_t i = 0; i < BUFFER_COUNT(files, OpenFile *); i++) {
        OpenFile *file = BUFFER_ITEMS(files, OpenFile *)[i];
        if (strcmp(file->real_path.text, resolved.text) == 0)
            return file;
    }
    return NULL;
}

bool file_is_at(const OpenFile *file, const char *path)
{
    FilePath resolved;
    Error ignored;
    return io_is_same_file(file->real_path.text, path) ||
           (archive_path_resolve(&resolved, path, &ignored) &&
            strcmp(resolved.text, file->real_path.text) == 0);
}
