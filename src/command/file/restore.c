/* Bringing back what was kept of one file: restore and recover. */
#include "session/call.h"

#include "base/calendar.h"
#include "base/number.h"
#include "command/file/writing.h"
#include "kind/kinds.h"
#include "store/backup/backup.h"
#include "store/backup/recovery.h"

/* Takes over the bytes of `contents`. `*is_whole` says whether the tags are all that they held. */
static bool take_as_edit(Call *call, Encoded *contents, bool *is_whole)
{
    const OpenFile *file = call->session->file;
    Document *source = NULL;

    bool ok =
        call_begin_edit(call) && file->backend->read_kept(file, contents, &source, call->error);
    if (ok && source->rules != call->document->rules)
        ok = FAIL(call->error, "that is another kind of file");
    ok = ok && kind_of(source)->copy_from(&call->edit, source, is_whole, call->error) &&
         call_commit(call);
    *is_whole = ok && *is_whole && format_is_same_storage(source->storage, &file->form);
    edit_rollback(&call->edit);
    document_free(source);
    if (!ok && call->error->kind == ERROR_INVALID)
        error_append(call->error, "; '%s --output FILE' writes it as it was", call->command->name);
    return ok;
}

static void say_brought_back(Call *call, const char *what, const KeptFile *kept)
{
    session_chat(call->session, "brought back the %s of %s; 'save' keeps it, 'undo' takes it back",
                 what, calendar_local_time(kept->time).text);
}

static bool write_as_it_was(Call *call, const Encoded *contents)
{
    const Bytes name = call_option(call, "output");
    const char *path = NULL;

    if (!call_file_name(call, name, &path) || !writing_names_each_file(call, name))
        return false;
    const bool is_own = file_is_at(call->session->file, path);
    if (is_own && call->session->settings.is_read_only)
        return FAIL(call->error, "the file was opened read-only");
    if (!writing_write_file(call, path, &(Contents){.bytes = buffer_bytes(&contents->bytes)},
                            &contents->siblings))
        return false;
    if (is_own)
        session_chat(call->session, "'reload' shows it");
    return true;
}

static bool restore_as_edit(Call *call, const KeptFile *backup, Encoded *contents)
{
    bool is_whole = true;
    if (!take_as_edit(call, contents, &is_whole))
        return false;
    say_brought_back(call, "backup", backup);
    if (!is_whole)
        call_say(call, "an edit brings back only tags; 'restore --output FILE N' writes the backup "
                       "as it was");
    return true;
}

static bool restore_backup(Call *call, const KeptFile *backups, size_t count)
{
    Encoded contents = {0};
    int64_t number = 1;

    if (count == 0)
        return FAIL(call->error, "there are no backups of this file");
    if (call->count > 0 && !call_integer(call, call->arguments[0], 1, (int64_t)count, &number))
        return false;
    const KeptFile *backup = &backups[count - (size_t)number];
    const bool ok = backup_read(backup->path.text, &contents, call->error) &&
                    (call_has(call, "output") ? write_as_it_was(call, &contents)
                                              : restore_as_edit(call, backup, &contents));
    encoded_free(&contents);
    return ok;
}

static void list_backups(Call *call, const KeptFile *backups, size_t count)
{
    for (size_t i = count; i-- > 0;)
        buffer_printf(call->out, "%zu  %s  %s\n", count - i,
                      calendar_local_time(backups[i].time).text,
                      number_size_text(backups[i].size).text);
    if (count == 0)
        call_say(call, "there are no backups of this file");
    else
        session_chat(call->session, "'restore N' brings one back");
}

static bool run_restore(Call *call)
{
    Buffer list = {0};
    bool ok = backup_list(&list, call->session->file->real_path.text, call->error);
    const KeptFile *backups = BUFFER_ITEMS(&list, KeptFile);

    if (ok && call->count == 0 && !call_has(call, "output"))
        list_backups(call, backups, BUFFER_COUNT(&list, KeptFile));
    else if (ok)
        ok = restore_backup(call, backups, BUFFER_COUNT(&list, KeptFile));
    buffer_free(&list);
    return ok;
}

static bool recover_as_edit(Call *call, const KeptFile *kept, Encoded *contents, uint64_t base)
{
    OpenFile *file = call->session->file;
    bool is_whole = true;

    if (!take_as_edit(call, contents, &is_whole))
        return false;
    say_brought_back(call, "unsaved work", kept);
    if (base != recovery_base(file))
        call_say(call, "the file has changed since that work was kept, and saving will undo those "
                       "changes; see 'diff'");
    file->has_kept_work = false;
    if (call->session->journal->is_dry) /* so that the recovery file is never removed */
        return true;
    file->recovered_from = kept->path;
    file->recovered_revision = history_revision(&call->document->history);
    if (!document_is_modified(call->document))
        recovery_discard(file);
    return true;
}

static bool run_recover(Call *call)
{
    Session *session = call->session;
    Encoded contents = {0};
    KeptFile kept;
    uint64_t base = 0;

    if (!recovery_find(session->file, &kept)) {
        session->outcome.has_missed = true;
        return session_is_part(session) ||
               FAIL(call->error, "no unsaved work was kept for this file");
    }
    session->outcome.has_matched = true;
    if (call_has(call, "discard") && !call_has(call, "output")) {
        session->file->has_kept_work = false;
        if (session->journal->is_dry)
            call_say(call, "would drop the work that was kept");
        else
            kept_remove(kept.path.text);
        return true;
    }
    const bool ok = snapshot_read(kept.path.text, &contents, &base, call->error) &&
                    (call_has(call, "output") ? write_as_it_was(call, &contents)
                                              : recover_as_edit(call, &kept, &contents, base));
    encoded_free(&contents);
    return ok;
}

static const Option restore_options[] = {
    {"output", "FILE", .help = "write the backup's very bytes to this file instead"},
    {"force", .help = "write over a file that is read-only or in use"},
    {0},
};
static const Option recover_options[] = {
    {"discard", .help = "drop the kept work instead"},
    {"output", "FILE", .help = "write it to this file instead, uncompressed"},
    {"force", .help = "write over a file that is read-only or in use"},
    {0},
};

const Command restore_commands[] = {
    {"restore", "[N]", "list the file's backups, or bring one back as an edit", READS_FILE,
     run_restore, restore_options,
     "An edit brings back the tags. --output also brings back the compression, the byte\norder and "
     "damaged chunks."},
    {"recover", "", "bring back work that was unsaved when nbedit was cut off", READS_FILE,
     run_recover, recover_options},
    {0},
};
