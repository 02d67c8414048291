#include "store/backup/journal.h"

#include "store/backup/record.h"
#include "store/lock.h"
#include "store/state.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

bool journal_path(FilePath *path, const Stamp *run, Error *error)
{
    return state_path(path, KEPT_RUNS, error) &&
           file_path_format(path, error, "%s/%s.nbt", path->text, run->text);
}

bool journal_is_being_written(const Stamp *run)
{
    FilePath path;
    Error ignored;
    return journal_path(&path, run, &ignored) && lock_is_open_elsewhere(path.text, -1);
}

void journal_set_command(Journal *journal, Bytes command)
{
    command = text_head(bytes_trim(command), sizeof journal->command - 1);
    snprintf(journal->command, sizeof journal->command, "%.*s", (int)command.size,
             command.size > 0 ? (const char *)command.data : "");
}

static void close_file(Journal *journal)
{
    FilePath path;
    Error ignored;

    if (journal->descriptor < 0)
        return;
    if (journal->writes == 0 && journal_path(&path, &journal->stamp, &ignored))
        unlink(path.text);
    close(journal->descriptor);
    if (journal->announcement >= 0)
        close(journal->announcement);
    journal->descriptor = -1;
}

void journal_end(Journal *journal)
{
    close_file(journal);
    journal->serial++;
    journal->writes = 0;
    journal->saved = 0;
    journal->unsaved = 0;
}

/* Frees `entry`. Half an entry is taken back, as it would hide all later ones. */
static bool append(Journal *journal, Buffer *entry, Error *error)
{
    const off_t size = lseek(journal->descriptor, 0, SEEK_END);
    bool ok = buffer_ok(entry, error);
    if (ok && !io_write_all(journal->descriptor, buffer_bytes(entry))) {
        ok = FAIL_SYSTEM(error, "cannot write");
        const int ignored = ftruncate(journal->descriptor, size);
        (void)ignored;
    }
    buffer_free(entry);
    return ok;
}

/* After a failure whose cause is in errno. */
static bool classify_failure(Error *error)
{
    if (errno == EACCES || errno == EPERM || errno == EROFS || errno == ENOENT || errno == ENOTDIR)
        error->kind = ERROR_MISSING;
    return false;
}

static bool open_file(Journal *journal, Error *error)
{
    FilePath path;
    Buffer header = {0};

    journal->stamp = stamp_now();
    if (!journal_path(&path, &journal->stamp, error)) {
        error->kind = ERROR_MISSING;
        return false;
    }
    if (!state_make_folders(path.text, error))
        return classify_failure(error);
    journal->descriptor = open(path.text, O_WRONLY | O_CREAT | O_EXCL | O_APPEND | O_CLOEXEC, 0600);
    if (journal->descriptor < 0) {
        error_set_system(error, path.text);
        return classify_failure(error);
    }
    journal->announcement = lock_announce(path.text);
    journal->has_ever_written = true;

    record_begin(&header, JOURNAL_ROOT_NAME);
    record_put_int(&header, "version", JOURNAL_VERSION);
    record_put_string(&header, "command", journal->command);
    record_end(&header);
    if (append(journal, &header, error) &&
        (!journal->keeps_backups || io_sync_folder_of(path.text, error)))
        return true;
    close_file(journal);
    return false;
}

bool journal_note_file(Journal *journal, const char *path, const char *real_path, Error *error)
{
    Buffer entry = {0};
    record_begin(&entry, "file");
    record_put_string(&entry, "path", real_path);
    if (strcmp(path, real_path) != 0)
        record_put_string(&entry, "named", path);
    record_end(&entry);

    pthread_mutex_lock(&journal->mutex);
    const bool ok =
        (journal->descriptor >= 0 || open_file(journal, error)) && append(journal, &entry, error);
    pthread_mutex_unlock(&journal->mutex);
    buffer_free(&entry);
    return ok;
}

bool journal_note_write(Journal *journal, const JournalWrite *write, Error *error)
{
    Buffer entry = {0};
    record_begin(&entry, "write");
    record_put_string(&entry, "path", write->real_path);
    record_put_string(&entry, "backup", write->backup);
    record_put_fingerprint(&entry, "before", write->before);
    record_put_fingerprint(&entry, "after", write->after);
    if (write->owner.is_known) {
        record_put_int(&entry, "user", write->owner.user);
        record_put_int(&entry, "group", write->owner.group);
        record_put_int(&entry, "mode", write->owner.mode);
    }
    record_begin(&entry, "siblings");
    for (size_t i = 0; i < write->sibling_count; i++) {
        record_begin(&entry, write->siblings[i].name);
        record_put_fingerprint(&entry, "before", write->siblings[i].before);
        record_put_fingerprint(&entry, "after", write->siblings[i].after);
        record_end(&entry);
    }
    record_end(&entry);
    record_end(&entry);

    pthread_mutex_lock(&journal->mutex);
    const bool ok = append(journal, &entry, error);
    journal->writes += ok;
    pthread_mutex_unlock(&journal->mutex);
    return ok;
}

bool journal_sync(Journal *journal, Error *error)
{
    return fsync(journal->descriptor) == 0 || FAIL_SYSTEM(error, "cannot write");
}

void journal_count_saved(Journal *journal, const char *path)
{
    Error ignored;
    pthread_mutex_lock(&journal->mutex);
    if (journal->saved++ == 0)
        file_path_format(&journal->first_saved, &ignored, "%s", path);
    pthread_mutex_unlock(&journal->mutex);
}

void journal_note_failure(Journal *journal, const char *real_path)
{
    Buffer entry = {0};
    Error ignored;
    record_begin(&entry, "failed");
    record_put_string(&entry, "path", real_path);
    record_end(&entry);

    pthread_mutex_lock(&journal->mutex);
    append(journal, &entry, &ignored); /* without it, revert just finds the file as it was */
    journal->writes--;
    pthread_mutex_unlock(&journal->mutex);
}
