/* Bringing back what was kept: restore and recover. */
#include "command/call.h"

#include "base/number.h"
#include "store/adopt.h"
#include "store/recovery.h"
#include "store/save.h"

#include <stdio.h>

static void put_moment(char *text, size_t size, time_t moment)
{
    struct tm parts;
    if (!localtime_r(&moment, &parts) || strftime(text, size, "%Y-%m-%d %H:%M:%S", &parts) == 0)
        snprintf(text, size, "an unknown time");
}

static bool take_snapshot(Call *call, const SnapshotEntry *entry, SnapshotKind kind, uint64_t *base)
{
    Document *source = NULL;
    bool is_whole = true;
    char moment[32];
    const bool is_read =
        call_begin_edit(call) &&
        snapshot_open(entry->path.text, call->document->size_limit, &source, base, call->error);
    const bool ok =
        is_read && adopt_contents(&call->edit, source, &is_whole, call->error) && call_commit(call);

    is_whole =
        is_whole && is_read && format_is_same_storage(&source->storage, &call->session->file->form);
    edit_rollback(&call->edit);
    document_free(source);
    put_moment(moment, sizeof moment, entry->time);
    if (!ok && call->error->kind == ERROR_INVALID)
        error_append(call->error, "; '%s --output FILE' writes it as it was", call->command->name);
    if (ok)
        session_chat(call->session,
                     "brought back the %s of %s; 'save' keeps it, 'undo' takes it back",
                     kind == SNAPSHOT_BACKUP ? "backup" : "unsaved work", moment);
    if (ok && !is_whole && kind == SNAPSHOT_BACKUP)
        call_say(
            call,
            "an edit brings back only tags; 'restore --output FILE N' writes the backup as it was");
    return ok;
}

static bool write_snapshot(Call *call, const SnapshotEntry *entry)
{
    const Bytes name = call_option(call, "output");
    const char *path = NULL;
    Encoded contents = {0};

    if (!call_file_name(call, name, &path) || !call_names_each_file(call, name))
        return false;
    const bool is_own = save_is_own_path(call->session->file, path);
    if (is_own && call->session->settings.is_read_only)
        return FAIL(call->error, "the file was opened read-only");
    const bool ok = snapshot_read(entry->path.text, &contents, call->error) &&
                    call_write_file(call, path, &contents);
    if (ok && is_own)
        session_chat(call->session, "'reload' shows it");
    encoded_free(&contents);
    return ok;
}

static bool bring_back(Call *call, const SnapshotEntry *backup)
{
    return call_has(call, "output") ? write_snapshot(call, backup)
                                    : take_snapshot(call, backup, SNAPSHOT_BACKUP, NULL);
}

static void list_backups(Call *call, const SnapshotEntry *entries, size_t count)
{
    for (size_t i = count; i-- > 0;) {
        char moment[32];
        put_moment(moment, sizeof moment, entries[i].time);
        buffer_printf(call->out, "%zu  %s  ", count - i, moment);
        number_put_size(call->out, entries[i].size);
        buffer_put(call->out, '\n');
    }
    if (count == 0)
        call_say(call, "there are no backups of this file");
    else
        session_chat(call->session, "'restore N' brings one back");
}

static bool run_restore(Call *call)
{
    Buffer list = {0};
    int64_t number = 1;
    bool ok =
        snapshot_list(&list, SNAPSHOT_BACKUP, call->session->file->real_path.text, call->error);
    const SnapshotEntry *entries = BUFFER_ITEMS(&list, SnapshotEntry);
    const size_t count = BUFFER_COUNT(&list, SnapshotEntry);

    if (ok && call->count == 0 && !call_has(call, "output"))
        list_backups(call, entries, count);
    else if (ok)
        ok = (count > 0 || FAIL(call->error, "there are no backups of this file")) &&
             (call->count == 0 ||
              call_integer(call, call->arguments[0], 1, (int64_t)count, &number)) &&
             bring_back(call, &entries[count - (size_t)number]);
    buffer_free(&list);
    return ok;
}

static bool run_recover(Call *call)
{
    OpenFile *file = call->session->file;
    SnapshotEntry entry;
    uint64_t base = 0;

    if (!recovery_find(file, &entry)) {
        call->session->outcome.has_missed = true;
        return call->session->is_one_of_many ||
               FAIL(call->error, "no unsaved work was kept for this file");
    }
    call->session->outcome.has_matched = true;
    if (call_has(call, "output"))
        return write_snapshot(call, &entry);
    file->has_kept_work = false;
    if (call_has(call, "discard")) {
        snapshot_remove(entry.path.text);
        return true;
    }
    if (!take_snapshot(call, &entry, SNAPSHOT_RECOVERY, &base))
        return false;
    if (base != recovery_base(file))
        call_say(call, "the file has changed since that work was kept, and saving will undo those "
                       "changes; see 'diff'");
    file->recovered_from = entry.path;
    file->recovered_revision = history_revision(&call->document->history);
    if (!document_is_modified(call->document))
        recovery_discard(file);
    return true;
}

static const Option restore_options[] = {
    {"output", "FILE", .help = "write the backup's very bytes to this file instead"},
    {"force", .help = "write over a read-only file, or one that a running game uses"},
    {0},
};

static const Option recover_options[] = {
    {"discard", .help = "drop the kept work instead"},
    {"output", "FILE", .help = "write it to this file instead, uncompressed"},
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
