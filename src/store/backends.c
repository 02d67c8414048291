#include "store/backends.h"

#include "store/plain_file.h"

static const StoreBackend *const backends[] = {&plain_file_backend};

static const StoreBackend *find_backend(const char *path)
{
    size_t i = 0;
    while (backends[i]->claims && !backends[i]->claims(path))
        i++;
    return backends[i];
}

bool file_open(const char *path, const ReadOptions *options, OpenFile **opened, Error *error)
{
    return file_open_as(path, options, (Opening){0}, opened, error);
}

bool file_open_as(const char *path, const ReadOptions *options, Opening opening, OpenFile **opened,
                  Error *error)
{
    OpenFile *file = file_new(find_backend(path), path, error);
    if (!file)
        return false;
    file->options = *options;
    file->opening = opening;
    if (!file->backend->open(file, error)) {
        file_close(file);
        return false;
    }
    file->form = *file->document->storage;
    *opened = file;
    return true;
}

bool file_create(const char *path, Format format, const StorageChoice *choice, OpenFile **created,
                 Error *error)
{
    if (io_exists(path))
        return FAIL(error, "the file exists; leave out --new to open it");
    OpenFile *file = file_new(&plain_file_backend, path, error);
    if (!file)
        return false;
    if ((strcmp(path, "-") != 0 && !file_path_resolve(&file->real_path, path, error)) ||
        !format_start_document(format, file_path_name(path), choice, &file->document, &file->form,
                               error)) {
        file_close(file);
        return false;
    }
    file->document->history.saved_revision = NO_REVISION;
    *created = file;
    return true;
}
