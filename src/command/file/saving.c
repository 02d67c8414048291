/* Files: save, reload, open and close. */
#include "base/number.h"
#include "command/file/save_world.h"
#include "command/file/writing.h"
#include "command/tag/compare.h"
#include "format/export/exporters.h"
#include "session/call.h"
#include "session/progress.h"
#include "session/signals.h"

#include <inttypes.h>
#include <stdio.h>

static bool save_to_output(Call *call, const SaveRequest *request)
{
    Encoded encoded = {0};
    const bool ok = writing_allows_binary(call) &&
                    save_encode(call->session->file, request, &encoded, call->error);
    if (ok) {
        buffer_put_bytes(call->out, buffer_bytes(&encoded.bytes));
        call->session->file->copied_revision = history_revision(&call->document->history);
    }
    encoded_free(&encoded);
    return ok;
}

static bool may_overwrite(Call *call, const OpenFile *file, const char *path)
{
    const bool is_own = !path || file_is_at(file, path);
    if (is_own && call->session->settings.is_read_only)
        return FAIL(call->error, "the file was opened read-only; 'save FILE' writes a copy");
    return is_own ||
           (writing_names_each_file(call, call->arguments[0]) && writing_may_overwrite(call, path));
}

static void say_dry_save(Call *call, const OpenFile *file, const SaveRequest *request,
                         SaveResult result)
{
    const SizeText size = number_size_text(result.size);
    uint64_t changes = 0;
    Error ignored;

    if (result.outcome == SAVE_WROTE_COPY)
        session_say(call->session, file->path.text, "would write %s, %s", request->path, size.text);
    else if (compare_count_unsaved(file, &changes, &ignored))
        session_say(call->session, file->path.text, "would save %" PRIu64 " change%s, %s", changes,
                    plural(changes), size.text);
    else
        session_say(call->session, file->path.text, "would save %s", size.text);
}

static bool save_and_tell(Call *call, OpenFile *file, const SaveRequest *request,
                          SaveResult *result)
{
    Session *session = call->session;
    bool ok = false;

    if (session->frontend) /* a limit is no reason to lose a person's work */
        memory_set_limit(SIZE_MAX);
    do
        ok = file->backend->commit(file, request, result, call->error);
    while (!ok && writing_is_confirmed(call, file, request));
    if (session->frontend)
        memory_set_limit(session->settings.memory_limit);

    session_say_notices(session, file->path.text, file->document);
    session->journal->unsaved += !ok && !session_is_part(session);
    if (ok && session->journal->is_dry && result->outcome != SAVE_NOT_NEEDED)
        say_dry_save(call, file, request, *result);
    file_rest(file);
    return ok;
}

static bool save_one(Call *call, OpenFile *file, const SaveRequest *request)
{
    Session *session = call->session;
    SaveResult result;

    if (!may_overwrite(call, file, request->path))
        return false;
    if (!save_and_tell(call, file, request, &result))
        return request->path && FAIL_WITHIN(call->error, "%s", request->path);
    if (result.outcome == SAVE_WROTE_FILE && !session_warns_on_opening(session))
        session_warn_if_ignored(session, file);
    if (result.outcome == SAVE_NOT_NEEDED)
        session_chat(session, "no changes to save");
    else if (!session->journal->is_dry)
        session_chat(session, result.outcome == SAVE_WROTE_COPY ? "saved a copy as %s" : "saved %s",
                     request->path ? request->path : file->path.text);
    return true;
}

static bool save_all(Call *call, const SaveRequest *request)
{
    Session *session = call->session;
    const size_t count = session_count_modified(session);
    Progress progress = progress_start(session, count);
    size_t saved = 0;

    for (size_t i = 0; i < session_file_count(session); i++) {
        OpenFile *file = session_file_at(session, i);
        SaveResult result;
        if (!document_is_modified(file->document))
            continue;
        if (*signals_stop())
            session->journal->unsaved++;
        else if (save_and_tell(call, file, request, &result))
            saved++;
        else
            session_fail(session, file->path.text, call->error);
        progress_show(&progress, saved);
    }
    progress_show(&progress, count);
    if (saved < count && !session->frontend) /* the run says how far it got as it ends */
        return FAIL_AS(call->error, ERROR_STOPPED, "stopped");
    if (saved < count)
        return FAIL(call->error, "saved %zu of %zu file%s%s", saved, count, plural(count),
                    saved > 0 ? "; 'revert' takes that back" : "");
    if (count == 0)
        session_chat(session, "no changes to save");
    else if (!session->journal->is_dry)
        session_chat(session, "saved %zu file%s", saved, plural(saved));
    return true;
}

static bool save_together(Call *call, const SaveRequest *request)
{
    Session *session = call->session;
    const size_t count = session_count_modified(session);

    if (save_world(call, request)) {
        session_chat(session, "saved %zu files", count);
        return true;
    }
    const size_t left = session_count_modified(session);
    session->journal->unsaved += left;
    if (session->frontend && left < count)
        error_append(call->error, "; %zu of %zu files are saved, and 'revert' takes that back",
                     count - left, count);
    return false;
}

/* What is forced, or only tried, is told of file by file. */
static bool save_modified(Call *call, const SaveRequest *request)
{
    const Session *session = call->session;
    return session->is_world_wide && session_count_modified(session) > 1 &&
                   request->force == FORCE_NOTHING && !session->journal->is_dry
               ? save_together(call, request)
               : save_all(call, request);
}

/* A name such as x.json asks for something that only `export` writes. */
static bool check_name_is_for_saving(const SaveRequest *request, Error *error)
{
    Format format;
    const Exporter *exporter = request->path ? exporter_of_name(request->path) : NULL;
    if (!exporter || !exporter->reserves_extension || request->choice.has_format ||
        format_of_name(request->path, &format))
        return true;
    return FAIL(error, "%s: nbedit could not open that again; 'export --output FILE %s' writes one",
                request->path, exporter->name);
}

/* An edit across files whose undoing or doing in this one is not saved yet; or NULL. */
static const Transaction *find_unsaved_shared_edit(const History *history)
{
    for (size_t i = 0; i < history_count(history); i++) {
        const Transaction *edit = history_at(history, i);
        if (edit->others > 0 && (i < history->done) != (edit->serial <= history->saved_revision))
            return edit;
    }
    return NULL;
}

/* In a world, --force is what a refused plain save leads to, so it must write the same files. */
static bool means_every_file(const Call *call)
{
    const Session *session = call->session;

    for (const Option *option = call->command->options; option->name; option++)
        if (call_has(call, option->name) &&
            !(session->is_world_wide && strcmp(option->name, "force") == 0))
            return false;
    return call->count == 0 && session_joins_files(session);
}

static bool check_files_stay_in_step(const Call *call)
{
    const Transaction *shared = find_unsaved_shared_edit(&call->document->history);
    return !shared || call->count > 0 || call_has(call, "only") ||
           FAIL(call->error, "'%s' spans %u files, which must stay in step; add --all",
                shared->label, shared->others + 1);
}

/* A person's saves all have one command, so `revert --list` tells them apart by the last edit. */
static void name_run_by_last_edit(Session *session)
{
    const Transaction *last = NULL;
    char name[LONGEST_LABEL + sizeof "; save"];

    for (size_t i = 0; i < session_file_count(session); i++) {
        const Document *document = session_file_at(session, i)->document;
        const History *history = &document->history;
        const Transaction *edit = history->done > 0 ? history_at(history, history->done - 1) : NULL;
        if (edit && edit->serial > history->saved_serial && (!last || edit->moment > last->moment))
            last = edit;
    }
    if (!last)
        return;
    snprintf(name, sizeof name, "%s; save", last->label);
    journal_set_command(session->journal, bytes_of(name));
}

static bool run_save(Call *call)
{
    const Session *session = call->session;
    SaveRequest request;

    if (!writing_read_request(call, &request) ||
        (call->count > 0 && !call_file_name(call, call->arguments[0], &request.path)))
        return false;
    if (session->file && request.path && !file_is_at(session->file, request.path) &&
        !check_name_is_for_saving(&request, call->error))
        return false;
    call->session->outcome.has_tried_saving = true;
    if (session->frontend && !request.path)
        name_run_by_last_edit(call->session);
    if (call_has(call, "all") || !session->file || means_every_file(call))
        return request.path ? FAIL(call->error, "several files cannot be saved under one name")
                            : save_modified(call, &request);
    if (request.path && strcmp(request.path, "-") == 0)
        return save_to_output(call, &request);
    return check_files_stay_in_step(call) && save_one(call, session->file, &request);
}

/* A dry run goes on as if its saves had happened. */
static bool has_unsaved_changes(const Session *session)
{
    return session->journal->is_dry ? file_has_unwritten_edits(session->file)
                                    : document_is_modified(session->file->document);
}

static bool may_drop_changes(Call *call)
{
    if (!call->document)
        return FAIL(call->error, "no file is open");
    const Transaction *shared = find_unsaved_shared_edit(&call->document->history);
    if (shared)
        return FAIL(call->error,
                    "'%s' spans %u files, which must stay in step; undo or save it first",
                    shared->label, shared->others + 1);
    return !call->session->frontend || !document_is_modified(call->document) ||
           call_confirm(call, "The file has unsaved changes", "Drop them?");
}

static bool run_reload(Call *call)
{
    OpenFile *file = call->session->file;
    OpenFile *fresh = NULL;

    if (!may_drop_changes(call) ||
        !(file->is_on_disk || FAIL(call->error, "this document has no file yet")) ||
        !file_open(file->path.text, &file->options, &fresh, call->error))
        return false;
    if (!call->session->frontend && !call_has(call, "force") && has_unsaved_changes(call->session))
        call_say(call, "changes were dropped by reload");
    if (bytes_equal(file_known_bytes(file), file_known_bytes(fresh)))
        fresh->saved_in_run = file->saved_in_run;
    session_replace_file(call->session, file, fresh);
    if (!format_table[fresh->form.format].saved_as) /* an import has said what it did */
        session_chat(call->session, "reloaded");
    return true;
}

static bool run_open(Call *call)
{
    const char *path = NULL;
    if (!call_file_name(call, call->arguments[0], &path))
        return false;
    if (!call->session->frontend && path_is_folder_of_files(path))
        return FAIL(call->error, "in a batch run, give a folder on the command line");
    return session_open(call->session, path, call->error);
}

static bool run_close(Call *call)
{
    if (!may_drop_changes(call))
        return false;
    if (!call->session->frontend && has_unsaved_changes(call->session) &&
        !call_confirm(call, "the file has unsaved changes", ""))
        return false;
    session_replace_file(call->session, call->session->file, NULL);
    call->session->is_ending = !call->session->file && !call->session->folder;
    return true;
}

static const Option save_options[] = {
    {"force", .help = "in spite of a loss, a changed file or a running game"},
    {"format", "FORMAT", "nbt, nbs, region, snbt, norbert, midi or typed-json", format_names},
    {"compression", "METHOD", "none, gzip, zlib, deflate or double-gzip", compression_names},
    {"encoding", "ENCODING", "big (Java), little (Bedrock) or varint", encoding_names},
    {"root", "ROOT", "named or nameless", root_names},
    {"header", "VERSION", .help = "none, or the version for Bedrock's level.dat header"},
    {"nbs-version", "N", .help = "a song's version, 0 to 6"},
    {"compact", .help = "drop a region's free sectors"},
    {"all", .help = "save every modified file"},
    {"only", .help = "save only the current file"},
    {0},
};

static const Option drop_options[] = {{"force", .help = "drop unsaved changes without asking"},
                                      {0}};

const Command saving_commands[] = {
    {"save", "[FILE]", "write the file, or a copy, in the form it came in", USES_SESSION, run_save,
     save_options,
     "The options convert, and so does an extension of another kind, such as .snbt.\n"
     "In FILE, {} stands for this file's path without its extension; - is standard output."},
    {"reload", "", "read the file again, dropping its changes and history", USES_SESSION,
     run_reload, drop_options},
    {"open", "FILE", "go to another file or folder; this one stays open", USES_SESSION, run_open},
    {"close", "", "close the current file", USES_SESSION, run_close, drop_options},

    {0},
};
