/* Going back and forth: undo, redo, history and diff. */
#include "command/tag/compare.h"
#include "session/call.h"

typedef enum { BACKWARD, FORWARD } Direction;

static const Transaction *next_step(const OpenFile *file, Direction direction)
{
    const History *history = &file->document->history;
    if (direction == BACKWARD)
        return history->done > 0 ? history_at(history, history->done - 1) : NULL;
    return history->done < history_count(history) ? history_at(history, history->done) : NULL;
}

static bool takes_part(const Session *session, const OpenFile *file)
{
    return session_joins_files(session) || file == session->file;
}

static uint32_t count_files_in(const Session *session, const Transaction *step, Direction direction)
{
    uint32_t count = 0;
    for (size_t i = 0; i < session_file_count(session); i++) {
        const Transaction *next = next_step(session_file_at(session, i), direction);
        count += next && next->moment == step->moment;
    }
    return count;
}

/* NULL at the end, and with `*is_broken` set, before an edit that has lost one of its files. */
static const Transaction *step(Session *session, Direction direction, bool *is_broken)
{
    const Transaction *chosen = NULL;
    OpenFile *shown = NULL;

    for (size_t i = 0; i < session_file_count(session); i++) {
        OpenFile *file = session_file_at(session, i);
        const Transaction *next = takes_part(session, file) ? next_step(file, direction) : NULL;
        if (next && (!chosen || (direction == BACKWARD ? next->moment > chosen->moment
                                                       : next->moment < chosen->moment))) {
            chosen = next;
            shown = file;
        }
    }
    *is_broken = chosen && chosen->others > 0 &&
                 count_files_in(session, chosen, direction) <= chosen->others;
    if (*is_broken)
        return NULL;
    for (size_t i = 0; chosen && i < session_file_count(session); i++) {
        OpenFile *file = session_file_at(session, i);
        const Transaction *next = takes_part(session, file) ? next_step(file, direction) : NULL;
        if (!next || next->moment != chosen->moment)
            continue;
        if (direction == BACKWARD)
            history_undo(&file->document->history);
        else
            history_redo(&file->document->history);
    }
    if (chosen && (session->file || (session->frontend && session->frontend->show_undo)))
        session_select(session, shown);
    return chosen;
}

static bool travel(Call *call, Direction direction)
{
    Session *session = call->session;
    const Transaction *last = NULL;
    int64_t wanted = 1;
    int64_t done = 0;
    bool is_broken = false;

    if (call->count > 0 && !call_integer(call, call->arguments[0], 1, INT32_MAX, &wanted))
        return false;
    for (const Transaction *next = NULL;
         done < wanted && (next = step(session, direction, &is_broken)) != NULL; done++)
        last = next;
    if (!last && is_broken)
        return FAIL(
            call->error,
            "that edit spans several files, and one of them has since been closed or read again");
    if (!last)
        return FAIL(call->error, "nothing to %s", call->command->name);
    if (done < wanted)
        call_say(call, "there %s only %d to %s", done == 1 ? "was" : "were", (int)done,
                 call->command->name);
    session_chat(session, "%s: %s", direction == BACKWARD ? "undid" : "redid", last->label);
    if (session->frontend && session->frontend->show_undo)
        session->frontend->show_undo(session->frontend->context, last->focus);
    return true;
}

static bool run_undo(Call *call)
{
    return travel(call, BACKWARD);
}

static bool run_redo(Call *call)
{
    return travel(call, FORWARD);
}

static bool run_history(Call *call)
{
    const History *history = &call->document->history;
    for (size_t i = 0; i < history_count(history); i++) {
        const Transaction *transaction = history_at(history, i);
        buffer_printf(call->out, "%zu  ", i + 1);
        text_put_safe(call->out, bytes_of(transaction->label), TEXT_UTF8);
        buffer_puts(call->out, transaction->serial == history->saved_revision ? "  (saved)" : "");
        buffer_puts(call->out, i >= history->done ? "  (undone)\n" : "\n");
    }
    return true;
}

const Command history_commands[] = {
    {"undo", "[N]", "take back the last N edits", USES_SESSION, run_undo},
    {"redo", "[N]", "make them again", USES_SESSION, run_redo},
    {"history", "", "list the edits", READS_FILE, run_history},
    {"diff", "[FILE]", "print unsaved changes, or differences from FILE", READS_FILE, compare_run,
     .details = "+ is only here, - only in the file, and ~ goes from the file's value to this "
                "one.\nKey order, compression and byte order do not count.",
     .reach = REACH_EDITED_FILES},
    {0},
};
