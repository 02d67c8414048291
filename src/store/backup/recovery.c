#include "store/backup/recovery.h"

#include "store/archive/archive_path.h"
#include "store/lock.h"
#include "store/state.h"

#include <errno.h>
#include <signal.h>

bool recovery_is_stale(const OpenFile *file)
{
    const uint32_t revision = history_revision(&file->document->history);
    const bool has_work =
        document_is_modified(file->document) && (revision != 0 || file->is_on_disk);
    return has_work ? file_has_path(file) && revision != file->recovery_revision
                    : file->recovery.text[0] != '\0';
}

uint64_t recovery_base(const OpenFile *file)
{
    return bytes_hash(file_known_bytes(file), BYTES_HASH_SEED);
}

static void forget(FilePath *path)
{
    if (path->text[0] != '\0')
        kept_remove(path->text);
    path->text[0] = '\0';
}

static bool choose_path(OpenFile *file, Error *error)
{
    FilePath *path = &file->recovery;
    if (path->text[0] == '\0' &&
        !(state_folder_for(path, KEPT_RECOVERY, file->real_path.text, error) &&
          file_path_format(path, error, "%s/%s.nbt", path->text, stamp_now().text)))
        return false;
    return state_make_folders(path->text, error);
}

bool recovery_update(OpenFile *file, Syncing syncing, Error *error)
{
    Document *document = file->document;
    const bool tries_again = syncing == SYNC_NOW && file->recovery_has_failed;
    if (!recovery_is_stale(file) && !tries_again)
        return true;
    if (!document_is_modified(document)) {
        forget(&file->recovery);
        file->recovery_revision = NO_REVISION;
        return true;
    }
    const size_t notices = document->notices.size;
    Encoded encoded = {0};
    file->recovery_revision = history_revision(&document->history); /* a failure is reported once */
    const bool ok = file->backend->encode_work(file, &encoded, error) && choose_path(file, error) &&
                    snapshot_write(file->recovery.text,
                                   &(Snapshot){file->real_path.text, buffer_bytes(&encoded.bytes),
                                               &encoded.siblings, recovery_base(file)},
                                   syncing, error);
    file->recovery_has_failed = !ok;
    document->notices.size = notices;
    encoded_free(&encoded);
    return ok || FAIL_WITHIN(error, "cannot keep a recovery file");
}

void recovery_discard(OpenFile *file)
{
    forget(&file->recovery);

    if (!document_is_modified(file->document) &&
        history_holds(&file->document->history, file->recovered_revision))
        forget(&file->recovered_from);
    file->recovery_revision = NO_REVISION;
}

/*
 * A process id alone may have been used again since, so its owner must also have the file open.
 * That cannot be told of one in an archive, or of one that is yet to be made.
 */
static bool is_in_use(const OpenFile *file, const KeptFile *entry)
{
    const long process = stamp_process(file_path_name(entry->path.text));
    const bool is_taken = strcmp(entry->path.text, file->recovered_from.text) == 0 &&
                          history_holds(&file->document->history, file->recovered_revision);
    return is_taken || strcmp(entry->path.text, file->recovery.text) == 0 ||
           (process > 0 && (kill((pid_t)process, 0) == 0 || errno == EPERM) &&
            (!io_exists(file->real_path.text) ||
             lock_is_open_elsewhere(file->real_path.text, file->announcement)));
}

bool recovery_find(const OpenFile *file, KeptFile *entry)
{
    Buffer entries = {0};
    Error ignored;
    bool found = false;
    if (file_has_path(file))
        kept_list(&entries, KEPT_RECOVERY, file->real_path.text, &ignored);
    for (size_t i = BUFFER_COUNT(&entries, KeptFile); !found && i-- > 0;) {
        *entry = BUFFER_ITEMS(&entries, KeptFile)[i];
        found = !is_in_use(file, entry);
    }
    buffer_free(&entries);
    return found;
}

bool recovery_is_kept_for(const char *path)
{
    OpenFile file = {.announcement = -1};
    KeptFile entry;
    Error ignored;
    return archive_path_resolve(&file.real_path, path, &ignored) && recovery_find(&file, &entry);
}
