#include "session/script.h"

#include "base/text_file.h"
#include "game/palette_edit.h"
#include "session/current_tag.h"
#include "session/each_file.h"
#include "session/matching.h"
#include "session/signals.h"
#include "session/syntax.h"
#include "session/world_of.h"
#include "store/folder.h"

#include <unistd.h>

static bool check_effect(const Call *call)
{
    const Effect effect = call->command->effect;
    if (effect < READS_FILE)
        return true;
    if (!call->document)
        return call->session->folder
                   ? FAIL(call->error, "%s needs one player or file; start with 'player WHO'",
                          call->command->name)
                   : FAIL(call->error, "no file is open");
    const DocumentRules *takes = call->command->takes;
    return !takes || takes == call->document->rules ||
           FAIL(call->error, "%s is for %ss", call->command->name, takes->noun);
}

static void run_on_one_file(Session *part, size_t index, void *statement)
{
    (void)index;
    script_run_and_report(part, (Script){.text = *(const Bytes *)statement});
}

/* Files that it changes stay open. Frees `paths`. */
static bool run_on_files(Session *session, Buffer *paths, Bytes statement, Error *error)
{
    const EachFile each = {paths, SESSION_PART_OF_COMMAND, run_on_one_file, &statement};
    Outcome outcome = {0};

    folder_drop_repeats(paths);
    if (each_file_run(session, &each, &outcome) > 0)
        session_chat(session, "%zu file%s now modified; 'save' writes them",
                     session_count_modified(session), plural(session_count_modified(session)));
    if (outcome.has_missed && !outcome.has_matched)
        session_chat(session, "nothing matched");
    session->outcome.has_matched |= outcome.has_matched;
    session->outcome.has_missed |= outcome.has_missed;
    session->outcome.has_found |= outcome.has_found;
    buffer_free(paths);
    return signals_allow_work(error) &&
           (!outcome.has_failed || FAIL(error, "it failed for some files"));
}

bool script_run_on_folder(Call *call)
{
    Buffer paths = {0};
    if (bytes_at(call->arguments[0], 0) == '@')
        return FAIL(
            call->error,
            "the cursor is not on a tag; nbedit does not change files' names or remove them");
    folder_gather_as(call->session->folder,
                     call->command->searches_databases ? REACH_DATABASES_TOO : REACH_FILES_ONLY,
                     &paths);
    const size_t skipped = folder_count_skipped(call->session->folder);
    const bool ok = run_on_files(call->session, &paths, call->text, call->error);
    each_file_say_skipped(call->session, skipped);
    return ok;
}

bool script_run_on_modified(Session *session, Bytes command, Error *error)
{
    Buffer paths = {0};
    for (size_t i = 0; i < session_file_count(session); i++) {
        const char *path = session_file_at(session, i)->path.text;
        if (document_is_modified(session_file_at(session, i)->document))
            buffer_append(&paths, &path, sizeof path);
    }
    return run_on_files(session, &paths, command, error);
}

static bool run_as_transaction(Call *call)
{
    const size_t notices = call->document->notices.size;
    if (call->session->frontend)
        call_label_with_cursor(call);
    const bool has_run = call_begin_edit(call) && call->command->run(call);
    if (has_run && edit_changes_block_palette(&call->edit))
        document_notice(call->document,
                        "warning: a palette was edited, which can change or spoil other blocks; "
                        "replace-block is the safe way, and 'check' finds damage");
    if (has_run && call_commit(call)) {
        if (call->report.size > 0)
            call_say(call, "%s", buffer_string(&call->report));
        return true;
    }
    edit_rollback(&call->edit);
    call->document->notices.size = notices; /* they told of what has just been undone */
    return false;
}

static bool has_edits_elsewhere(const Session *session)
{
    const bool has_own = session->file && document_is_modified(session->file->document);
    return session->is_world_wide && session_count_modified(session) > (has_own ? 1U : 0U);
}

/* A new edit ends what could be redone in every file, or a redo would bring back half of one. */
static void forget_redo_after_edit(const Session *session)
{
    bool has_edited = false;

    for (size_t i = 0; session->is_world_wide && i < session_file_count(session); i++) {
        const History *history = &session_file_at(session, i)->document->history;
        has_edited |=
            history->done > 0 && history_at(history, history->done - 1)->moment == session->moment;
    }
    for (size_t i = 0; has_edited && i < session_file_count(session); i++)
        history_forget_redo(&session_file_at(session, i)->document->history);
}

/* A folder of structures may lie inside a world. */
static bool folder_means_world(Call *call)
{
    const Frontend *frontend = call->session->frontend;
    World world;

    return session_find_world(call->session, &world, call->error) &&
           (!world.is_in_side_folder || call_has(call, "dimension") ||
            (frontend && frontend->get_map_area &&
             frontend->get_map_area(frontend->context).is_of_world));
}

static bool run_call(Call *call)
{
    Session *session = call->session;
    const Effect effect = call->command->effect;
    const Reach reach = call->command->reach;

    if (session->only_searches && !call->command->searches_databases)
        return true;
    if (reach == REACH_WORLD && session_is_part(session))
        return FAIL(call->error, "%s runs once for a world, so give it with -c or -s",
                    call->command->name);
    if (reach == REACH_WORLD_OR_FILE && !session->file && session->folder &&
        !folder_means_world(call))
        return script_run_on_folder(call);
    if (reach == REACH_EDITED_FILES && call->count == 0 && has_edits_elsewhere(session))
        return script_run_on_modified(session, call->text, call->error);
    if (effect >= READS_FILE && reach < REACH_CURRENT && !session->file && session->folder &&
        command_is_general(session, call->command))
        return script_run_on_folder(call);

    bool ok = check_effect(call) &&
              (effect == EDITS_FILE ? run_as_transaction(call) : call->command->run(call));
    if (session->file)
        session_say_notices(session, session_subject(session), session->file->document);
    if (!session_is_part(session))
        buffer_flush(session->out);
    /* A drain that fails has said why. */
    if (session->out->failed)
        ok = session->out->drain_has_failed ? FAIL_AS(call->error, ERROR_STOPPED, "stopped")
                                            : FAIL_MEMORY(call->error);
    return ok;
}

/* On failure `*blamed` is the place in the statement. */
static bool run_on_target(Session *session, Bytes statement, Target target, const uint8_t **blamed,
                          Error *error)
{
    Call call = {.session = session,
                 .document = session->file ? session->file->document : NULL,
                 .target = target,
                 .out = session->out,
                 .text = statement,
                 .blamed = statement.data,
                 .error = error};
    if (session->mode != SESSION_PART_OF_COMMAND) /* all of those are one step of undo */
        session->moment++;
    if (session->frontend)
        journal_set_command(session->journal, statement);
    const Bookmark mark = current_tag_mark(&call);
    const size_t printed = session->out->size;
    const bool ok = syntax_parse_call(&call) && run_call(&call);
    forget_redo_after_edit(session);
    if (ok && session->out->size > printed &&
        (call.command->effect == READS_FILE || call.command->reach >= REACH_CURRENT) &&
        session->frontend && session->frontend->note_listing)
        session->frontend->note_listing(session->frontend->context, statement);
    current_tag_follow(&call, &mark);
    if (session->frontend)
        journal_end(session->journal);
    *blamed = call.blamed;
    arena_free(&call.scratch);
    buffer_free(&call.report);
    return ok;
}

static bool run_statement(Session *session, Bytes statement, const uint8_t **blamed, Error *error)
{
    return run_on_target(session, statement, (Target){0}, blamed, error);
}

bool script_run_command(Session *session, Bytes command, Target target, Error *error)
{
    const uint8_t *blamed = NULL;
    return run_on_target(session, command, target, &blamed, error);
}

static bool check_statement(Session *session, Bytes statement, const uint8_t **blamed, Error *error)
{
    Call call = {.session = session, .text = statement, .blamed = statement.data, .error = error};
    const bool ok = syntax_parse_call(&call);
    *blamed = call.blamed;
    return ok;
}

typedef bool StatementAction(Session *session, Bytes statement, const uint8_t **blamed,
                             Error *error);

static bool each_statement(Session *session, Script script, StatementAction *act, Error *error)
{
    for (Bytes rest = bytes_from(script.text, script.start);
         rest.size > 0 && !session->is_ending;) {
        Bytes statement;
        const uint8_t *blamed = NULL;
        if (!signals_allow_work(error))
            return false;
        if (!syntax_take_statement(&rest, &statement, error))
            blamed = statement.data + error->offset;
        else if (statement.size == 0 || act(session, statement, &blamed, error))
            continue;
        if (script.name) {
            error_locate(error, script.text, (size_t)(blamed - script.text.data));
            error_prefix(error, "%s:%zu:%zu", script.name, error->line, error->column);
        }
        return false;
    }
    return true;
}

bool script_run(Session *session, Script script, Error *error)
{
    return each_statement(session, script, run_statement, error);
}

bool script_run_start(Session *session, Script *script, Error *error)
{
    Script head = *script;
    Error ignored;

    for (Bytes rest = bytes_from(script->text, script->start), statement;
         rest.size > 0 && syntax_take_statement(&rest, &statement, &ignored);) {
        const Command *command = NULL;
        if (statement.size > 0 &&
            !(command_find(session, syntax_take_word(&statement), &command, &ignored) &&
              command->effect == USES_NAMES))
            break;
        script->start = script->text.size - rest.size;
    }
    head.text.size = script->start;
    return script_run(session, head, error);
}

bool script_check(Session *session, Script script, Error *error)
{
    return each_statement(session, script, check_statement, error);
}

bool script_has(Session *session, Script script, bool (*passes)(const Call *call))
{
    Error ignored;
    for (Bytes rest = script.text, statement;
         rest.size > 0 && syntax_take_statement(&rest, &statement, &ignored);) {
        Call call = {.session = session, .text = statement, .error = &ignored};
        if (statement.size > 0 && syntax_parse_call(&call) && passes(&call))
            return true;
    }
    return false;
}

bool script_run_and_report(Session *session, Script script)
{
    Error error;
    if (script_run(session, script, &error))
        return true;
    session_fail(session, session_subject(session), &error);
    return false;
}

bool script_load(const char *path, Buffer *text, Error *error)
{
    Buffer bytes = {0};
    TextForm form;
    bool ok = strcmp(path, "-") == 0
                  ? io_read_descriptor(STDIN_FILENO, DEFAULT_SIZE_LIMIT, &bytes, error)
                  : io_read_file(path, DEFAULT_SIZE_LIMIT, &bytes, error);
    ok = ok && text_file_decode(text, buffer_bytes(&bytes), &form, error);
    buffer_free(&bytes);
    if (!ok)
        error_prefix_line(error);
    return ok || FAIL_WITHIN(error, "%s", strcmp(path, "-") == 0 ? "standard input" : path);
}
