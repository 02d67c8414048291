#include "store/database/db_write.h"

#include "store/backup/backup.h"
#include "store/database/db_folder.h"
#include "store/database/db_users.h"
#include "store/database/kept_keys.h"
#include "store/lock.h"
#include "store/replace.h"
#include "store/state.h"

#include <unistd.h>

typedef struct {
    const DbWrite *write;
    FilePath log;
    Replacement replacement;
    FilePath backup;
    bool is_recorded;
    bool has_backup;
    Error *error;
} Writer;

DbLocks db_take_turn(const char *folder)
{
    FilePath current;
    Error ignored;
    const bool has_path = file_path_format(&current, &ignored, "%s/CURRENT", folder);
    return (DbLocks){has_path ? lock_for_saving(current.text) : -1, -1};
}

void db_lock_game(DbLocks *locks, const char *folder)
{
    locks->game = db_keep_game_out(folder);
}

void db_unlock(DbLocks locks)
{
    if (locks.game >= 0)
        close(locks.game);
    if (locks.turn >= 0)
        close(locks.turn);
}

static bool prepare(Writer *writer)
{
    const DbWrite *write = writer->write;
    FilePath current;

    if (!file_path_format(&writer->log, writer->error, "%s/%s", write->real_path,
                          write->log ? write->log->name : write->old_log) ||
        !file_path_beside(&current, writer->log.text, "CURRENT", writer->error))
        return false;
    if (!write->log)
        return true;
    if (io_exists(writer->log.text))
        return FAIL(writer->error, "another program changed the database while it was being saved");
    return replace_prepare(&writer->replacement, writer->log.text,
                           &(Contents){.bytes = buffer_bytes(&write->log->bytes)},
                           owner_of(current.text), writer->error) == REPLACE_DONE;
}

/* A folder has no fingerprint, so `before` is that of its state, and `after` of the backup. */
static bool record(Writer *writer, Bytes kept)
{
    const DbWrite *write = writer->write;
    Journal *journal = write->journal;
    const JournalSibling log = {file_path_name(writer->log.text),
                                .after = writer->replacement.written};

    if (!backup_name(&writer->backup, write->real_path, &journal->stamp, writer->error))
        return false;
    const JournalWrite entry = {write->real_path,
                                file_path_name(writer->backup.text),
                                fingerprint_of(buffer_bytes(&write->reading->state)),
                                fingerprint_of(kept),
                                .siblings = &log,
                                .sibling_count = write->log != NULL};

    /* The backup comes first: `revert` cannot tell what a write without one has done. */
    writer->has_backup = journal->keeps_backups;
    if (journal->keeps_backups && !(state_make_folders(writer->backup.text, writer->error) &&
                                    replace_private(writer->backup.text, &(Contents){.bytes = kept},
                                                    SYNC_NOW, writer->error)))
        return false;
    writer->is_recorded = journal_note_write(journal, &entry, writer->error);
    return writer->is_recorded && (!journal->keeps_backups || journal_sync(journal, writer->error));
}

static bool make_safe(Writer *writer)
{
    const DbWrite *write = writer->write;
    Error *error = writer->error;
    Buffer kept = {0};
    FilePath named;

    if (!file_path_as_named(&named, write->path, error))
        return false;
    const bool has_record = journal_note_file(write->journal, named.text, write->real_path, error);
    const bool ok = has_record && kept_keys_write(&kept, write->changes, KEEP_BACKUP, error) &&
                    record(writer, buffer_bytes(&kept));
    buffer_free(&kept);
    if (ok || !write->journal->keeps_backups)
        return true;
    if (!has_record && error->kind == ERROR_MISSING) {
        buffer_printf(write->notices, "no backup was kept: %s\n", error->message);
        return true;
    }
    if (error->kind != ERROR_MEMORY) {
        error_prefix(error, "not saved, as no backup could be kept");
        error_append(error, "; --no-backup saves without one");
    }
    return false;
}

/* All this has taken a while, and the game may have started without a lock. */
static bool is_as_read(const Writer *writer)
{
    const Reading *then = writer->write->reading;
    Reading *now = NULL;
    const bool ok =
        db_folder_read(writer->write->real_path, then->size_limit, &now, writer->error) &&
        (bytes_equal(buffer_bytes(&now->state), buffer_bytes(&then->state)) ||
         FAIL(writer->error, "another program changed the database while it was being saved"));
    reading_close(now);
    return ok;
}

static bool change_folder(Writer *writer, bool *has_changed)
{
    if (writer->write->log)
        *has_changed = replace_install_new(&writer->replacement, writer->error);
    else
        *has_changed =
            unlink(writer->log.text) == 0 || FAIL_SYSTEM(writer->error, "cannot remove the log");
    return *has_changed && io_sync_folder_of(writer->log.text, writer->error);
}

bool db_write(const DbWrite *write, bool *has_changed, Error *error)
{
    Writer writer = {write, .replacement.descriptor = -1, .error = error};

    *has_changed = false;
    const bool ok = prepare(&writer) && make_safe(&writer) && is_as_read(&writer) &&
                    change_folder(&writer, has_changed);
    replace_end(&writer.replacement);
    if (writer.is_recorded && !*has_changed)
        journal_note_failure(write->journal, write->real_path);
    if (writer.has_backup && !*has_changed)
        backup_remove(writer.backup.text);
    return ok;
}
