#include "store/archive/archive_file.h"

#include "store/backup/backup.h"
#include "store/lock.h"
#include "store/write_files.h"

/* The real path is the archive's own and then the entry, and the first may have any name. */
static bool find_archive(const OpenFile *file, ArchivePath *path, Error *error)
{
    if (!archive_path_split(file->path.text, path))
        return FAIL(error, "the archive has gone");
    const size_t size = strlen(file->real_path.text) - strlen(path->entry.text) - 1;
    return file_path_format(&path->archive, error, "%.*s", (int)size, file->real_path.text);
}

bool archive_open(const OpenFile *file, Archive *archive, Error *error)
{
    archive->zip = NULL;
    return find_archive(file, &archive->path, error) &&
           zipped_open(archive->path.archive.text, read_size_limit(&file->options), &archive->zip,
                       error);
}

int archive_take_turn(OpenFile *file, const SaveRequest *request, Refusals *refusals)
{
    ArchivePath path;
    Error ignored;

    if (!find_archive(file, &path, &ignored))
        return -1;
    refusals_check_target(refusals, path.archive.text, path.archive.text, &file->document->notices);
    if (request->journal->is_dry)
        return -1;
    const int lock = lock_for_saving(path.archive.text);
    backup_drop_links(path.archive.text);
    return lock;
}

bool archive_write_entry(OpenFile *file, Journal *journal, const Archive *archive, const char *name,
                         Bytes contents, bool *has_changed, Error *error)
{
    Buffer bytes = {0};

    *has_changed = false;
    bool ok = zipped_with_entry(archive->zip, name, contents, &bytes, error);
    const FileWrite write = {
        .journal = journal,
        .path = file->path.text,
        .real_path = archive->path.archive.text,
        .contents = &(Contents){.bytes = buffer_bytes(&bytes)},
        .known = zipped_bytes(archive->zip),
        .notices = &file->document->notices,
    };
    ok = ok && write_files(&write, has_changed, error);
    if (!ok && *has_changed)
        *has_changed = io_file_holds(write.real_path, buffer_bytes(&bytes));
    buffer_free(&bytes);
    return ok;
}
