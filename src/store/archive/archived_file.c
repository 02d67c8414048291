/*
 * An entry that is a file of its own: a .mcworld's level.dat, or a song that is zipped with its
 * sounds.
 */
#include "store/archive/archive_backends.h"

#include "format/detect.h"
#include "store/archive/archive_file.h"
#include "store/backup/recovery.h"
#include "store/plain_file.h"
#include "store/save.h"

#include <unistd.h>

static bool claims(const char *path)
{
    ArchivePath split;
    return archive_path_split(path, &split) && split.entry.text[0];
}

static bool has_entry(const OpenFile *file, const Archive *archive, Error *error)
{
    const char *song = NULL;

    if (!bytes_fit_pattern(bytes_of(file->path.text), bytes_of("*.zip")))
        return true;
    for (size_t i = zipped_count(archive->zip); i-- > 0;) {
        const char *name = zipped_name(archive->zip, i);
        if (strcmp(name, archive->path.entry.text) == 0)
            return true;
        song = bytes_fit_pattern(bytes_of(name), bytes_of("*.nbs")) ? name : song;
    }
    return song ? FAIL(error, "this ZIP archive has no song.nbs; open %s/%s", file->path.text, song)
                : FAIL(error, "this is a ZIP archive; unpack it first");
}

static bool read_document(const OpenFile *file, Document **document, Error *error)
{
    ReadOptions options = file->options;
    Archive archive;
    Bytes contents = {0};
    Buffer bytes = {0};
    bool ok = archive_open(file, &archive, error) && has_entry(file, &archive, error) &&
              zipped_read(archive.zip, archive.path.entry.text, &contents, error);

    options.name = file_path_name(file->real_path.text);
    buffer_put_bytes(&bytes, contents);
    ok = ok && buffer_ok(&bytes, error) && detect_and_read(&bytes, &options, document, error);
    buffer_free(&bytes);
    zipped_close(archive.zip);
    return ok;
}

static bool open_entry(OpenFile *file, Error *error)
{
    file->is_on_disk = true;
    return archive_path_resolve(&file->real_path, file->path.text, error) &&
           read_document(file, &file->document, error);
}

static bool is_as_known(const OpenFile *file, const Archive *archive)
{
    Bytes contents;
    Error ignored;
    return zipped_read(archive->zip, archive->path.entry.text, &contents, &ignored) &&
           bytes_equal(contents, file_known_bytes(file));
}

static bool has_changed_on_disk(const OpenFile *file)
{
    Archive archive;
    Error ignored;
    const bool is_same = archive_open(file, &archive, &ignored) && is_as_known(file, &archive);
    zipped_close(archive.zip);
    return !is_same;
}

static void remember(OpenFile *file, Encoded *encoded, const Storage *form, Journal *journal)
{
    buffer_free(&file->saved);
    file->saved = encoded->bytes;
    encoded->bytes = (Buffer){0};
    file->form = *form;
    file->form.is_salvaged = false;
    if (file->saved_in_run != journal->serial)
        journal_count_saved(journal, file->path.text);
    file->saved_in_run = journal->serial;
}

static bool write_entry(OpenFile *file, const SaveRequest *request, const Archive *archive,
                        EntrySave *save, Error *error)
{
    bool has_changed = false;
    const bool ok = archive_write_entry(file, request->journal, archive, archive->path.entry.text,
                                        buffer_bytes(&save->encoded.bytes), &has_changed, error);
    if (has_changed) {
        remember(file, &save->encoded, &save->storage, request->journal);
        file->document->history.saved_revision = NO_REVISION;
    }
    if (ok) {
        history_mark_saved(&file->document->history);
        recovery_discard(file);
    }
    return ok;
}

/* With all that is zipped beside it. */
static bool save_zipped_copy(OpenFile *file, const SaveRequest *request, SaveResult *result,
                             Error *error)
{
    SaveRequest plain = *request;
    Encoded encoded = {0};
    Archive archive = {0};
    Buffer bytes = {0};

    plain.path = NULL;
    const bool ok =
        archive_open(file, &archive, error) && save_encode(file, &plain, &encoded, error) &&
        zipped_with_entry(archive.zip, archive.path.entry.text, buffer_bytes(&encoded.bytes),
                          &bytes, error) &&
        save_other(file, request, &(Contents){.bytes = buffer_bytes(&bytes)}, NULL, result, error);
    if (ok)
        file->copied_revision = history_revision(&file->document->history);
    zipped_close(archive.zip);
    encoded_free(&encoded);
    buffer_free(&bytes);
    return ok;
}

static bool save_elsewhere(OpenFile *file, const SaveRequest *request, SaveResult *result,
                           Error *error)
{
    if (bytes_fit_any_pattern(bytes_of(request->path), bytes_of("*.zip *.mcworld")))
        return save_zipped_copy(file, request, result, error);
    const bool ok = save_file(file, request, result, error);
    if (ok && result->outcome == SAVE_WROTE_FILE) /* it has moved out of the archive */
        file->backend = &plain_file_backend;
    return ok;
}

static bool commit(OpenFile *file, const SaveRequest *request, SaveResult *result, Error *error)
{
    EntrySave save = {0};
    Archive archive = {0};
    Buffer remarks = {0};

    *result = (SaveResult){.outcome = SAVE_NOT_NEEDED};
    if (save_is_of_copy(file, request))
        return save_elsewhere(file, request, result, error);
    bool ok = save_encode_entry(file, request, &save, error);
    if (!ok || !save.is_needed) {
        encoded_free(&save.encoded);
        return ok;
    }
    *result = (SaveResult){SAVE_WROTE_FILE, save.encoded.bytes.size};

    const int lock = archive_take_turn(file, request, &save.refusals);
    ok = archive_open(file, &archive, error);
    if (ok && !is_as_known(file, &archive))
        refusals_add_changed(&save.refusals, "file");
    ok = ok &&
         refusals_overcome(&save.refusals, request->force, &file->refusals, &remarks, error) &&
         (request->journal->is_dry || write_entry(file, request, &archive, &save, error));
    if (ok && request->journal->is_dry)
        file->copied_revision = history_revision(&file->document->history);
    if (ok)
        buffer_put_bytes(&file->document->notices, buffer_bytes(&remarks));
    if (lock >= 0)
        close(lock);
    zipped_close(archive.zip);
    encoded_free(&save.encoded);
    buffer_free(&remarks);
    return ok;
}

const StoreBackend archived_file_backend = {
    .claims = claims,
    .open = open_entry,
    .read_again = read_document,
    .has_changed_on_disk = has_changed_on_disk,
    .commit = commit,
    .encode_work = plain_file_encode_work,
    .read_kept = plain_file_read_kept,
};
