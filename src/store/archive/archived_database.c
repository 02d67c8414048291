/* The database in a .mcworld. A save adds its log as a new entry. */
#include "store/archive/archive_backends.h"

#include "store/archive/archive_file.h"
#include "store/database/db_document.h"
#include "store/save.h"

#include <stdlib.h>
#include <unistd.h>

static bool claims(const char *path)
{
    ArchivePath split;
    return archive_path_split(path, &split) && strcmp(file_path_name(split.entry.text), "db") == 0;
}

static bool name_entry(FilePath *entry, const Archive *archive, const char *name, Error *error)
{
    return file_path_format(entry, error, "%s/%s", archive->path.entry.text, name);
}

static bool list(void *context, LevelDbFileVisitor *visit, void *visitor, Error *error)
{
    const Archive *archive = context;
    FilePath prefix;

    if (!name_entry(&prefix, archive, "", error))
        return false;
    for (size_t i = 0; i < zipped_count(archive->zip); i++) {
        const char *name = zipped_name(archive->zip, i);
        if (!bytes_start_with(bytes_of(name), prefix.text))
            continue;
        name += strlen(prefix.text);
        if (name[0] && !strchr(name, '/') && !visit(visitor, name, error))
            return false;
    }
    return true;
}

static bool read_range(void *context, const char *name, uint64_t offset, size_t size, Buffer *out,
                       Error *error)
{
    const Archive *archive = context;
    FilePath entry;
    Bytes contents;

    buffer_clear(out);
    if (!name_entry(&entry, archive, name, error) ||
        !zipped_read(archive->zip, entry.text, &contents, error))
        return false;
    if (offset < contents.size)
        buffer_append(out, contents.data + offset, MIN(size, contents.size - (size_t)offset));
    return buffer_ok(out, error);
}

static bool read_file(void *context, const char *name, Buffer *out, Error *error)
{
    return read_range(context, name, 0, SIZE_MAX, out, error);
}

static void release(void *context)
{
    Archive *archive = context;
    zipped_close(archive->zip);
    free(archive);
}

static bool read_archive(const OpenFile *file, Reading **reading, Error *error)
{
    Archive *archive = malloc(sizeof *archive);

    *reading = NULL;
    if (!archive)
        return FAIL_MEMORY(error);
    if (!archive_open(file, archive, error)) {
        free(archive);
        return false;
    }
    return reading_open((DatabaseFiles){{archive, list, read_file, read_range}, release},
                        read_size_limit(&file->options), reading, error);
}

static bool open_database(OpenFile *file, Error *error)
{
    return archive_path_resolve(&file->real_path, file->path.text, error) &&
           db_document_open(file, error);
}

static bool add_log(const DbSave *save, const KeyChanges *changes, const NewLog *log,
                    bool *has_changed, Error *error)
{
    const Archive *archive = save->reading->files.source.context;
    FilePath entry;

    (void)changes;
    return name_entry(&entry, archive, log->name, error) &&
           archive_write_entry(save->file, save->request->journal, archive, entry.text,
                               buffer_bytes(&log->bytes), has_changed, error);
}

static bool commit(OpenFile *file, const SaveRequest *request, SaveResult *result, Error *error)
{
    DbSave save = {file, request, .write = add_log};
    Reading *reading = NULL;

    *result = (SaveResult){.outcome = SAVE_NOT_NEEDED};
    if (save_is_of_copy(file, request))
        return save_file(file, request, result, error);
    if (!document_is_modified(file->document))
        return true;

    const int lock = archive_take_turn(file, request, &save.refusals);
    bool ok = read_archive(file, &reading, error);
    save.reading = reading;
    ok = ok && db_document_save(&save, result, error);
    if (lock >= 0)
        close(lock);
    reading_close(reading);
    return ok;
}

const StoreBackend archived_database_backend = {
    .claims = claims,
    .open = open_database,
    .read_again = db_document_read_again,
    .has_changed_on_disk = db_document_has_changed,
    .commit = commit,
    .encode_work = db_document_encode_work,
    .read_kept = db_document_read_kept,
    .read_database = read_archive,
};
