#include "store/backends.h"

#include "store/archive/archive_backends.h"
#include "store/archive/archive_path.h"
#include "store/database/db_backend.h"
#include "store/plain_file.h"

static const StoreBackend *const backends[] = {&archived_database_backend, &archived_file_backend,
                                               &database_backend, &plain_file_backend};

const StoreBackend *backend_of(const char *path)
{
    size_t i = 0;
    while (backends[i]->claims && !backends[i]->claims(path))
        i++;
    return backends[i];
}

bool path_is_folder_of_files(const char *path)
{
    return io_is_folder(path) ? !backend_of(path)->read_database : archive_is_at(path);
}

bool file_open(const char *path, const ReadOptions *options, OpenFile **opened, Error *error)
{
    return file_open_as(path, options, (Opening){0}, opened, error);
}

bool file_open_as(const char *path, const ReadOptions *options, Opening opening, OpenFile **opened,
                  Error *error)
{
    OpenFile *file = file_new(backend_of(path), path, error);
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

bool file_create(const char *path, Format format, const ReadOptions *options, OpenFile **created,
                 Error *error)
{
    if (io_exists(path))
        return FAIL(error, "the file exists; leave out --new to open it");
    OpenFile *file = file_new(&plain_file_backend, path, error);
    if (!file)
        return false;
    if ((strcmp(path, "-") != 0 && !file_path_resolve(&file->real_path, path, error)) ||
        !format_start_document(format, file_path_name(path), options, &file->document, &file->form,
                               error)) {
        file_close(file);
        return false;
    }
    file->options.text_encoding = options->text_encoding;
    file->document->history.saved_revision = NO_REVISION;
    *created = file;
    return true;
}
