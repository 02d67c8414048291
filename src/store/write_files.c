#include "store/write_files.h"

#include "store/backup/backup.h"
#include "store/backup/mark.h"
#include "store/replace.h"

#include <errno.h>
#include <unistd.h>

typedef enum { KEPT_NOTHING, KEPT_MAYBE_LINK, KEPT_COPY } BackupState;

typedef struct {
    const FileWrite *write;
    Replacement replacement;
    bool overwrites;
    Buffer old_siblings; /* of Sibling: as they are on disk */
    Fingerprint before;

    Error no_record; /* why the run has no record, if it has none */
    bool has_record;
    bool is_recorded;
    FilePath backup;
    BackupState kept;
    bool wants_backup; /* else one is only made for the time of overwriting in place */
    bool has_mark;
    Error *error;
} Writer;

static bool refuse_without_backup(const Writer *writer)
{
    if (writer->error->kind != ERROR_MEMORY) {
        error_prefix(writer->error, "not saved, as no backup could be kept");
        error_append(writer->error, "; --no-backup saves without one");
    }
    return false;
}

static bool start_record(Writer *writer)
{
    const FileWrite *write = writer->write;
    FilePath named;

    if (!file_path_as_named(&named, write->path, writer->error))
        return false;
    writer->has_record =
        journal_note_file(write->journal, named.text, write->real_path, &writer->no_record);
    writer->wants_backup = write->journal->keeps_backups && !write->has_backup;
    if (writer->has_record || !write->journal->keeps_backups)
        return true;
    if (writer->no_record.kind != ERROR_MISSING) {
        *writer->error = writer->no_record;
        return refuse_without_backup(writer);
    }
    if (writer->wants_backup && io_exists(write->real_path))
        buffer_printf(write->notices, "no backup was kept: %s\n", writer->no_record.message);
    writer->wants_backup = false;
    return true;
}

static bool read_old_siblings(Writer *writer, const Buffer *names)
{
    Buffer *old = &writer->old_siblings;
    for (size_t i = 0; i < siblings_count(names); i++) {
        Sibling sibling = *siblings_at(names, i);
        FilePath path;
        sibling.bytes = (Buffer){0};
        if (!file_path_beside(&path, writer->write->real_path, sibling.name, writer->error))
            return false;
        if (siblings_find(old, sibling.name) || !io_exists(path.text))
            continue;
        if (!buffer_reserve(old, sizeof sibling))
            return FAIL_MEMORY(writer->error);
        const bool ok = io_read_file(path.text, SIZE_MAX, &sibling.bytes, writer->error);
        BUFFER_PUSH(old, sibling);
        if (!ok)
            return FAIL_WITHIN(writer->error, "%s", sibling.name);
    }
    return true;
}

/* Gets the new contents ready, and finds out whether they can take the file's place. */
static bool prepare(Writer *writer)
{
    const FileWrite *write = writer->write;
    if (!write->contents)
        return true;

    const bool takes_neighbours = !write->new_owner.is_known && !io_exists(write->real_path);
    const ReplaceOutcome outcome = replace_prepare(
        &writer->replacement, write->real_path, write->contents,
        takes_neighbours ? owner_for_new_file(write->real_path) : write->new_owner, writer->error);
    writer->overwrites = outcome == REPLACE_NEEDS_OVERWRITE;
    if (!writer->overwrites)
        return outcome == REPLACE_DONE;
    replace_end(&writer->replacement);
    return contents_write(write->contents, -1, &writer->replacement.written, writer->error);
}

static Fingerprint fingerprint_of_sibling(const Sibling *sibling)
{
    return sibling ? fingerprint_of(buffer_bytes(&sibling->bytes)) : (Fingerprint){0};
}

static void list_siblings(const Writer *writer, Buffer *list)
{
    const FileWrite *write = writer->write;
    for (size_t i = 0; i < siblings_count(write->siblings); i++) {
        const Sibling *sibling = siblings_at(write->siblings, i);
        const JournalSibling entry = {
            sibling->name,
            fingerprint_of_sibling(siblings_find(&writer->old_siblings, sibling->name)),
            fingerprint_of_sibling(sibling)};
        BUFFER_PUSH(list, entry);
    }
    for (size_t i = 0; i < siblings_count(&writer->old_siblings); i++) {
        const Sibling *old = siblings_at(&writer->old_siblings, i);
        const Fingerprint before = fingerprint_of_sibling(old);
        const JournalSibling entry = {old->name, before,
                                      write->removes_former_siblings ? (Fingerprint){0} : before};
        if (!siblings_find(write->siblings, old->name))
            BUFFER_PUSH(list, entry);
    }
}

static bool record_write(Writer *writer)
{
    const FileWrite *write = writer->write;
    Buffer siblings = {0};

    if (write->known.data)
        writer->before = fingerprint_of(write->known);
    else if (!fingerprint_file(write->real_path, &writer->before, writer->error))
        return false;
    if (!writer->has_record)
        return true;
    if (!backup_name(&writer->backup, write->real_path, &write->journal->stamp, writer->error))
        return false;

    list_siblings(writer, &siblings);
    const JournalWrite entry = {write->real_path,
                                file_path_name(writer->backup.text),
                                writer->before,
                                writer->replacement.written,
                                owner_of(write->real_path),
                                BUFFER_ITEMS(&siblings, JournalSibling),
                                BUFFER_COUNT(&siblings, JournalSibling)};
    writer->is_recorded = buffer_ok(&siblings, writer->error) &&
                          journal_note_write(write->journal, &entry, writer->error);
    buffer_free(&siblings);
    return writer->is_recorded || !write->journal->keeps_backups || refuse_without_backup(writer);
}

static bool keep_siblings(const Writer *writer)
{
    for (size_t i = 0; i < siblings_count(&writer->old_siblings); i++) {
        const Sibling *sibling = siblings_at(&writer->old_siblings, i);
        FilePath path;
        FilePath backup;
        if (!file_path_beside(&path, writer->write->real_path, sibling->name, writer->error) ||
            !backup_name_sibling(&backup, writer->backup.text, sibling->name, writer->error) ||
            !backup_keep(backup.text, path.text,
                         &(Contents){.bytes = buffer_bytes(&sibling->bytes)}, BACKUP_MUST_COPY,
                         writer->error))
            return false;
    }
    return true;
}

/* The siblings come first, so that a backup is never listed without them. */
static bool keep_backup(Writer *writer, BackupWay way)
{
    const FileWrite *write = writer->write;
    const Contents old = write->known.data
                             ? (Contents){.bytes = write->known}
                             : contents_of_file(write->real_path, writer->before.size);
    const bool has_siblings = writer->kept != KEPT_NOTHING;

    writer->kept = way == BACKUP_MAY_LINK ? KEPT_MAYBE_LINK : KEPT_COPY;
    return (has_siblings || keep_siblings(writer)) &&
           (!writer->before.exists ||
            backup_keep(writer->backup.text, write->real_path, &old, way, writer->error));
}

static bool make_safe(Writer *writer)
{
    const FileWrite *write = writer->write;
    const bool may_link = !writer->overwrites && !write->may_be_open;

    if (writer->wants_backup && !keep_backup(writer, may_link ? BACKUP_MAY_LINK : BACKUP_MUST_COPY))
        return refuse_without_backup(writer);
    if (writer->is_recorded && write->journal->keeps_backups &&
        !journal_sync(write->journal, writer->error))
        return refuse_without_backup(writer);
    /* All this has taken a while. */
    return !write->known.data || io_file_holds(write->real_path, write->known) ||
           FAIL(writer->error, "another program changed the file while it was being saved");
}

/* The one way that is not atomic, so the old bytes are first made safe elsewhere, come what may. */
static bool overwrite_in_place(Writer *writer, const char *path, const Contents *contents)
{
    const FileWrite *write = writer->write;
    if (access(path, W_OK) != 0)
        return FAIL_SYSTEM(writer->error, "cannot write");

    if (!writer->has_record)
        *writer->error = writer->no_record;
    if (!writer->is_recorded ||
        (writer->kept != KEPT_COPY && !keep_backup(writer, BACKUP_MUST_COPY)) ||
        !journal_sync(write->journal, writer->error))
        return FAIL_WITHIN(writer->error,
                           "the file must be overwritten in place, but no backup could be made");
    if (!writer->has_mark) {
        writer->has_mark = true;
        if (!mark_set(write->real_path, &write->journal->stamp, writer->error))
            return FAIL_WITHIN(writer->error, "the file must be overwritten in place, but");
    }
    return replace_overwrite(path, contents, writer->error);
}

static bool write_sibling(Writer *writer, const Sibling *sibling)
{
    const char *real_path = writer->write->real_path;
    const Contents contents = {.bytes = buffer_bytes(&sibling->bytes)};
    Replacement replacement;
    FilePath named;
    FilePath path;

    if (!file_path_beside(&named, real_path, sibling->name, writer->error) ||
        !file_path_resolve(&path, named.text, writer->error))
        return false;
    if (io_file_holds(path.text, contents.bytes))
        return true;
    const Owner owner = writer->before.exists ? owner_of(real_path) : owner_for_new_file(path.text);
    ReplaceOutcome outcome =
        replace_prepare(&replacement, path.text, &contents, owner, writer->error);
    if (outcome == REPLACE_DONE)
        outcome = replace_commit(&replacement, writer->error);
    replace_end(&replacement);
    return outcome == REPLACE_DONE ||
           (outcome == REPLACE_NEEDS_OVERWRITE &&
            overwrite_in_place(writer, path.text, &contents)) ||
           FAIL_WITHIN(writer->error, "%s", sibling->name);
}

static bool write_siblings(Writer *writer, const Buffer *siblings)
{
    for (size_t i = 0; i < siblings_count(siblings); i++)
        if (!write_sibling(writer, siblings_at(siblings, i)))
            return false;
    return true;
}

/* Removes the files in `siblings` that are not in `kept`. */
static void remove_siblings(const Writer *writer, const Buffer *siblings, const Buffer *kept)
{
    for (size_t i = 0; i < siblings_count(siblings); i++) {
        const char *name = siblings_at(siblings, i)->name;
        FilePath path;
        Error ignored;
        if (!siblings_find(kept, name) &&
            file_path_beside(&path, writer->write->real_path, name, &ignored))
            unlink(path.text);
    }
}

static bool write_main_file(Writer *writer)
{
    const FileWrite *write = writer->write;
    if (!write->contents) {
        if (unlink(write->real_path) != 0 && errno != ENOENT)
            return FAIL_SYSTEM(writer->error, "cannot remove");
        return io_sync_folder_of(write->real_path, writer->error);
    }
    if (!writer->overwrites) {
        const ReplaceOutcome outcome = replace_commit(&writer->replacement, writer->error);
        if (outcome != REPLACE_NEEDS_OVERWRITE)
            return outcome == REPLACE_DONE;
        replace_end(&writer->replacement);
        writer->overwrites = true;
    }
    return overwrite_in_place(writer, write->real_path, write->contents);
}

/* Siblings go first and are removed last, so that the file on disk never lacks one. */
static bool write_in_order(Writer *writer)
{
    const FileWrite *write = writer->write;
    if (!write_siblings(writer, write->siblings) || !write_main_file(writer))
        return false;
    if (write->removes_former_siblings)
        remove_siblings(writer, &writer->old_siblings, write->siblings);
    if (writer->has_mark)
        buffer_puts(write->notices,
                    "overwritten in place, as no other file could take its place and keep its "
                    "hard links, owner and attributes\n");
    return true;
}

static bool holds(const char *path, Fingerprint wanted)
{
    Fingerprint found;
    Error ignored;
    return fingerprint_file(path, &found, &ignored) && fingerprint_equal(found, wanted);
}

/* After a failure. False if something is left changed. */
static bool take_back(Writer *writer)
{
    const FileWrite *write = writer->write;
    Error *error = writer->error;
    Error ignored;

    if (writer->overwrites && writer->has_mark && !holds(write->real_path, writer->before)) {
        const Contents old = contents_of_file(writer->backup.text, writer->before.size);
        replace_overwrite(write->real_path, &old, &ignored);
        if (!holds(write->real_path, writer->before)) {
            error_append(error, "; the file is damaged, but 'revert' puts back what it held");
            return false;
        }
    } else if (!writer->overwrites && !holds(write->real_path, writer->before) &&
               holds(write->real_path, writer->replacement.written)) {
        return false; /* the rename happened, and only the sync after it failed */
    }
    writer->error = &ignored;
    remove_siblings(writer, write->siblings, &writer->old_siblings);
    const bool ok = write_siblings(writer, &writer->old_siblings);
    writer->error = error;
    return ok;
}

static void tidy_up(Writer *writer, bool ok, bool has_changed)
{
    const FileWrite *write = writer->write;
    const bool is_whole = ok || !has_changed;

    replace_end(&writer->replacement);
    if (ok || (writer->has_mark && is_whole))
        mark_clear(write->real_path);
    if (writer->kept != KEPT_NOTHING && (!has_changed || (ok && !writer->wants_backup)))
        backup_remove(writer->backup.text);
    else if (writer->kept == KEPT_MAYBE_LINK)
        backup_make_private(writer->backup.text);
    if (writer->is_recorded && !has_changed)
        journal_note_failure(write->journal, write->real_path);
    siblings_free(&writer->old_siblings);
}

bool write_files(const FileWrite *write, bool *has_changed, Error *error)
{
    Writer writer = {write, {.descriptor = -1}, .error = error};

    *has_changed = false;
    if (write->contents && io_exists(write->real_path) && !io_is_regular(write->real_path))
        return replace_write_through(write->real_path, write->contents, error);

    bool ok = start_record(&writer) && read_old_siblings(&writer, write->siblings) &&
              read_old_siblings(&writer, write->former_siblings) && prepare(&writer) &&
              record_write(&writer) && make_safe(&writer);
    if (ok) {
        ok = write_in_order(&writer);
        *has_changed = ok || !take_back(&writer);
    }
    tidy_up(&writer, ok, *has_changed);
    return ok;
}
