#include "store/database/db_document.h"

#include "format/bedrock/database_rules.h"
#include "format/bedrock/pending.h"
#include "format/bedrock/settle.h"
#include "store/backup/recovery.h"
#include "store/database/kept_keys.h"

bool db_document_open(OpenFile *file, Error *error)
{
    Reading *reading = NULL;

    if (!file->backend->read_database(file, &reading, error))
        return false;
    file->is_on_disk = true;
    buffer_put_bytes(&file->saved, buffer_bytes(&reading->state));
    return database_new_document(reading_as_base(reading), &file->options, &file->document,
                                 error) &&
           buffer_ok(&file->saved, error);
}

bool db_document_read_again(const OpenFile *file, Document **document, Error *error)
{
    Reading *reading = NULL;
    return file->backend->read_database(file, &reading, error) &&
           database_new_document(reading_as_base(reading), &file->options, document, error);
}

static bool is_as_known(const OpenFile *file, const Reading *reading)
{
    return bytes_equal(buffer_bytes(&reading->state), file_known_bytes(file));
}

bool db_document_has_changed(const OpenFile *file)
{
    Reading *reading = NULL;
    Error ignored;
    const bool is_same =
        file->backend->read_database(file, &reading, &ignored) && is_as_known(file, reading);
    reading_close(reading);
    return !is_same;
}

bool db_document_encode_work(OpenFile *file, Encoded *work, Error *error)
{
    Edit edit = edit_begin(file->document);
    Pending pending = {0};
    const bool ok = database_settle(&edit, error) &&
                    pending_find(file->document, &pending, error) &&
                    kept_keys_write(&work->bytes, &pending.unsaved, KEEP_WORK, error);
    edit_rollback(&edit);
    pending_free(&pending);
    return ok;
}

bool db_document_read_kept(const OpenFile *file, Encoded *kept, Document **document, Error *error)
{
    KeyChanges changes = {0};
    Reading *reading = NULL;
    bool ok = kept_keys_read(buffer_bytes(&kept->bytes), &changes, error) &&
              file->backend->read_database(file, &reading, error) &&
              reading_rebase(reading, &changes, error) && reading_imagine(reading, &changes, error);

    if (ok)
        ok = database_new_document(reading_as_base(reading), &file->options, document, error);
    else
        reading_close(reading);
    if (ok)
        database_of(*document)->kept = changes;
    else
        key_changes_free(&changes);
    return ok;
}

/* One save on its way. */
typedef struct {
    DbSave *save;
    Edit settling;
    Pending pending;
    NewLog log;
    Buffer next_state;
    Buffer remarks;
    Error *error;
} Saver;

static bool check_request(const DbSave *save, Error *error)
{
    const StorageChoice *choice = &save->request->choice;
    const Error *damage = leveldb_log_damage(save->reading->db);

    if (save->request->compacts || choice->has_format || choice->has_compression ||
        choice->has_encoding || choice->has_root || choice->has_header || choice->has_song_version)
        return FAIL(error, "a database is saved only in the form that it has");
    if (!damage)
        damage = leveldb_log_damage(database_of(save->file->document)->base.db);
    return !damage ||
           FAIL(error, "not saved, as a log is damaged, and newer data may be hidden: %s",
                damage->message);
}

/*
 * Over a database that has changed, the document is still of the old one, so the state that we
 * know stays as it is, and every later save needs force too.
 */
static bool prepare(Saver *saver)
{
    const OpenFile *file = saver->save->file;
    const Reading *reading = saver->save->reading;
    KeyChanges *changes = &saver->pending.unsaved;

    if (!database_settle(&saver->settling, saver->error) ||
        !pending_find(file->document, &saver->pending, saver->error) ||
        (!is_as_known(file, reading) && !reading_rebase(reading, changes, saver->error)))
        return false;
    key_changes_drop_idle(changes);
    buffer_put_bytes(&saver->next_state, file_known_bytes(file));
    if (key_changes_count(changes) == 0)
        return buffer_ok(&saver->next_state, saver->error);
    if (!reading_make_log(reading, changes, &saver->log, saver->error))
        return false;
    if (is_as_known(file, reading))
        reading_put_state(&saver->next_state, saver->log.name,
                          fingerprint_of(buffer_bytes(&saver->log.bytes)));
    return buffer_ok(&saver->next_state, saver->error);
}

static bool write_log(Saver *saver, bool *has_changed)
{
    const DbSave *save = saver->save;
    OpenFile *file = save->file;
    Journal *journal = save->request->journal;

    if (key_changes_count(&saver->pending.unsaved) == 0) {
        *has_changed = true;
        return true;
    }
    const bool ok =
        save->write(save, &saver->pending.unsaved, &saver->log, has_changed, saver->error);
    if (*has_changed && file->saved_in_run != journal->serial) {
        journal_count_saved(journal, file->path.text);
        file->saved_in_run = journal->serial;
    }
    return ok;
}

/* Nothing here may fail once the log is in place. */
static bool write_and_remember(Saver *saver)
{
    OpenFile *file = saver->save->file;
    History *history = &file->document->history;
    bool has_changed = false;

    if (!edit_reserve_amendment(&saver->settling, saver->error))
        return false;
    const bool ok = write_log(saver, &has_changed);
    if (!has_changed)
        return false;
    edit_amend(&saver->settling);
    pending_mark_saved(file->document, &saver->pending);
    buffer_free(&file->saved);
    file->saved = saver->next_state;
    saver->next_state = (Buffer){0};
    if (!ok) { /* only the sync failed, so the recovery file stays */
        history->saved_revision = NO_REVISION;
        return false;
    }
    history_mark_saved(history);
    recovery_discard(file);
    return true;
}

bool db_document_save(DbSave *save, SaveResult *result, Error *error)
{
    OpenFile *file = save->file;
    Document *document = file->document;
    const size_t notices = document->notices.size;
    const bool is_dry = save->request->journal->is_dry;
    Saver saver = {save, edit_begin(document), .error = error};

    if (!is_as_known(file, save->reading))
        refusals_add_changed(&save->refusals, "database");
    const bool ok = check_request(save, error) &&
                    refusals_overcome(&save->refusals, save->request->force, &file->refusals,
                                      &saver.remarks, error) &&
                    prepare(&saver) && (is_dry || write_and_remember(&saver));

    *result = (SaveResult){SAVE_WROTE_FILE, saver.log.bytes.size};
    if (ok && is_dry)
        file->copied_revision = history_revision(&document->history);
    if (ok)
        buffer_put_bytes(&document->notices, buffer_bytes(&saver.remarks));
    else
        document->notices.size = notices; /* they told of what has not happened */
    edit_rollback(&saver.settling);
    pending_free(&saver.pending);
    buffer_free(&saver.log.bytes);
    buffer_free(&saver.next_state);
    buffer_free(&saver.remarks);
    return ok;
}
