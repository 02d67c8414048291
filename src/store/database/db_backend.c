#include "store/database/db_backend.h"

#include "store/database/db_document.h"
#include "store/database/db_folder.h"
#include "store/database/db_revert.h"
#include "store/database/db_write.h"
#include "store/save.h"

static bool read_folder(const OpenFile *file, Reading **reading, Error *error)
{
    return db_folder_read(file->real_path.text, read_size_limit(&file->options), reading, error);
}

static bool open_database(OpenFile *file, Error *error)
{
    return file_path_resolve(&file->real_path, file->path.text, error) &&
           db_document_open(file, error);
}

static bool add_log(const DbSave *save, const KeyChanges *changes, const NewLog *log,
                    bool *has_changed, Error *error)
{
    const OpenFile *file = save->file;
    const DbWrite write = {save->request->journal,
                           file->path.text,
                           file->real_path.text,
                           save->reading,
                           changes,
                           log,
                           .notices = &file->document->notices};
    return db_write(&write, has_changed, error);
}

static bool commit(OpenFile *file, const SaveRequest *request, SaveResult *result, Error *error)
{
    const char *folder = file->real_path.text;
    const bool is_dry = request->journal->is_dry;
    DbSave save = {file, request, .write = add_log};
    Reading *reading = NULL;

    *result = (SaveResult){.outcome = SAVE_NOT_NEEDED};
    if (save_is_of_copy(file, request))
        return save_file(file, request, result, error);
    if (!document_is_modified(file->document))
        return true;

    DbLocks locks = is_dry ? (DbLocks){-1, -1} : db_take_turn(folder);
    refusals_check_target(&save.refusals, file->path.text, folder, &file->document->notices);
    if (!is_dry)
        db_lock_game(&locks, folder);
    bool ok = read_folder(file, &reading, error);
    save.reading = reading;
    ok = ok && db_document_save(&save, result, error);
    db_unlock(locks);
    reading_close(reading);
    return ok;
}

const StoreBackend database_backend = {
    .claims = db_folder_is_at,
    .open = open_database,
    .read_again = db_document_read_again,
    .has_changed_on_disk = db_document_has_changed,
    .commit = commit,
    .encode_work = db_document_encode_work,
    .read_kept = db_document_read_kept,
    .read_database = read_folder,
    .examine_run = db_examine_run,
    .take_back_run = db_take_back_run,
};
