/* The revert command: lists past runs, and takes one back. */
#include "session/call.h"

#include "base/calendar.h"
#include "session/signals.h"
#include "store/archive/archive_path.h"
#include "store/backup/revert.h"
#include "world/world.h"

#include <stdio.h>

/* Adds the path as it was named and as it really is to `scope`, a vector of const char *. */
static bool add_path_to_scope(Call *call, Bytes name, Buffer *scope)
{
    const char *path = arena_copy(&call->scratch, name);
    FilePath forms[2];

    if (!path)
        return FAIL_MEMORY(call->error);
    if (!file_path_as_named(&forms[0], path, call->error) ||
        !archive_path_resolve(&forms[1], path, call->error))
        return FAIL_WITHIN(call->error, "%s", path);
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        const char *kept = arena_copy(&call->scratch, bytes_of(forms[i].text));
        buffer_append(scope, &kept, sizeof kept);
        scope->failed |= !kept;
    }
    return buffer_ok(scope, call->error);
}

/* A world stands for Bukkit's folders beside it too, as its commands write there. */
static bool add_to_scope(Call *call, Bytes name, Buffer *scope)
{
    const char *path = arena_copy(&call->scratch, name);
    Buffer siblings = {0};
    World world;
    bool ok = add_path_to_scope(call, name, scope);

    if (path && world_find(path, &world, &(Error){0}) && io_is_same_file(world.root.text, path))
        world_list_siblings(&world, &siblings);
    for (size_t i = 0; ok && i < BUFFER_COUNT(&siblings, FilePath); i++)
        ok = add_path_to_scope(call, bytes_of(BUFFER_ITEMS(&siblings, FilePath)[i].text), scope);
    buffer_free(&siblings);
    return ok;
}

static bool find_scope(Call *call, Buffer *scope)
{
    const Session *session = call->session;
    bool ok = !session->file || add_to_scope(call, bytes_of(session->file->path.text), scope);

    for (size_t i = 0; ok && i < session->named_count; i++)
        ok = add_to_scope(call, bytes_of(session->named[i]), scope);
    for (size_t i = 0; ok && i < BUFFER_COUNT(&session->folders, Document *); i++)
        ok = add_to_scope(call, tag_name(&BUFFER_ITEMS(&session->folders, Document *)[i]->root),
                          scope);
    return ok && (scope->size > 0 || FAIL(call->error, "revert needs a file or a folder"));
}

static bool is_in_scope(const RunFile *file, const Buffer *scope)
{
    for (size_t i = 0; i < BUFFER_COUNT(scope, const char *); i++)
        if (run_file_is_within(file, BUFFER_ITEMS(scope, const char *)[i]))
            return true;
    return false;
}

/* How many of the run's files lie elsewhere. `*first` is the first of those. */
static size_t count_outside(const PastRun *run, const Buffer *scope, const char **first)
{
    size_t count = 0;
    for (size_t i = 0; i < BUFFER_COUNT(&run->files, RunFile); i++) {
        const RunFile *file = &BUFFER_ITEMS(&run->files, RunFile)[i];
        if (!is_in_scope(file, scope) && count++ == 0)
            *first = file->named;
    }
    return count;
}

static bool wrote_in_scope(const PastRun *run, const Buffer *scope)
{
    const char *first = NULL;
    return count_outside(run, scope, &first) < BUFFER_COUNT(&run->files, RunFile);
}

/* Whoever names one file may not expect the rest of its run to go back too. */
static bool mention_other_files(Call *call, const PastRun *run, const Buffer *scope)
{
    const char *first = NULL;
    const size_t count = count_outside(run, scope, &first);
    char text[400];

    if (count == 0)
        return true;
    snprintf(text, sizeof text, "that run also wrote %zu file%s elsewhere%s %.300s", count,
             plural(count), count == 1 ? ":" : ", such as", first);
    if (call->session->frontend)
        return call_confirm(call, text, "Take all of it back?");
    session_say(call->session, NULL, "%s", text);
    return true;
}

static void list_run(Call *call, int64_t number, const PastRun *run)
{
    const size_t files = past_run_count_files(run);
    buffer_printf(call->out, "%d  %s  %zu file%s  ", (int)number,
                  calendar_local_time(stamp_time(run->stamp.text)).text, files, plural(files));
    text_put_safe(call->out, bytes_of(run->command), TEXT_UTF8);
    buffer_put(call->out, '\n');
}

static void say_about_file(void *session, const char *path, Bytes line)
{
    session_say(session, path, "%.*s", (int)line.size, (const char *)line.data);
}

/* Open files follow, unless that would drop edits. */
static void reload_changed_files(Session *session)
{
    for (size_t i = 0; i < session_file_count(session); i++) {
        OpenFile *file = session_file_at(session, i);
        OpenFile *fresh = NULL;
        Error error;
        if (!file->is_on_disk || !file_changed_on_disk(file))
            continue;
        if (document_is_modified(file->document))
            session_say(session, file->path.text,
                        "has unsaved changes; 'reload' drops them and "
                        "shows the file as it now is");
        else if (file_open(file->path.text, &file->options, &fresh, &error))
            session_replace_file(session, file, fresh);
        else
            session_say(session, file->path.text, "%s", error.message);
    }
}

static bool take_back(Call *call, const PastRun *run, int number)
{
    Session *session = call->session;
    const Revert revert = {
        run, session->journal, call_has(call, "force"), signals_stop(), say_about_file, session};
    const TimeText time = calendar_local_time(stamp_time(run->stamp.text));
    RevertTally tally;

    if (session->settings.is_read_only)
        return FAIL(call->error, "the file was opened read-only");
    const bool ok = revert_run(&revert, &tally, call->error);
    session->reverts++;
    reload_changed_files(session);
    const size_t done = tally.put_back + tally.removed;
    if (!ok && done > 0 && !session->journal->is_dry)
        session_say(session, NULL, "put back %zu of %zu files; 'revert %d' goes on with the rest",
                    done, done + tally.left, number + 1);
    if (!ok || session->journal->is_dry)
        return ok;

    if (done == 0)
        session_say(
            session, NULL,
            "all is as it was before the run of %s; 'revert %d' takes back the one before it",
            time.text, number + 1);
    else if (tally.removed == 0)
        session_say(session, NULL, "put back %zu file%s from before the run of %s: %s",
                    tally.put_back, plural(tally.put_back), time.text, run->command);
    else
        session_say(session, NULL, "put back %zu file%s and removed %zu, from the run of %s: %s",
                    tally.put_back, plural(tally.put_back), tally.removed, time.text, run->command);
    journal_end(session->journal);
    return true;
}

/* Lists every run in scope, or takes back the one of that number. */
static bool visit_runs(Call *call, const Buffer *stamps, const Buffer *scope, int64_t wanted)
{
    const bool lists = call_has(call, "list");
    int64_t number = 0;
    bool ok = true;

    for (size_t i = BUFFER_COUNT(stamps, Stamp); ok && i-- > 0 && (lists || number < wanted);) {
        PastRun run;
        ok = past_run_read(&BUFFER_ITEMS(stamps, Stamp)[i], &run, call->error);
        if (!ok && call->error->kind != ERROR_MEMORY) {
            session_say(call->session, NULL, "skipped a record: %s", call->error->message);
            ok = true;
        } else if (ok && wrote_in_scope(&run, scope)) {
            number++;
            if (lists)
                list_run(call, number, &run);
            else if (number == wanted)
                ok = mention_other_files(call, &run, scope) && take_back(call, &run, (int)number);
        }
        past_run_free(&run);
    }
    if (ok && number == 0 && lists)
        session_say(call->session, NULL, "no run has written here");
    if (!ok || lists || number == wanted)
        return ok;
    return number == 0 ? FAIL(call->error, "no run has written here")
                       : FAIL(call->error, "only %d run%s written here; 'revert --list' lists them",
                              (int)number, number == 1 ? " has" : "s have");
}

static bool run_revert(Call *call)
{
    Journal *journal = call->session->journal;
    Buffer scope = {0};
    Buffer stamps = {0};
    int64_t number = 1;

    if (session_is_part(call->session))
        return FAIL(call->error, "with several files, revert must come before the other commands");
    if (call->count > 0 && call_has(call, "list"))
        return FAIL(call->error, "--list takes no number");
    if (call->count > 0 && !call_integer(call, call->arguments[0], 1, INT32_MAX, &number))
        return false;

    char command[sizeof journal->command];
    memcpy(command, journal->command, sizeof command);
    if (!call_has(call, "list")) { /* what this invocation has saved so far is a run too */
        journal_end(journal);
        journal_set_command(journal, call->text);
    }
    const bool ok = find_scope(call, &scope) && past_run_list(&stamps, call->error) &&
                    visit_runs(call, &stamps, &scope, number);
    journal_set_command(journal, bytes_of(command));
    buffer_free(&scope);
    buffer_free(&stamps);
    return ok;
}

static const Option options[] = {
    {"list", .help = "list the runs that wrote here, newest first"},
    {"force", .help = "also put back files that have changed since"},
    {0},
};

const Command revert_commands[] = {
    {"revert", "[N]", "put back every file of the newest run, or of the Nth", USES_NAMES,
     run_revert, options,
     "A run is all that one batch invocation, or one save at a prompt, wrote. This writes\n"
     "at once, and is itself a run, so another revert takes it back."},
    {0},
};
